/* Structured CGNS grids, in ADF or HDF5 files. */
#ifndef BURBLE_GRID_IMPORT_CGNS_GRID_H
#define BURBLE_GRID_IMPORT_CGNS_GRID_H

#include "burble/grid/import/byte_source.h"
#include "burble/grid/import/cgns_nodes.h"
#include "burble/grid/import/grid_file.h"
#include "burble/grid/import/stated.h"

typedef struct {
    const TreeNode *node;
    TreeNodes arrays; /* the children of its GridCoordinates */
    Index nodes;
    Index rind; /* layers of nodes stored before the first */
} CgnsZone;

typedef struct {
    char *path; /* null for an unpacked copy, which cannot be opened again */
    TreeFile file;
    TreeNodes bases, in_base;
    int rank;        /* how many indices a zone has */
    int coordinates; /* 2 or 3 */
    CgnsZone *zones;
    int zone_count;
} CgnsGrid;

bool cgns_grid_recognise(ByteSource *source);
/* `source` is open on `path` and stays the caller's. The state of the file's node source is its
 * CgnsGrid. After a failure there is nothing to release. */
Status cgns_grid_open(GridFile *file, ByteSource *source, const char *path, Error *error);

/* States the file's boundary conditions and interfaces. */
Status cgns_grid_state(const CgnsGrid *cgns, const Statements *statements, Error *error);

#endif
