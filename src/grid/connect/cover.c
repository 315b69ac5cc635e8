#include "burble/grid/connect/cover.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/name_index.h"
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

Cover cover_open(Grid *grid)
{
    const size_t blocks = (size_t)grid->block_count;
    return (Cover){grid, .patches = memory_zeroed(blocks, sizeof(FaceItems[6])),
                   .connections = memory_zeroed(blocks, sizeof(FaceItems[6]))};
}

static void clear_index(FaceItems (*index)[6], int block_count)
{
    for (int block = 0; block < block_count; block++)
        for (int face = 0; face < 6; face++) {
            free(index[block][face].items);
            index[block][face] = (FaceItems){0};
        }
}

void cover_close(Cover *cover)
{
    Grid *grid = cover->grid;
    int kept = 0;
    for (int p = 0; p < grid->patch_count; p++)
        if (!patch_is_removed(&grid->patches[p])) grid->patches[kept++] = grid->patches[p];
    grid->patch_count = kept;
    clear_index(cover->patches, grid->block_count);
    clear_index(cover->connections, grid->block_count);
    free(cover->patches);
    free(cover->connections);
    *cover = (Cover){0};
}

static void add_to_index(FaceItems (*index)[6], FaceRegion region, int item)
{
    FaceItems *face = &index[region.block][region.face];
    APPEND(face->items, face->count, item);
}

FaceItems cover_patches_near(Cover *cover, FaceRegion region)
{
    for (int *p = &cover->patches_indexed; *p < cover->grid->patch_count; ++*p)
        add_to_index(cover->patches, cover->grid->patches[*p].region, *p);
    return cover->patches[region.block][region.face];
}

FaceItems cover_connections_near(Cover *cover, FaceRegion region)
{
    for (int *c = &cover->connections_indexed; *c < cover->grid->connection_count; ++*c)
        add_to_index(cover->connections, cover->grid->connections[*c].region, *c);
    return cover->connections[region.block][region.face];
}

void cover_split_patches(Cover *cover, FaceRegion region)
{
    Grid *grid = cover->grid;
    const FaceItems near = cover_patches_near(cover, region);
    for (int item = 0; item < near.count; item++) {
        const int p = near.items[item];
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

void cover_remove_patches(Cover *cover, FaceRegion region)
{
    cover_split_patches(cover, region);
    const FaceItems near = cover_patches_near(cover, region);
    for (int n = 0; n < near.count; n++) {
        FaceRegion *own = &cover->grid->patches[near.items[n]].region;
        if (regions_overlap(*own, region)) own->cells = (Box){0};
    }
}

/* The donor's side of the part of a connection that lies on `region`. */
static FaceRegion facing_region(const Connection *near, const Connection *far, FaceRegion region)
{
    const int axis = face_axis(region.face), outward = face_outward(region.face);
    const Box part = box_intersection(near->region.cells, region.cells);
    const Box beyond = {index_moved(part.lo, axis, outward), index_moved(part.hi, axis, outward)};
    return (FaceRegion){near->donor, far->region.face, transform_box(&near->to_donor, beyond)};
}

static bool has_connection_on(Cover *cover, FaceRegion region)
{
    const FaceItems near = cover_connections_near(cover, region);
    for (int n = 0; n < near.count; n++)
        if (regions_overlap(cover->grid->connections[near.items[n]].region, region)) return true;
    return false;
}

void cover_remove_connections(Cover *cover, FaceRegion region)
{
    if (!has_connection_on(cover, region)) return;
    Grid *grid = cover->grid;
    clear_index(cover->connections, grid->block_count);
    cover->connections_indexed = 0;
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

/* A name within its block. */
static RegionText name_key(const Patch *patch, const char *name)
{
    RegionText key;
    snprintf(key.text, sizeof key.text, "%d/%s", patch->region.block, name);
    return key;
}

/* `names` leads to the first patch of each name. */
static void number_name(Patch *patch, NameIndex *names, int place)
{
    char name[2 * NAME_SIZE];
    RegionText key;
    int number = 2;
    do {
        const int room = NAME_SIZE - 1 - snprintf(NULL, 0, "_%d", number);
        snprintf(name, sizeof name, "%.*s_%d", fitting_length(patch->name, room), patch->name,
                 number++);
        key = name_key(patch, name);
    } while (name_index_find(names, key.text) >= 0);
    name_index_add(names, key.text, place);
    name_copy(patch->name, name);
}

void cover_number_names(Grid *grid)
{
    NameIndex names = {0};
    for (int p = 0; p < grid->patch_count; p++) {
        const RegionText key = name_key(&grid->patches[p], grid->patches[p].name);
        name_index_add(&names, key.text, p);
    }
    for (int p = 0; p < grid->patch_count; p++) {
        const RegionText key = name_key(&grid->patches[p], grid->patches[p].name);
        if (name_index_find(&names, key.text) != p) number_name(&grid->patches[p], &names, p);
    }
    name_index_release(&names);
}
