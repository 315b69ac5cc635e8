/* The list of what a checkpoint must hold. Each part of a run adds its own entries, which point
 * into the part, so one list serves for saving and for loading. */
#ifndef BURBLE_MESH_SAVED_STATE_H
#define BURBLE_MESH_SAVED_STATE_H

#include "burble/base/table.h"
#include "burble/mesh/mesh.h"

/* The same on every rank. */
typedef struct {
    const char *name;
    double *value;
} NamedScalar;

typedef struct {
    const char *name;
    NumberList *list;
} NamedList;

/* Starts as zeros. It keeps its own copy of each name, cut to the 32 characters of a CGNS name. */
typedef struct {
    CellArray *arrays;
    bool *is_optional; /* for each array: a checkpoint may lack it */
    NamedScalar *scalars;
    NamedList *series;
    int array_count, scalar_count, series_count;
} SavedState;

void saved_state_add_array(SavedState *state, CellArray array);
void saved_state_add_optional_array(SavedState *state, CellArray array);
/* A checkpoint that lacks a scalar leaves it with the value that a new run starts with. */
void saved_state_add_scalar(SavedState *state, const char *name, double *value);
/* Rank 0's list is saved, unless it is empty. Loading replaces every rank's. */
void saved_state_add_series(SavedState *state, const char *name, NumberList *list);
void saved_state_release(SavedState *state);

#endif
