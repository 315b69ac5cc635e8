/* Structured CGNS grids, in ADF or HDF5 files. */
#ifndef BURBLE_GRID_IMPORT_CGNS_GRID_H
#define BURBLE_GRID_IMPORT_CGNS_GRID_H

#include "burble/grid/import/byte_source.h"
#include "burble/grid/import/cgns_units.h"
#include "burble/grid/import/grid_file.h"
#include "burble/grid/import/stated.h"

/* All that a rank needs to read a zone's nodes. */
typedef struct {
    char coordinates[TREE_PATH_SIZE]; /* the path of their group */
    Index nodes;
    Index rind;         /* layers of nodes stored before the first */
    Vec3 scale, offset; /* from their DataConversion */
} CgnsZone;

/* A zone, and the groups that list its boundaries and interfaces. A group that it lacks has no
 * file. */
typedef struct {
    TreeNode zone, boundaries, interfaces;
} CgnsZoneNodes;

typedef struct {
    TreeFile file;
    int rank;        /* how many indices a zone has */
    int coordinates; /* 2 or 3 */
    CgnsZone *zones;
    int zone_count;
    /* Only on the rank that read the tree. */
    TreeNode base;
    CgnsZoneNodes *zone_nodes;
    CgnsUnits units; /* the first that are worth a notice */
} CgnsGrid;

bool cgns_grid_recognise(ByteSource *source);
/* `source` is open on the keys' file and stays the caller's. After a failure there is nothing to
 * release. */
Status cgns_grid_open(GridFile *file, ByteSource *source, const GridSettings *keys, const Log *log,
                      Error *error);
/* Null unless these are the nodes of a CGNS file. */
const CgnsGrid *cgns_grid_of(const NodeSource *nodes);
/* Collective. Gives the other ranks the node source that rank 0 has; they read none of the tree.
 * A failure is this rank's alone, and the source must still be released. */
Status cgns_grid_share(NodeSource *nodes, const char *path, const Comm *comm, Error *error);

/* States the file's boundary conditions and interfaces. */
Status cgns_grid_state(const CgnsGrid *cgns, const Statements *statements, Error *error);

#endif
