/* The groups of patches that are reported together. */
#ifndef BURBLE_MONITOR_LABELS_H
#define BURBLE_MONITOR_LABELS_H

#include "burble/grid/grid.h"

typedef struct {
    char text[NAME_SIZE];
    BoundaryKind kind; /* BOUNDARY_UNSET if its patches differ */
    bool has_walls, has_openings, has_isothermal_walls;
    bool has_counted_walls, has_uncounted_walls; /* in the total forces */
} Label;

typedef struct {
    Label *list;
    int count;
    int *of_patch; /* -1 for a plane of symmetry or an axis */
} Labels;

/* A grid with too many names to report has its unlabelled patches joined, with a notice. */
Labels labels_create(const Grid *grid, const Log *log);
void labels_release(Labels *labels);

#endif
