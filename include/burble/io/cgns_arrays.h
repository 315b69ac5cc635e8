/* Fills the large arrays of a saved CGNS tree, from all ranks at once, through parallel HDF5. */
#ifndef BURBLE_IO_CGNS_ARRAYS_H
#define BURBLE_IO_CGNS_ARRAYS_H

#include "burble/io/cgns_tree.h"
#include "burble/io/solution.h"

/* Each adds the grid to a base, saves the base's tree as the file's temporary and fills it. */

/* Collective. Adds a cell-centred array for each sampler to every zone. */
Status cgns_arrays_write_cells(const AtomicFile *file, CgnsNode *base, const Mesh *mesh,
                               const CellSampler *samplers, int sampler_count, Error *error);
/* The coordinates alone, a slab at a time, on one rank. */
Status cgns_arrays_write_grid(const AtomicFile *file, CgnsNode *base, const Grid *grid,
                              Error *error);

#endif
