/* This rank's share of the grid, with its geometry. */
#ifndef BURBLE_MESH_MESH_H
#define BURBLE_MESH_MESH_H

#include "burble/base/field.h"
#include "burble/mesh/split.h"
#include "burble/parallel/comm.h"

/* A box of a block's cells in the solver's own index order: i runs along the implicit lines, and
 * k is the span or the flat direction. */
typedef struct {
    int block;
    Box cells; /* in the block's indices */
    Index size;
    Transform to_block;
    Field metrics;       /* see mesh/metrics.h */
    Field wall_distance; /* for turbulent cases */
} Piece;

/* A face of a wall, slip or no-slip, in the user's axes. */
typedef struct {
    int patch, piece;
    Index cell; /* the cell on the wall, in the block's indices */
    Vec3 center;
    Vec3 area;       /* points into the fluid */
    double distance; /* from the wall to the cell's centre */
} WallFace;

typedef struct Ghosts Ghosts;

typedef struct {
    const Grid *grid;
    const Comm *comm;
    int dims; /* 2 for a flat grid, else 3 */
    Piece *pieces;
    int piece_count;
    WallFace *wall_faces;
    int wall_face_count;
    Ghosts *ghosts;
} Mesh;

/* Collective. A folded cell is an error. */
Status mesh_create(Mesh *mesh, const Grid *grid, const Split *split, const Comm *comm,
                   Error *error);
/* Collective. Fills each piece's wall_distance. */
Status mesh_measure_wall_distance(Mesh *mesh, Error *error);
void mesh_release(Mesh *mesh);

/* A cell's centre in the user's axes, and its volume; `cell` is in the piece's indices. */
Vec3 mesh_cell_center(const Mesh *mesh, const Piece *piece, Index cell);
double piece_cell_volume(const Piece *piece, Index cell);

/* One field for each piece, without ghost layers. */
Field *mesh_create_fields(const Mesh *mesh, int variables);
void mesh_release_fields(const Mesh *mesh, Field *fields);

/* One named variable on all of this rank's cells. */
typedef struct {
    const char *name;
    Field *fields; /* one for each piece */
    int variable;
} CellArray;

/* Copies a piece's values to or from an array over piece.cells in the block's index order. */
void mesh_export(const Mesh *mesh, int piece, CellArray array, double *values);
void mesh_import(const Mesh *mesh, int piece, CellArray array, const double *values);

#endif
