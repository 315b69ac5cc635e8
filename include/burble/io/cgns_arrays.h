/* Writes a CGNS tree and its large arrays as a file's temporary, and reads it back. */
#ifndef BURBLE_IO_CGNS_ARRAYS_H
#define BURBLE_IO_CGNS_ARRAYS_H

#include "burble/io/atomic_file.h"
#include "burble/io/cgns_tree.h"
#include "burble/io/solution.h"

/* Collective. Adds the grid to rank 0's base, with a cell-centred array for each sampler in every
 * zone. Each rank writes its own cells. */
Status cgns_arrays_write_cells(const AtomicFile *file, CgnsNode *base, const Case *settings,
                               const Mesh *mesh, const CellSampler *samplers, int sampler_count,
                               Error *error);
/* On one rank. Adds the grid alone or, if that is null, writes the tree as it is. */
Status cgns_arrays_write_alone(const AtomicFile *file, CgnsNode *base, const Case *settings,
                               const Grid *grid, Error *error);

#endif
