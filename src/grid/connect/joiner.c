#include "burble/grid/connect/joiner.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

/* Small enough to keep apart the two sides of a sharp trailing edge. */
static const double CELL_FRACTION = 1e-3;

static bool *taken_at(const Joiner *joiner, int side, Index cell)
{
    return &joiner->taken[side][box_offset(joiner->sides[side].region.cells, cell)];
}

bool joiner_is_free(const Joiner *joiner, int side, Index cell)
{
    return box_contains(joiner->sides[side].region.cells, cell) && !*taken_at(joiner, side, cell);
}

/* The faces around a polar axis all coincide, and none is an interface. */
static bool has_area(const Facet *facet)
{
    const double longest = fmax(vec3_norm(facet->edges[0]), vec3_norm(facet->edges[1]));
    const double area = vec3_norm(facet_inward_area(facet));
    return area > 1e-14 * longest * (longest + vec3_norm(facet->center));
}

static void list_facets(Joiner *joiner, int side)
{
    const Box cells = joiner->sides[side].region.cells;
    joiner->taken[side] = NEW(bool, box_count(cells));
    FOR_EACH_INDEX (cell, cells) {
        const Facet facet = face_nodes_facet(&joiner->sides[side], cell);
        if (has_area(&facet))
            joiner->tree[joiner->facet_count++] = (FacetEntry){facet.center, cell, side, 0};
        else
            *taken_at(joiner, side, cell) = true;
    }
}

Status joiner_create(Joiner *joiner, Grid *grid, Regions regions, double roundoff, Error *error)
{
    TRY(face_nodes_require_memory(regions.items, regions.count, sizeof(FacetEntry) + 1, error));
    int64_t facets = 0;
    for (int n = 0; n < regions.count; n++)
        facets += box_count(regions.items[n].cells);
    *joiner = (Joiner){.grid = grid,
                       .tolerance = {CELL_FRACTION, roundoff},
                       .sides = NEW(FaceNodes, regions.count),
                       .taken = NEW(bool *, regions.count),
                       .side_count = regions.count,
                       .tree = NEW(FacetEntry, facets)};
    for (int n = 0; n < regions.count; n++) {
        const Status status = face_nodes_read(&joiner->sides[n], grid, regions.items[n], error);
        if (status != STATUS_OK) {
            joiner_release(joiner);
            return status;
        }
        list_facets(joiner, n);
    }
    facet_tree_build(joiner->tree, joiner->facet_count);
    return STATUS_OK;
}

void joiner_release(Joiner *joiner)
{
    for (int n = 0; n < joiner->side_count; n++) {
        face_nodes_release(&joiner->sides[n]);
        free(joiner->taken[n]);
    }
    free(joiner->sides);
    free(joiner->taken);
    free(joiner->tree);
    *joiner = (Joiner){0};
}

/* The best partner of one cell face; there is none while the mismatch is infinite. */
typedef struct {
    const Joiner *joiner;
    int side, donor_side;
    Index cell;
    Connection link;
    double mismatch;
} Match;

static void consider_partner(void *state, const FacetEntry *entry)
{
    Match *match = state;
    const Joiner *joiner = match->joiner;
    const bool is_itself =
        entry->side == match->side && memcmp(&entry->cell, &match->cell, sizeof(Index)) == 0;
    if (match->mismatch == 0 || is_itself || *taken_at(joiner, entry->side, entry->cell)) return;
    const FaceNodes *side = &joiner->sides[match->side], *donor = &joiner->sides[entry->side];
    Connection link = match->link;
    link.donor = donor->region.block;
    for (int orientation = 0; orientation < ORIENTATION_COUNT; orientation++) {
        link.to_donor = face_nodes_transform(side, match->cell, donor, entry->cell, orientation);
        const double mismatch =
            face_nodes_mismatch(side, match->cell, donor, &link, joiner->tolerance);
        if (mismatch >= match->mismatch) continue;
        match->mismatch = mismatch;
        match->link = link;
        match->donor_side = entry->side;
    }
}

static Match find_partner(const Joiner *joiner, int side, Index cell, Vec3 shift)
{
    Match match = {.joiner = joiner,
                   .side = side,
                   .cell = cell,
                   .link = {.region = joiner->sides[side].region, .shift = shift},
                   .mismatch = INFINITY};
    const Facet facet = face_nodes_facet(&joiner->sides[side], cell);
    const Vec3 center = vec3_sub(facet.center, shift);
    const Vec3 distance = facet_search_distance(&facet, shift, joiner->tolerance);
    const Bounds near = {vec3_sub(center, distance), vec3_add(center, distance)};
    facet_tree_search(joiner->tree, joiner->facet_count, &near, consider_partner, &match);
    return match;
}

bool joiner_has_partner(const Joiner *joiner, int side, Index cell, Vec3 shift)
{
    return isfinite(find_partner(joiner, side, cell, shift).mismatch);
}

/* Marks a row of cells and their partners as joined, if every one of them can be. */
static bool take_row(Joiner *joiner, const Match *match, Box row)
{
    const FaceNodes *side = &joiner->sides[match->side];
    const FaceNodes *donor = &joiner->sides[match->donor_side];
    FOR_EACH_INDEX (cell, row) {
        const Index partner = face_nodes_donor_cell(side, cell, &match->link.to_donor);
        if (!joiner_is_free(joiner, match->side, cell) ||
            !joiner_is_free(joiner, match->donor_side, partner) ||
            (side == donor && box_contains(row, partner)) ||
            isinf(face_nodes_mismatch(side, cell, donor, &match->link, joiner->tolerance)))
            return false;
    }
    FOR_EACH_INDEX (cell, row) {
        const Index partner = face_nodes_donor_cell(side, cell, &match->link.to_donor);
        *taken_at(joiner, match->side, cell) = true;
        *taken_at(joiner, match->donor_side, partner) = true;
    }
    return true;
}

/* Cells are tried in index order, so a match is the low corner of its rectangle. */
static void grow_rectangle(Joiner *joiner, Match *match)
{
    Box *cells = &match->link.region.cells;
    *cells = box_nodes((Box){match->cell, match->cell});
    take_row(joiner, match, *cells);
    for (int which = 0; which < 2; which++) {
        const int axis = face_tangent(match->link.region.face, which);
        for (Box row = *cells;; cells->hi.at[axis]++) {
            row.lo.at[axis]++;
            row.hi.at[axis]++;
            if (!take_row(joiner, match, row)) break;
        }
    }
}

/* All of it, since a few cells on the wrong side are folded cells, which get their own message. */
static bool lies_on_one_side(const Joiner *joiner, const Match *match)
{
    const FaceNodes *side = &joiner->sides[match->side];
    FOR_EACH_INDEX (cell, match->link.region.cells) {
        const Index partner = face_nodes_donor_cell(side, cell, &match->link.to_donor);
        const Facet here = face_nodes_facet(side, cell);
        const Facet there = face_nodes_facet(&joiner->sides[match->donor_side], partner);
        if (vec3_dot(facet_inward_area(&here), facet_inward_area(&there)) <= 0) return false;
    }
    return true;
}

Status joiner_connect(Joiner *joiner, int side, Vec3 shift, Error *error)
{
    const Box cells = joiner->sides[side].region.cells;
    FOR_EACH_INDEX (cell, cells) {
        if (*taken_at(joiner, side, cell)) continue;
        Match match = find_partner(joiner, side, cell, shift);
        if (isinf(match.mismatch)) continue;
        grow_rectangle(joiner, &match);
        REQUIRE(!lies_on_one_side(joiner, &match), error,
                "(%s) meets a face of block %d, but their cells lie on the same side of it: the "
                "blocks overlap or are folded there, and overset grids are not supported",
                region_text(joiner->grid, match.link.region).text, match.link.donor + 1);
        grid_connect(joiner->grid, match.link);
    }
    return STATUS_OK;
}

Status faces_join_coincident(Grid *grid, double roundoff, Error *error)
{
    const Regions gaps = cover_gaps(grid);
    Joiner joiner = {0};
    Status status = joiner_create(&joiner, grid, gaps, roundoff, error);
    for (int side = 0; side < joiner.side_count && status == STATUS_OK; side++)
        status = joiner_connect(&joiner, side, vec3(0, 0, 0), error);
    joiner_release(&joiner);
    free(gaps.items);
    return status;
}
