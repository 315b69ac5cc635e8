#include "burble/grid/connect/cover.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/text.h"

RegionText region_text(const Grid *grid, FaceRegion region)
{
    const Box cells = region.cells;
    const int u = face_tangent(region.face, 0), v = face_tangent(region.face, 1);
    char second[32] = "";
    if (grid->dimension == 3 || v != 2)
        snprintf(second, sizeof second, ", %d, %d", cells.lo.at[v] + 1, cells.hi.at[v] + 1);
    RegionText out;
    snprintf(out.text, sizeof out.text, "block = %d, face = '%s', range = %d, %d%s",
             region.block + 1, face_name(region.face), cells.lo.at[u] + 1, cells.hi.at[u] + 1,
             second);
    return out;
}

/* The length of the longest start of `text` that fits and ends on a whole UTF-8 character. */
static int fitting_length(const char *text, int room)
{
    int length = (int)strnlen(text, (size_t)room);
    while (length > 0 && (text[length] & 0xc0) == 0x80)
        length--;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return length;
}

void name_copy(char name[NAME_SIZE], const char *text)
{
    char *printable = text_printable(text);
    const char *start = printable + strspn(printable, " \t");
    memset(name, 0, NAME_SIZE);
    memcpy(name, start, (size_t)fitting_length(start, NAME_SIZE - 1));
    free(printable);
    for (char *at = name; *at; at++)
        if (*at == '/' || *at == '\t' || (*at == '.' && at == name)) *at = '_';
}

Patch patch_of(FaceRegion region, const char *name, const char *family, BoundaryKind kind)
{
    Patch patch = {.region = region, .kind = kind};
    name_copy(patch.name, name);
    name_copy(patch.family, family);
    return patch;
}

/* Appends the parts of `whole` that lie outside `hole`. */
static void append_outside(Regions *parts, FaceRegion whole, FaceRegion hole)
{
    if (!regions_overlap(whole, hole)) {
        APPEND(parts->items, parts->count, whole);
        return;
    }
    const Box common = box_intersection(whole.cells, hole.cells);
    for (int axis = 0; axis < 3; axis++) {
        FaceRegion below = whole, above = whole;
        below.cells.hi.at[axis] = whole.cells.lo.at[axis] = common.lo.at[axis];
        above.cells.lo.at[axis] = whole.cells.hi.at[axis] = common.hi.at[axis];
        if (!box_is_empty(below.cells)) APPEND(parts->items, parts->count, below);
        if (!box_is_empty(above.cells)) APPEND(parts->items, parts->count, above);
    }
}

static Regions regions_of(FaceRegion region)
{
    Regions regions = {0};
    APPEND(regions.items, regions.count, region);
    return regions;
}

static void regions_subtract(Regions *regions, FaceRegion hole)
{
    Regions parts = {0};
    for (int n = 0; n < regions->count; n++)
        append_outside(&parts, regions->items[n], hole);
    free(regions->items);
    *regions = parts;
}

void cover_split_patches(Grid *grid, FaceRegion region)
{
    const int count = grid->patch_count;
    for (int p = 0; p < count; p++) {
        if (!regions_overlap(grid->patches[p].region, region)) continue;
        Patch patch = grid->patches[p];
        Regions outside = {0};
        append_outside(&outside, patch.region, region);
        grid->patches[p].region.cells = box_intersection(patch.region.cells, region.cells);
        for (int n = 0; n < outside.count; n++) {
            patch.region = outside.items[n];
            APPEND(grid->patches, grid->patch_count, patch);
        }
        free(outside.items);
    }
}

void cover_remove_patches(Grid *grid, FaceRegion region)
{
    cover_split_patches(grid, region);
    int kept = 0;
    for (int p = 0; p < grid->patch_count; p++)
        if (!regions_overlap(grid->patches[p].region, region))
            grid->patches[kept++] = grid->patches[p];
    grid->patch_count = kept;
}

/* The donor's side of the part of a connection that lies on `region`. */
static FaceRegion facing_region(const Connection *near, const Connection *far, FaceRegion region)
{
    const int axis = face_axis(region.face), outward = face_outward(region.face);
    const Box part = box_intersection(near->region.cells, region.cells);
    const Box beyond = {index_moved(part.lo, axis, outward), index_moved(part.hi, axis, outward)};
    return (FaceRegion){near->donor, far->region.face, transform_box(&near->to_donor, beyond)};
}

void cover_remove_connections(Grid *grid, FaceRegion region)
{
    Connection *before = grid->connections;
    const int count = grid->connection_count;
    grid->connections = NULL;
    grid->connection_count = 0;
    /* grid_connect lists the two sides next to each other. */
    for (int c = 0; c < count; c += 2) {
        Connection first = before[c];
        const Connection *second = &before[c + 1];
        Regions kept = {0};
        append_outside(&kept, first.region, region);
        if (regions_overlap(second->region, region))
            regions_subtract(&kept, facing_region(second, &first, region));
        for (int n = 0; n < kept.count; n++) {
            first.region = kept.items[n];
            grid_connect(grid, first);
        }
        free(kept.items);
    }
    free(before);
}

static void subtract_from_face(Regions (*faces)[6], FaceRegion region)
{
    regions_subtract(&faces[region.block][region.face], region);
}

Regions cover_gaps(const Grid *grid)
{
    Regions(*faces)[6] = memory_zeroed((size_t)grid->block_count, sizeof *faces);
    for (int block = 0; block < grid->block_count; block++)
        for (int face = 0; face < 6; face++)
            faces[block][face] = regions_of(grid_face(grid, block, (Face)face));
    for (int p = 0; p < grid->patch_count; p++)
        subtract_from_face(faces, grid->patches[p].region);
    for (int c = 0; c < grid->connection_count; c++)
        subtract_from_face(faces, grid->connections[c].region);

    Regions gaps = {0};
    for (int block = 0; block < grid->block_count; block++)
        for (int face = 0; face < 6; face++) {
            for (int n = 0; n < faces[block][face].count; n++)
                APPEND(gaps.items, gaps.count, faces[block][face].items[n]);
            free(faces[block][face].items);
        }
    free(faces);
    return gaps;
}

static bool name_is_taken(const Grid *grid, int block, const char *name, int patch_count)
{
    for (int p = 0; p < patch_count; p++)
        if (grid->patches[p].region.block == block && strcmp(grid->patches[p].name, name) == 0)
            return true;
    return false;
}

void cover_number_names(Grid *grid)
{
    for (int p = 0; p < grid->patch_count; p++) {
        Patch *patch = &grid->patches[p];
        if (!name_is_taken(grid, patch->region.block, patch->name, p)) continue;
        char name[2 * NAME_SIZE];
        int number = 2;
        do {
            const int room = NAME_SIZE - 1 - snprintf(NULL, 0, "_%d", number);
            snprintf(name, sizeof name, "%.*s_%d", fitting_length(patch->name, room), patch->name,
                     number++);
        } while (name_is_taken(grid, patch->region.block, name, grid->patch_count));
        name_copy(patch->name, name);
    }
}
