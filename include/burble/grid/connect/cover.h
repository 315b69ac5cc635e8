/* Edits to the patches and connections that cover the blocks' faces. */
#ifndef BURBLE_GRID_CONNECT_COVER_H
#define BURBLE_GRID_CONNECT_COVER_H

#include "burble/grid/grid.h"

typedef struct {
    FaceRegion *items;
    int count;
} Regions;

/* One of the two indices that run along a face (`which` is 0 or 1), in i, j, k order. */
static inline int face_tangent(Face face, int which)
{
    return which + (which >= face_axis(face));
}

static inline bool regions_overlap(FaceRegion a, FaceRegion b)
{
    return a.block == b.block && a.face == b.face &&
           !box_is_empty(box_intersection(a.cells, b.cells));
}

/* Whether a region lies on one of the two span planes of a flat grid. */
static inline bool region_is_span_plane(const Grid *grid, FaceRegion region)
{
    return face_axis(region.face) == grid->blocks[region.block].flat_axis;
}

typedef struct {
    char text[128];
} RegionText;

/* As a &boundary group gives it: block = 1, face = 'jmin', range = 25, 89 */
RegionText region_text(const Grid *grid, FaceRegion region);

/* A name that CGNS accepts: at most 32 bytes, with no slash and no blank at either end. */
void name_copy(char name[NAME_SIZE], const char *text);
Patch patch_of(FaceRegion region, const char *name, const char *family, BoundaryKind kind);

/* Splits patches so that each lies inside the region or outside it. */
void cover_split_patches(Grid *grid, FaceRegion region);
void cover_remove_patches(Grid *grid, FaceRegion region);
/* Removes the connections on a region, and their other sides. */
void cover_remove_connections(Grid *grid, FaceRegion region);
/* A new list of what neither a patch nor a connection covers. */
Regions cover_gaps(const Grid *grid);
/* Numbers the patches that share a name within a block: wall, wall_2, wall_3. */
void cover_number_names(Grid *grid);

#endif
