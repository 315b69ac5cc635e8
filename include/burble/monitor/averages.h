/* Running means, rms values and Reynolds stresses of the flow field. */
#ifndef BURBLE_MONITOR_AVERAGES_H
#define BURBLE_MONITOR_AVERAGES_H

#include "burble/flow/flow.h"

enum {
    AVERAGE_ARRAYS = 13, /* stored: five means and eight covariances */
    AVERAGE_OUTPUTS = 16 /* written: those, and the velocity's rms */
};

typedef struct {
    const Mesh *mesh;
    Field *fields; /* null, and costing nothing, until they are first needed */
} Averages;

void averages_release(Averages *averages);

/* Takes in the flow as it stands; `share` is as in moments.h. */
void averages_add(Averages *averages, const Flow *flow, double share);

/* One of the stored arrays, for a checkpoint to save or to fill. */
CellArray averages_array(Averages *averages, int which);

/* One of the outputs: its name in CGNS files, and its values over piece.cells in the block's index
 * order. `averages` is an Averages that has taken a sample. */
const char *averages_output_name(int which);
void averages_output(const void *averages, int which, int piece, double *values);

#endif
