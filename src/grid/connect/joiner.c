#include "burble/grid/connect/joiner.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

/* Small enough to keep apart the two sides of a sharp trailing edge. */
static const double CELL_FRACTION = 1e-3;

static bool *taken_at(const Joiner *joiner, int sheet, Index cell)
{
    return &joiner->taken[sheet][box_offset(joiner->sheets[sheet].region.cells, cell)];
}

bool joiner_is_free(const Joiner *joiner, int sheet, Index cell)
{
    return box_contains(joiner->sheets[sheet].region.cells, cell) &&
           !*taken_at(joiner, sheet, cell);
}

/* The faces around a polar axis all coincide, and none is an interface. */
static bool has_area(const Facet *facet)
{
    const double longest = fmax(vec3_norm(facet->edges[0]), vec3_norm(facet->edges[1]));
    const double area = vec3_norm(facet_inward_area(facet));
    return area > 1e-14 * longest * (longest + vec3_norm(facet->center));
}

static void list_facets(Joiner *joiner, int sheet)
{
    const Box cells = joiner->sheets[sheet].region.cells;
    joiner->taken[sheet] = NEW(bool, box_count(cells));
    FOR_EACH_INDEX (cell, cells) {
        const Facet facet = face_nodes_facet(&joiner->sheets[sheet], cell);
        if (has_area(&facet))
            joiner->tree[joiner->facet_count++] = (FacetEntry){facet.center, cell, sheet, 0};
        else
            *taken_at(joiner, sheet, cell) = true;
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
                       .sheets = NEW(FaceNodes, regions.count),
                       .taken = NEW(bool *, regions.count),
                       .face_nodes_count = regions.count,
                       .tree = NEW(FacetEntry, facets)};
    for (int n = 0; n < regions.count; n++) {
        const Status status = face_nodes_read(&joiner->sheets[n], grid, regions.items[n], error);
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
    for (int n = 0; n < joiner->face_nodes_count; n++) {
        face_nodes_release(&joiner->sheets[n]);
        free(joiner->taken[n]);
    }
    free(joiner->sheets);
    free(joiner->taken);
    free(joiner->tree);
    *joiner = (Joiner){0};
}

/* The best partner of one cell face; there is none while the mismatch is infinite. */
typedef struct {
    const Joiner *joiner;
    int sheet, donor_sheet;
    Index cell;
    Connection link;
    double mismatch;
} Match;

static void consider_partner(void *state, const FacetEntry *entry)
{
    Match *match = state;
    const Joiner *joiner = match->joiner;
    const bool is_itself =
        entry->sheet == match->sheet && memcmp(&entry->cell, &match->cell, sizeof(Index)) == 0;
    if (match->mismatch == 0 || is_itself || *taken_at(joiner, entry->sheet, entry->cell)) return;
    const FaceNodes *sheet = &joiner->sheets[match->sheet], *donor = &joiner->sheets[entry->sheet];
    Connection link = match->link;
    link.donor = donor->region.block;
    for (int orientation = 0; orientation < ORIENTATION_COUNT; orientation++) {
        link.to_donor = face_nodes_transform(sheet, match->cell, donor, entry->cell, orientation);
        const double mismatch =
            face_nodes_mismatch(sheet, match->cell, donor, &link, joiner->tolerance);
        if (mismatch >= match->mismatch) continue;
        match->mismatch = mismatch;
        match->link = link;
        match->donor_sheet = entry->sheet;
    }
}

static Match find_partner(const Joiner *joiner, int sheet, Index cell, Vec3 shift)
{
    Match match = {.joiner = joiner,
                   .sheet = sheet,
                   .cell = cell,
                   .link = {.region = joiner->sheets[sheet].region, .shift = shift},
                   .mismatch = INFINITY};
    const Facet facet = face_nodes_facet(&joiner->sheets[sheet], cell);
    const Vec3 center = vec3_sub(facet.center, shift);
    const Vec3 reach = facet_reach(&facet, shift, joiner->tolerance);
    const Bounds near = {vec3_sub(center, reach), vec3_add(center, reach)};
    facet_tree_search(joiner->tree, joiner->facet_count, &near, consider_partner, &match);
    return match;
}

bool joiner_has_partner(const Joiner *joiner, int sheet, Index cell, Vec3 shift)
{
    return isfinite(find_partner(joiner, sheet, cell, shift).mismatch);
}

/* Marks a row of cells and their partners as joined, if every one of them can be. */
static bool take_row(Joiner *joiner, const Match *match, Box row)
{
    const FaceNodes *sheet = &joiner->sheets[match->sheet];
    const FaceNodes *donor = &joiner->sheets[match->donor_sheet];
    FOR_EACH_INDEX (cell, row) {
        const Index partner = face_nodes_donor_cell(sheet, cell, &match->link.to_donor);
        if (!joiner_is_free(joiner, match->sheet, cell) ||
            !joiner_is_free(joiner, match->donor_sheet, partner) ||
            (sheet == donor && box_contains(row, partner)) ||
            isinf(face_nodes_mismatch(sheet, cell, donor, &match->link, joiner->tolerance)))
            return false;
    }
    FOR_EACH_INDEX (cell, row) {
        const Index partner = face_nodes_donor_cell(sheet, cell, &match->link.to_donor);
        *taken_at(joiner, match->sheet, cell) = true;
        *taken_at(joiner, match->donor_sheet, partner) = true;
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
    const FaceNodes *sheet = &joiner->sheets[match->sheet];
    FOR_EACH_INDEX (cell, match->link.region.cells) {
        const Index partner = face_nodes_donor_cell(sheet, cell, &match->link.to_donor);
        const Facet here = face_nodes_facet(sheet, cell);
        const Facet there = face_nodes_facet(&joiner->sheets[match->donor_sheet], partner);
        if (vec3_dot(facet_inward_area(&here), facet_inward_area(&there)) <= 0) return false;
    }
    return true;
}

Status joiner_connect(Joiner *joiner, int sheet, Vec3 shift, Error *error)
{
    const Box cells = joiner->sheets[sheet].region.cells;
    FOR_EACH_INDEX (cell, cells) {
        if (*taken_at(joiner, sheet, cell)) continue;
        Match match = find_partner(joiner, sheet, cell, shift);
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
    for (int sheet = 0; sheet < joiner.face_nodes_count && status == STATUS_OK; sheet++)
        status = joiner_connect(&joiner, sheet, vec3(0, 0, 0), error);
    joiner_release(&joiner);
    free(gaps.items);
    return status;
}
