/* How to fill every ghost cell of this rank's pieces, edges included: each is either a copy of
 * a real cell or lies beyond a physical boundary. */
#ifndef BURBLE_MESH_GHOSTS_H
#define BURBLE_MESH_GHOSTS_H

#include "burble/mesh/mesh.h"
#include "burble/parallel/halo.h"

/* How a copy's cells lie relative to the piece that receives them. */
typedef struct {
    Transform to_source;
    Vec3 shift;
} CopyPlacement;

/* A column of ghost cells on a physical boundary. The boundary may lie in a piece's ghost layers,
 * where the cells on its fluid side are copies. */
typedef struct {
    int piece, patch;
    Index inside;       /* the cell on the fluid side */
    Index base;         /* whose face gives the plane: `inside`, but for a mirror's corner */
    int axis, outward;  /* the piece's index that crosses the boundary */
    int layers;         /* ghosts to fill */
    int depth;          /* cells of fluid behind the face, up to GHOSTS */
    int images;         /* as many, plus the ghosts of a boundary that lies opposite */
    bool is_corner;     /* `inside` is itself beyond another boundary */
    double precedence;  /* columns are filled in rising order, so the highest owns a corner */
    Vec3 normal;        /* unit, out of the fluid */
    Vec3 line;          /* unit, along a face that has collapsed to a line; else zero */
    double distance[2]; /* from the face to the first two centres */
} BoundaryColumn;

struct Ghosts {
    Halo *halo;
    Plane first_late; /* see late_ghosts.h */
    HaloCopy *copies;
    CopyPlacement *placements;
    size_t copy_count;
    BoundaryColumn *columns;
    size_t column_count;
    /* Bit a is set if some column along axis a has another boundary's ghosts among its images. */
    unsigned thin_axes;
};

/* Collective. `to_block` gives every part's index order. The columns' geometry is left unset. */
Ghosts *ghosts_create(const Mesh *mesh, const Split *split, const Transform *to_block);
void ghosts_release(Ghosts *ghosts);

/* The ghost cell `layer` + 1 cells beyond the boundary. */
static inline Index column_ghost(const BoundaryColumn *column, int layer)
{
    return index_moved(column->inside, column->axis, (layer + 1) * column->outward);
}

/* The cell of which that ghost is the image. Between two close boundaries it is a ghost of the
 * other one, of a lower layer: the two repeat each other as facing mirrors do. */
static inline Index column_image(const BoundaryColumn *column, int layer)
{
    const int inward = layer < column->images ? layer : column->images - 1;
    return index_moved(column->inside, column->axis, -inward * column->outward);
}

/* The cell of fluid `layer` cells behind the first, or the last that there is. */
static inline Index column_fluid(const BoundaryColumn *column, int layer)
{
    return column_image(column, layer < column->depth ? layer : column->depth - 1);
}

/* Fills a column's layers from `first` up to `end`. */
typedef void ColumnFill(const void *context, const BoundaryColumn *column, int first, int end);

/* Calls `fill` for the columns that are corners, or for the others, in an order in which each ghost
 * follows its image. */
void ghosts_fill_columns(const Ghosts *ghosts, bool corners, ColumnFill *fill, const void *context);

/* The boundary face, by the cell whose low face it is. */
static inline Index column_face(const BoundaryColumn *column)
{
    return index_moved(column->inside, column->axis, column->outward > 0);
}

/* Whether the column stands on one of the piece's own cells. */
static inline bool column_is_own(const BoundaryColumn *column, const Mesh *mesh)
{
    return box_contains(box_of_size(mesh->pieces[column->piece].size), column->inside);
}

#endif
