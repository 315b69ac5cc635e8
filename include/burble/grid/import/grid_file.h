/* A grid file's blocks and coordinates just as it holds them, whatever its format. */
#ifndef BURBLE_GRID_IMPORT_GRID_FILE_H
#define BURBLE_GRID_IMPORT_GRID_FILE_H

#include "burble/grid/grid.h"
#include "burble/parallel/comm.h"

enum { MAX_BLOCKS = 100000, MAX_NODES_ALONG = 10000000 };
#define MAX_NODES 1e11

typedef struct {
    char name[NAME_SIZE];
    Index nodes; /* 1 along an index that the file lacks */
} FileBlock;

typedef struct {
    FileBlock *blocks;
    int block_count;
    bool has_z;
    double roundoff; /* the relative error of a stored coordinate */
    char form[160];  /* for the user */
    NodeSource nodes;
} GridFile;

/* Fills the grid's blocks, dimension and node source, which takes over the file's even after a
 * failure. A single plane of nodes becomes a 2D grid. */
Status grid_adopt_file(Grid *grid, const GridFile *file, const GridSettings *keys, const Log *log,
                       Error *error);

/* Collective. Gives the other ranks the node source of a grid that rank 0 adopted, and returns the
 * file's own source within it, which is still to be filled there. */
NodeSource *grid_share_adoption(Grid *grid, const GridSettings *keys, const Comm *comm);

/* Marks a 3D grid as flat if it is, with its span; `span_axis` is tried first. */
Status grid_detect_flat(Grid *grid, double roundoff, Error *error);

#endif
