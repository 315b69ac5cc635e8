#include "burble/io/cgns_tree.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

int64_t cgns_data_count(const CgnsData *data)
{
    int64_t count = 1;
    for (int axis = 0; axis < data->rank; axis++)
        count *= data->size[axis];
    return count;
}

static int64_t data_bytes(const CgnsData *data)
{
    static const int sizes[] = {
        [CGNS_TEXT] = 1, [CGNS_INT] = 4, [CGNS_FLOAT] = 4, [CGNS_DOUBLE] = 8};
    return cgns_data_count(data) * sizes[data->type];
}

CgnsNode *cgns_tree_create(void)
{
    return NEW(CgnsNode, 1);
}

void cgns_tree_release(CgnsNode *root)
{
    for (int child = 0; child < root->child_count; child++)
        cgns_tree_release(root->children[child]);
    name_index_release(&root->child_index);
    free((void *)root->children);
    free((void *)root->data.values);
    free(root);
}

CgnsNode *cgns_child(const CgnsNode *parent, const char *name)
{
    const int child = name_index_find(&parent->child_index, name);
    return child < 0 ? NULL : parent->children[child];
}

/* A CGNS name has no '/', no blank at an end and no leading dot. UTF-8 is cut between letters. */
static void spell_name(char name[NAME_SIZE], const char *wanted, const char *suffix)
{
    while (isspace((unsigned char)*wanted))
        wanted++;
    if (!*wanted) wanted = "_";
    size_t length = strnlen(wanted, NAME_SIZE - 1 - strlen(suffix));
    while (length > 1 && (((unsigned char)wanted[length] & 0xc0U) == 0x80U ||
                          isspace((unsigned char)wanted[length - 1])))
        length--;
    snprintf(name, NAME_SIZE, "%.*s%s", (int)length, wanted, suffix);
    for (char *letter = name; *letter; letter++)
        if (*letter == '/' || (*letter == '.' && letter == name)) *letter = '_';
}

static void choose_name(CgnsNode *node, const char *wanted)
{
    spell_name(node->name, wanted, "");
    CgnsNode *first = cgns_child(node->parent, node->name);
    while (first && cgns_child(node->parent, node->name)) {
        char suffix[16];
        snprintf(suffix, sizeof suffix, "_%d", 2 + first->namesakes++);
        spell_name(node->name, wanted, suffix);
    }
}

CgnsNode *cgns_add(CgnsNode *parent, const char *name, const char *label, CgnsData data)
{
    CgnsNode *node = NEW(CgnsNode, 1);
    const size_t bytes = (size_t)data_bytes(&data);
    if (data.values) data.values = memcpy(NEW(char, bytes), data.values, bytes);
    *node = (CgnsNode){.data = data, .parent = parent};
    snprintf(node->label, sizeof node->label, "%s", label);
    choose_name(node, name);
    parent->children = (CgnsNode **)memory_make_room(
        (void *)parent->children, (size_t)parent->child_count, sizeof(CgnsNode *));
    name_index_add(&parent->child_index, node->name, parent->child_count);
    parent->children[parent->child_count++] = node;
    return node;
}

CgnsNode *cgns_add_group(CgnsNode *parent, const char *name, const char *label)
{
    return cgns_add(parent, name, label, (CgnsData){.type = CGNS_EMPTY});
}

CgnsNode *cgns_add_text(CgnsNode *parent, const char *name, const char *label, const char *text)
{
    const int64_t length = *text ? (int64_t)strlen(text) : 1; /* CGNS has no empty arrays */
    return cgns_add(parent, name, label, (CgnsData){CGNS_TEXT, 1, {length}, .values = text});
}

CgnsNode *cgns_add_ints(CgnsNode *parent, const char *name, const char *label, const int *values,
                        int count)
{
    return cgns_add(parent, name, label, (CgnsData){CGNS_INT, 1, {count}, .values = values});
}

CgnsNode *cgns_add_doubles(CgnsNode *parent, const char *name, const double *values, int64_t count)
{
    return cgns_add(parent, name, "DataArray_t",
                    (CgnsData){CGNS_DOUBLE, 1, {count}, .values = values});
}
