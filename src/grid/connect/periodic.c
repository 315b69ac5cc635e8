#include "burble/grid/connect/periodic.h"

#include <limits.h>
#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/grid/connect/joiner.h"

/* On a uniform grid one cell face is a translation of every cell face opposite. The period is the
 * translation that finds partners for the most corners of the periodic faces; of equals, the
 * shortest. */
typedef struct {
    int side;
    Index cell;
} Probe;

typedef struct {
    Probe *probes;
    int probe_count;
    Vec3 shift;
    int misses; /* INT_MAX until a shift is found */
} Search;

static Vec3 inward_normal(const Joiner *joiner, int side, Index cell)
{
    const Facet facet = face_nodes_facet(&joiner->sides[side], cell);
    return vec3_unit(facet_inward_area(&facet));
}

/* The corners of the seed's own side, and those of the other sides that face the same way. */
static void list_probes(Search *search, const Joiner *joiner, int periodic_count, Probe seed)
{
    const Vec3 normal = inward_normal(joiner, seed.side, seed.cell);
    for (int side = 0; side < periodic_count; side++) {
        const FaceRegion region = joiner->sides[side].region;
        for (int corner = 0; corner < 4; corner++) {
            Index cell = region.cells.lo;
            for (int which = 0; which < 2; which++) {
                const int axis = face_tangent(region.face, which);
                if ((corner >> which) & 1) cell.at[axis] = region.cells.hi.at[axis] - 1;
            }
            if (!joiner_is_free(joiner, side, cell)) continue;
            if (side == seed.side || vec3_dot(normal, inward_normal(joiner, side, cell)) > 0.99)
                APPEND(search->probes, search->probe_count, (Probe){side, cell});
        }
    }
}

static void consider_shift(Search *search, const Joiner *joiner, Vec3 shift)
{
    const bool is_shorter = vec3_norm(shift) < vec3_norm(search->shift);
    const int allowed = is_shorter ? search->misses : search->misses - 1;
    int misses = 0;
    for (int n = 0; n < search->probe_count && misses <= allowed; n++)
        misses +=
            !joiner_has_partner(joiner, search->probes[n].side, search->probes[n].cell, shift);
    if (misses > allowed) return;
    search->misses = misses;
    search->shift = shift;
}

static void consider_facet(Search *search, const Joiner *joiner, Probe seed,
                           const FacetEntry *entry)
{
    const FaceNodes *side = &joiner->sides[seed.side], *donor = &joiner->sides[entry->side];
    for (int orientation = 0; orientation < ORIENTATION_COUNT; orientation++) {
        Connection link = {
            .to_donor = face_nodes_transform(side, seed.cell, donor, entry->cell, orientation)};
        link.shift =
            face_nodes_shift(side, seed.cell, donor, &link.to_donor, joiner->tolerance.roundoff);
        if (isfinite(face_nodes_mismatch(side, seed.cell, donor, &link, joiner->tolerance)))
            consider_shift(search, joiner, link.shift);
    }
}

static bool find_period(const Joiner *joiner, int periodic_count, Probe seed, Vec3 *shift)
{
    Search search = {.misses = INT_MAX};
    list_probes(&search, joiner, periodic_count, seed);
    const Vec3 normal = inward_normal(joiner, seed.side, seed.cell);
    for (int64_t n = 0; n < joiner->facet_count; n++) {
        const FacetEntry *entry = &joiner->tree[n];
        if (joiner_is_free(joiner, entry->side, entry->cell) &&
            vec3_dot(normal, inward_normal(joiner, entry->side, entry->cell)) < 0)
            consider_facet(&search, joiner, seed, entry);
    }
    free(search.probes);
    *shift = search.shift;
    return search.misses < INT_MAX;
}

/* The first `periodic_count` sides are periodic; the others may only serve as partners. */
static Status connect_side(Joiner *joiner, int periodic_count, int side, Error *error)
{
    const Box cells = joiner->sides[side].region.cells;
    FOR_EACH_INDEX (cell, cells) {
        if (!joiner_is_free(joiner, side, cell)) continue;
        Vec3 shift;
        if (!find_period(joiner, periodic_count, (Probe){side, cell}, &shift)) break;
        for (int other = side; other < periodic_count; other++)
            TRY(joiner_connect(joiner, other, shift, error));
    }
    return STATUS_OK;
}

static void append_patches(Regions *regions, const Grid *grid, BoundaryKind kind)
{
    for (int p = 0; p < grid->patch_count; p++)
        if (grid->patches[p].kind == kind)
            APPEND(regions->items, regions->count, grid->patches[p].region);
}

static Status pair_patches(Grid *grid, bool with_unset, double roundoff, Error *error)
{
    Regions regions = {0};
    append_patches(&regions, grid, BOUNDARY_PERIODIC);
    const int periodic_count = regions.count, first_new = grid->connection_count;
    if (periodic_count == 0) return STATUS_OK;
    if (with_unset) append_patches(&regions, grid, BOUNDARY_UNSET);
    Joiner joiner = {0};
    Status status = joiner_create(&joiner, grid, regions, roundoff, error);
    for (int side = 0; side < periodic_count && status == STATUS_OK; side++)
        status = connect_side(&joiner, periodic_count, side, error);
    joiner_release(&joiner);
    free(regions.items);
    Cover cover = cover_open(grid);
    for (int c = first_new; c < grid->connection_count; c++)
        cover_remove_patches(&cover, grid->connections[c].region);
    cover_close(&cover);
    return status;
}

Status faces_pair_periodic(Grid *grid, double roundoff, Error *error)
{
    TRY(pair_patches(grid, false, roundoff, error));
    TRY(pair_patches(grid, true, roundoff, error));
    for (int p = 0; p < grid->patch_count; p++)
        REQUIRE(grid->patches[p].kind != BOUNDARY_PERIODIC, error,
                "(%s) is periodic, but no face that is periodic or has no condition is a "
                "translation of it, node for node. If its partner has another condition, make "
                "that periodic too. Rotational periodicity is not supported",
                region_text(grid, grid->patches[p].region).text);
    return STATUS_OK;
}
