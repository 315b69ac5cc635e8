/* The grid as the user knows it: blocks, what lies on their faces, and a source of coordinates.
 * Every rank holds this description; none holds all the nodes. */
#ifndef BURBLE_GRID_GRID_H
#define BURBLE_GRID_GRID_H

#include "burble/base/box.h"
#include "burble/base/vec3.h"
#include "burble/case/case.h"

/* Blocks may be left-handed. */
typedef struct {
    char name[NAME_SIZE];
    Index cells;
    int flat_axis; /* the index across a flat grid; -1 otherwise */
} Block;

/* A part of a block's face, as the one layer of the block's cells that touches it. */
typedef struct {
    int block;
    Face face;
    Box cells;
} FaceRegion;

typedef struct {
    FaceRegion region;
    char name[NAME_SIZE], family[NAME_SIZE]; /* a &boundary name matches either */
    BoundaryKind kind;
    BoundaryValues values;
    /* These follow from the boundaries as a whole: see grid/boundary/settle.h. */
    bool is_mouth;   /* an inflow of a slot or a duct that does not point along the free stream */
    bool feeds_duct; /* a far field that is the inlet between a duct's sides */
    bool has_vortex; /* a far field with the vortex correction */
    bool is_body;    /* part of a wall that adjoins no other wall and no opening */
    bool is_duct;    /* part of a wall that runs from an inlet to an outlet */
} Patch;

/* The kinds that have loads, and rows in the surface files. */
static inline bool patch_is_wall(const Patch *patch)
{
    return patch->kind == BOUNDARY_WALL || patch->kind == BOUNDARY_SLIP;
}

static inline bool patch_is_in_forces(const Patch *patch)
{
    return patch_is_wall(patch) && patch->values.in_forces != CHOICE_OFF;
}

static inline const char *patch_label(const Patch *patch)
{
    return patch->values.label[0] ? patch->values.label : patch->name;
}

/* One side of an interface, a cut or a periodic pair; the other side is listed too. */
typedef struct {
    FaceRegion region;
    int donor;
    Transform to_donor; /* takes the cells just beyond the region to the donor's cells */
    Vec3 shift; /* added to the donor's positions to place them here; zero unless periodic */
} Connection;

typedef struct {
    /* Fills `points`, with i running fastest, for a box of a block's nodes. */
    Status (*read)(void *state, int block, Box nodes, Vec3 *points, Error *error);
    void (*release)(void *state);
    void *state;
} NodeSource;

typedef struct {
    Block *blocks;
    Patch *patches;
    Connection *connections;
    int block_count, patch_count, connection_count;
    NodeSource nodes;
    /* 2 if the user's grid has no third index. It is then held one cell thick, with k from z = 0
     * to z = 1. */
    int dimension;
    /* One cell thick, so it runs as 2D. The two span planes are symmetry patches. */
    bool flat;
    /* Every block is its k = 0 plane repeated at equal steps in z. */
    bool extruded;
    int span_axis;      /* the coordinate along the span */
    double span;        /* the walls' extent along it; without walls, the grid's */
    Vec3 quarter_chord; /* of a section from a coordinate file */
} Grid;

/* Generates or imports the case's grid and applies its &boundary groups. Patches and connections
 * then cover every face exactly once, none of kind periodic; a face that still lacks a condition
 * is a patch of kind BOUNDARY_UNSET. */
Status grid_create(Grid *grid, const Case *settings, const Log *log, Error *error);
/* Fails if a patch is unset, naming each with a &boundary line to paste. */
Status grid_require_boundaries(const Grid *grid, const Case *settings, Error *error);

void grid_release(Grid *grid);

Status grid_read_nodes(const Grid *grid, int block, Box nodes, Vec3 *points, Error *error);
int64_t grid_cell_count(const Grid *grid);
/* The whole of one face of a block. */
FaceRegion grid_face(const Grid *grid, int block, Face face);
/* Lists a connection and its other side, as entries 2n and 2n + 1. */
void grid_connect(Grid *grid, Connection connection);
/* Joins the two faces of a block across `axis`; `period` leads from the low face to the high. */
void grid_connect_ends(Grid *grid, int block, int axis, Vec3 period);

/* The nodes on the face itself. */
Box face_region_nodes(FaceRegion region);

static inline int face_axis(Face face)
{
    return (int)face / 2;
}

/* The step along its axis that leaves the block: -1 or +1. */
static inline int face_outward(Face face)
{
    return (int)face % 2 ? 1 : -1;
}

static inline Face face_of(int axis, int outward)
{
    return (Face)(2 * axis + (outward > 0));
}

#endif
