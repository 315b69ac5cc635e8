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

/* Places in the grid's list of patches or of connections, in ascending order. */
typedef struct {
    int *items;
    int count;
} FaceItems;

/* A grid whose faces are being edited, with an index by face, so that an edit costs the same
 * however many blocks there are. Patches and connections may be appended to the grid meanwhile. */
typedef struct {
    Grid *grid;
    FaceItems (*patches)[6], (*connections)[6];
    int patches_indexed, connections_indexed;
} Cover;

Cover cover_open(Grid *grid);
/* Until now, a patch that was removed keeps its place in the grid's list, with no cells. */
void cover_close(Cover *cover);
/* Those on the same face of the same block as the region. The list lasts until the next call. */
FaceItems cover_patches_near(Cover *cover, FaceRegion region);
FaceItems cover_connections_near(Cover *cover, FaceRegion region);

/* Splits patches so that each lies inside the region or outside it. */
void cover_split_patches(Cover *cover, FaceRegion region);
void cover_remove_patches(Cover *cover, FaceRegion region);
/* Removes the connections on a region, and their other sides. */
void cover_remove_connections(Cover *cover, FaceRegion region);

static inline bool patch_is_removed(const Patch *patch)
{
    return box_is_empty(patch->region.cells);
}

/* A new list of what neither a patch nor a connection covers. */
Regions cover_gaps(const Grid *grid);
/* Numbers the patches that share a name within a block: wall, wall_2, wall_3. */
void cover_number_names(Grid *grid);

#endif
