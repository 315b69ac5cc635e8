/* The evenly spaced points of a line or a plane, and the cells that hold them. */
#ifndef BURBLE_MONITOR_SAMPLE_LATTICE_H
#define BURBLE_MONITOR_SAMPLE_LATTICE_H

#include "burble/grid/hexahedron.h"
#include "burble/mesh/mesh.h"

/* Point (i, j, k) is at origin + i step[0] + j step[1] + k step[2], and has the number that
 * box_offset gives it. k counts the layers of a span average. The steps are independent, even where
 * there is one point along them. */
typedef struct {
    Index size;
    Vec3 origin, step[3];
    int ignored_axis; /* a flat grid's span, on which all points are at zero; else -1 */
} Lattice;

/* A point in its cell. */
typedef struct {
    int point, block;
    Index cell;
    Vec3 local;           /* along each index, from -1/2 on the low face to 1/2 on the high one */
    Vec3 to_high_face[3]; /* from the cell's centre */
} LatticeSite;

typedef struct {
    LatticeSite *sites; /* in this rank's cells */
    int site_count;
    bool *is_inside; /* for each point, on every rank */
} LatticeSites;

/* The message of a failure goes on from the sample's name. */
Status lattice_create(Lattice *lattice, const SampleSettings *sample, const Grid *grid,
                      Error *error);

static inline int lattice_point_count(const Lattice *lattice)
{
    return (int)box_count(box_of_size(lattice->size));
}

/* Collective. A point between cells goes to the first of them in the grid's order. */
Status lattice_locate(LatticeSites *found, const Lattice *lattice, const Grid *grid,
                      const Split *split, const Comm *comm, Error *error);
void lattice_sites_release(LatticeSites *found);

#endif
