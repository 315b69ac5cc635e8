#include "burble/case/labels.h"

#include <stdlib.h>
#include <string.h>

#include "burble/case/keys.h"

static bool is_place(const Key *key)
{
    return strcmp(key->name, "block") == 0 || strcmp(key->name, "face") == 0 ||
           strcmp(key->name, "range") == 0 || strcmp(key->name, "name") == 0;
}

/* A kind without a place only chooses the patches, as a place without a kind does. */
static bool sets_a_condition(const Case *self, const Group *group, int b)
{
    const BoundarySettings *boundary = &self->boundaries[b];
    for (const Key *key = group->keys; key < group->keys + group->key_count; key++) {
        if (!slot_given(self, (Slot){group, b, key})->origin || is_place(key)) continue;
        if (strcmp(key->name, "kind") != 0 || boundary->name || boundary->has_face) return true;
    }
    return false;
}

static Status copy_without_labels(Case *copy, const Case *self)
{
    Error ignored;
    char *text = case_format(self);
    const CaseInput input = {.path = self->path, .text = text};
    const Status status = case_read(copy, input, &(Log){0}, &ignored);
    free(text);
    const Group *group = group_named("boundary");
    for (int b = copy->boundary_count - 1; b >= 0; b--) {
        slot_clear(copy, (Slot){group, b, key_named(group, "label")});
        if (!sets_a_condition(copy, group, b)) case_remove_boundary(copy, b);
    }
    return status;
}

char *case_changes_but_labels(const Case *before, const Case *after)
{
    Case one = {0}, other = {0};
    const bool are_copied = copy_without_labels(&one, before) == STATUS_OK &&
                            copy_without_labels(&other, after) == STATUS_OK;
    char *changes = are_copied ? case_changes(&one, &other) : case_changes(before, after);
    case_release(&one);
    case_release(&other);
    return changes;
}
