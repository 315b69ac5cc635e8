#include "burble/io/cgns_reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "burble/base/memory.h"

static Status open_base(CgnsReader *reader, Error *error)
{
    TRY(tree_open(reader->base.file, reader->path, reader->path, error));
    TreeNodes top = tree_children(&reader->base);
    const TreeNode *base = tree_find(top, "CGNSBase_t", NULL);
    const bool has_base = base != NULL;
    if (base) reader->base = *base;
    tree_nodes_release(&top);
    TRY(tree_status(reader->base.file, error));
    REQUIRE(has_base, error, "it has no CGNS base");
    return STATUS_OK;
}

Status cgns_reader_open(CgnsReader *reader, const char *path, Error *error)
{
    *reader = (CgnsReader){memory_printf("%s", path), {.file = NEW(TreeFile, 1)}};
    struct stat facts;
    REQUIRE(stat(path, &facts) == 0 && access(path, R_OK) == 0, error, "cannot read %s: %s", path,
            strerror(errno));
    REQUIRE(S_ISREG(facts.st_mode), error, "%s is not a file", path);
    const Status status = open_base(reader, error);
    REQUIRE(reader->base.file->storage, error, "%s is not a CGNS file", path);
    if (status != STATUS_OK) error_prepend(error, "%s: ", path);
    return status;
}

void cgns_reader_close(CgnsReader *reader)
{
    if (reader->base.file) tree_close(reader->base.file);
    free(reader->base.file);
    free(reader->path);
    *reader = (CgnsReader){0};
}

static TreeNode node_at(const CgnsReader *reader, const char *path)
{
    return *path ? tree_below(&reader->base, path) : reader->base;
}

bool cgns_reader_has(const CgnsReader *reader, const char *node)
{
    const TreeNode found = node_at(reader, node);
    return tree_exists(&found);
}

Status cgns_reader_list(const CgnsReader *reader, const char *node, const char *label,
                        CgnsName **names, int *count, Error *error)
{
    const TreeNode parent = node_at(reader, node);
    TreeNodes children = tree_children(tree_exists(&parent) ? &parent : NULL);
    *names = NEW(CgnsName, children.count);
    *count = 0;
    for (int n = 0; n < children.count; n++)
        if (!label || strcmp(label, children.items[n].label) == 0)
            memcpy((*names)[(*count)++].text, children.items[n].name, NAME_SIZE);
    tree_nodes_release(&children);
    if (tree_status(parent.file, error) == STATUS_OK) return STATUS_OK;
    error_prepend(error, "%s: ", reader->path);
    return STATUS_BAD_INPUT;
}

static Status outcome(const CgnsReader *reader, const char *node, bool was_read, Error *error)
{
    if (was_read) return STATUS_OK;
    REQUIRE(cgns_reader_has(reader, node), error, "%s has no %s", reader->path, node);
    if (tree_status(reader->base.file, error) == STATUS_OK)
        error_format(error, "it is not of the expected type and size");
    error_prepend(error, "%s: %s: ", reader->path, node);
    return STATUS_BAD_INPUT;
}

Status cgns_reader_doubles(const CgnsReader *reader, const char *node, double **values,
                           int64_t *count, Error *error)
{
    *values = NULL;
    *count = 0;
    const TreeNode array = node_at(reader, node);
    TRY(outcome(reader, node, tree_exists(&array), error));
    const TreeShape shape = tree_shape(&array);
    TRY(outcome(reader, node, !array.file->has_failed && tree_shape_fits_in_memory(&shape), error));
    *values = NEW(double, shape.count);
    *count = tree_numbers(&array, *values, (int64_t)shape.count);
    return outcome(reader, node, (double)*count == shape.count, error);
}

Status cgns_reader_text(const CgnsReader *reader, const char *node, char **text, Error *error)
{
    const TreeNode array = node_at(reader, node);
    *text = tree_long_text(&array);
    return outcome(reader, node, *text != NULL, error);
}

double cgns_reader_number(const CgnsReader *reader, const char *node, double fallback)
{
    const TreeNode array = node_at(reader, node);
    double number = 0;
    return tree_exists(&array) && tree_numbers(&array, &number, 1) == 1 ? number : fallback;
}

Status cgns_reader_box(const CgnsReader *reader, const char *node, Box whole, Box box,
                       double *values, Error *error)
{
    const TreeNode array = node_at(reader, node);
    const TreeShape shape = tree_shape(&array);
    const bool covers = shape.rank >= 2 && memcmp(&shape.size, &whole.hi, sizeof(Index)) == 0;
    return outcome(reader, node, covers && tree_read_box(&array, box, values), error);
}
