#include "burble/monitor/labels.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/base/name_index.h"

enum { MAX_LABELS = 64 }; /* each has up to eleven columns in the history */

typedef enum { BY_NAME, BY_FAMILY, BY_KIND } Grouping;

static Label label_of(const Patch *patch, Grouping grouping)
{
    const char *text = patch_label(patch);
    if (!patch->values.label[0] && grouping != BY_NAME)
        text = grouping == BY_FAMILY ? patch->family : "";
    Label label = {.kind = patch->kind};
    snprintf(label.text, sizeof label.text, "%s", *text ? text : boundary_kind_name(patch->kind));
    return label;
}

static void add_patch(Label *label, const Patch *patch)
{
    if (label->kind != patch->kind) label->kind = BOUNDARY_UNSET;
    label->has_walls |= patch_is_wall(patch);
    label->has_openings |= !patch_is_wall(patch);
    label->has_isothermal_walls |= patch->values.wall_temperature > 0;
    label->has_counted_walls |= patch_is_in_forces(patch);
    label->has_uncounted_walls |= patch_is_wall(patch) && !patch_is_in_forces(patch);
}

static Labels group_patches(const Grid *grid, Grouping grouping)
{
    Labels labels = {.list = NEW(Label, grid->patch_count),
                     .of_patch = NEW(int, grid->patch_count)};
    NameIndex index = {0};
    for (int p = 0; p < grid->patch_count; p++) {
        const Patch *patch = &grid->patches[p];
        labels.of_patch[p] = -1;
        if (boundary_is_closed(patch->kind) && !patch_is_wall(patch)) continue;
        const Label label = label_of(patch, grouping);
        name_index_add(&index, label.text, labels.count);
        const int number = labels.of_patch[p] = name_index_find(&index, label.text);
        if (number == labels.count) labels.list[labels.count++] = label;
        add_patch(&labels.list[number], patch);
    }
    name_index_release(&index);
    return labels;
}

Labels labels_create(const Grid *grid, const Log *log)
{
    Grouping grouping = BY_NAME;
    Labels labels = group_patches(grid, grouping);
    while (labels.count > MAX_LABELS && grouping < BY_KIND) {
        labels_release(&labels);
        labels = group_patches(grid, ++grouping);
    }
    if (grouping != BY_NAME)
        log_notice(log,
                   "the patches have over %d names, so those without a boundary.label are reported "
                   "by their %s",
                   MAX_LABELS, grouping == BY_FAMILY ? "family" : "kind");
    return labels;
}

void labels_release(Labels *labels)
{
    free(labels->list);
    free(labels->of_patch);
    *labels = (Labels){0};
}
