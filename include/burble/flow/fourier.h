/* Fourier transforms of a field in a periodic box that is shared between ranks. Each rank holds a
 * slab at a time, and the result is the same to the last bit on any number of them. */
#ifndef BURBLE_FLOW_FOURIER_H
#define BURBLE_FLOW_FOURIER_H

#include <complex.h>

#include "burble/mesh/mesh.h"
#include "burble/parallel/layout.h"

/* The waves that a box holds. Shell n has those whose wavenumber is nearest to n times `lowest`. */
typedef struct {
    Index cells;
    Vec3 unit; /* the lowest wavenumber along each axis; zero across a flat grid */
    double lowest;
    int full_shells; /* the last shell that no axis is too coarse for */
    int shell_count; /* from shell 0, the mean, into the corners */
} Waves;

Waves waves_of(const GridSettings *box);
/* A mode counts periods along each axis, from 0 to below the cells; the upper half is negative. */
Index waves_signed(const Waves *waves, Index mode);
Vec3 waves_vector(const Waves *waves, Index mode);
int waves_shell(const Waves *waves, Index mode);

/* Fails unless the box is uniform and periodic. `key` is the one that asks for that. */
Status fourier_require_fit(const Grid *grid, const Case *settings, const char *key, Error *error);

typedef struct {
    const Mesh *mesh;
    Waves waves;
    Layout pieces;   /* of values: each piece's cells in turn, in the block's index order */
    Layout lines[3]; /* whole along an axis */
    Box slabs[3];    /* this rank's share of each */
    Box modes;       /* this rank's, with i running fastest; may be empty */
} Fourier;

/* Collective, as are the transforms. */
Fourier fourier_create(const Mesh *mesh, const GridSettings *box);
void fourier_release(Fourier *fourier);

/* These return new arrays. A value is the plain sum of its modes. */
double complex *fourier_forward(const Fourier *fourier, const double *values);
double *fourier_backward(const Fourier *fourier, const double complex *modes);
double *fourier_export(const Fourier *fourier, CellArray array);

void fourier_import(const Fourier *fourier, CellArray array, const double *values);

#endif
