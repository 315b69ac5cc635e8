#include "burble/mesh/ghosts.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/grid/topology.h"
#include "burble/mesh/late_ghosts.h"

typedef struct {
    const Mesh *mesh;
    const Split *split;
    const Transform *to_block; /* of each part */
    Topology *topology;
    int *piece_of_part; /* its place among its rank's pieces */
    int *first_part;    /* of each block */
    int last_owner;     /* neighbouring ghosts mostly come from one part */
    Ghosts *ghosts;
} Planner;

static int owner_of(Planner *planner, int block, Index cell)
{
    const Part *parts = planner->split->parts;
    int part = planner->last_owner;
    if (parts[part].block == block && box_contains(parts[part].cells, cell)) return part;
    for (part = planner->first_part[block]; !box_contains(parts[part].cells, cell);)
        part++;
    return planner->last_owner = part;
}

static bool continues_last_copy(const Ghosts *ghosts, const HaloCopy *copy,
                                const CopyPlacement *placement)
{
    if (ghosts->copy_count == 0) return false;
    const HaloCopy *last = &ghosts->copies[ghosts->copy_count - 1];
    const CopyPlacement *last_placement = &ghosts->placements[ghosts->copy_count - 1];
    const Index next = index_moved(last->ghosts.first, 0, last->ghosts.length),
                cell = copy->ghosts.first;
    return last->ghosts.field == copy->ghosts.field && next.i == cell.i && next.j == cell.j &&
           next.k == cell.k && last->source_rank == copy->source_rank &&
           last->source.field == copy->source.field &&
           memcmp(&last_placement->to_source, &placement->to_source, sizeof(Transform)) == 0 &&
           vec3_norm(vec3_sub(last_placement->shift, placement->shift)) == 0;
}

static void plan_copy(Planner *planner, int piece, Index cell, const Location *at)
{
    Ghosts *ghosts = planner->ghosts;
    const int part = owner_of(planner, at->block, transform_index(&at->to_block, cell));
    const Transform from_block = transform_inverse(&planner->to_block[part]);
    const Transform to_source = transform_compose(&at->to_block, &from_block);
    const CopyPlacement placement = {to_source, at->shift};
    const HaloCopy copy = {.ghosts = {piece, cell, .axis = 0, .step = 1, .length = 1},
                           .source = {planner->piece_of_part[part],
                                      transform_index(&to_source, cell), to_source.axis[0],
                                      to_source.sign[0], .length = 1},
                           .source_rank = planner->split->parts[part].rank};
    if (continues_last_copy(ghosts, &copy, &placement)) {
        ghosts->copies[ghosts->copy_count - 1].ghosts.length++;
        ghosts->copies[ghosts->copy_count - 1].source.length++;
        return;
    }
    size_t placement_count = ghosts->copy_count;
    APPEND(ghosts->placements, placement_count, placement);
    APPEND(ghosts->copies, ghosts->copy_count, copy);
}

static Location locate(const Planner *planner, int piece, Index cell)
{
    const Piece *from = &planner->mesh->pieces[piece];
    return topology_locate(planner->topology, from->block, &from->to_block, cell);
}

/* Whether a cell behind a column is a ghost of a boundary that faces the column's own. */
static bool is_beyond_opposite(const Planner *planner, const BoundaryColumn *column, Index cell)
{
    const Piece *piece = &planner->mesh->pieces[column->piece];
    if (!box_contains(mesh_window(planner->mesh, piece), cell) || !piece_has_ghost_at(piece, cell))
        return false;
    const Location at = locate(planner, column->piece, cell);
    for (int c = 0; c < at.crossing_count; c++)
        if (at.crossings[c].axis == column->axis) return true;
    return false;
}

/* A plane of symmetry runs on through a corner as it left the fluid. The face of the ghost there
 * has been tilted by the other boundary's mirror. */
static Index base_of(const Planner *planner, const BoundaryColumn *column, const Location *at)
{
    Index base = column->inside;
    if (planner->mesh->grid->patches[column->patch].kind != BOUNDARY_SYMMETRY) return base;
    for (const Crossing *other = at->crossings; other < at->crossings + at->crossing_count; other++)
        if (other->axis != column->axis)
            base = index_moved(base, other->axis, -other->outward * other->depth);
    return base;
}

/* `ghost`, which lies `at`, touches the boundary of `crossing`. */
static void plan_column(Planner *planner, int piece, Index ghost, Crossing crossing,
                        const Location *at)
{
    const int crossed = at->crossing_count;
    const Box window = mesh_window(planner->mesh, &planner->mesh->pieces[piece]);
    BoundaryColumn column = {.piece = piece,
                             .patch = crossing.patch,
                             .inside = index_moved(ghost, crossing.axis, -crossing.outward),
                             .axis = crossing.axis,
                             .outward = crossing.outward,
                             .layers = 1,
                             .depth = 1,
                             .is_corner = crossed > 1};
    if (!box_contains(window, column.inside)) return;
    column.base = base_of(planner, &column, at);
    while (column.layers < GHOSTS && box_contains(window, column_ghost(&column, column.layers)))
        column.layers++;
    for (; column.depth < GHOSTS; column.depth++) {
        const Index behind =
            index_moved(column.inside, column.axis, -column.depth * column.outward);
        if (!box_contains(window, behind) ||
            locate(planner, piece, behind).crossing_count >= crossed)
            break;
    }
    for (column.images = column.depth; column.images < GHOSTS; column.images++) {
        const Index behind =
            index_moved(column.inside, column.axis, -column.images * column.outward);
        if (!is_beyond_opposite(planner, &column, behind)) break;
        planner->ghosts->thin_axes |= 1U << column.axis;
    }
    APPEND(planner->ghosts->columns, planner->ghosts->column_count, column);
}

static void plan_piece(Planner *planner, int piece)
{
    const Piece *own = &planner->mesh->pieces[piece];
    const Box window = mesh_window(planner->mesh, own);
    FOR_EACH_INDEX (cell, window) {
        if (!piece_has_ghost_at(own, cell)) continue;
        const Location at = locate(planner, piece, cell);
        if (at.crossing_count == 0) plan_copy(planner, piece, cell, &at);
        for (int c = 0; c < at.crossing_count; c++)
            if (at.crossings[c].depth == 1) plan_column(planner, piece, cell, at.crossings[c], &at);
    }
}

static void index_parts(Planner *planner)
{
    const Split *split = planner->split;
    int *pieces_on_rank = NEW(int, split->ranks);
    planner->piece_of_part = NEW(int, split->part_count);
    planner->first_part = NEW(int, planner->mesh->grid->block_count);
    for (int part = 0; part < split->part_count; part++)
        planner->piece_of_part[part] = pieces_on_rank[split->parts[part].rank]++;
    for (int part = split->part_count - 1; part >= 0; part--)
        planner->first_part[split->parts[part].block] = part;
    free(pieces_on_rank);
}

Ghosts *ghosts_create(const Mesh *mesh, const Split *split, const Transform *to_block)
{
    Ghosts *ghosts = NEW(Ghosts, 1);
    Planner planner = {mesh, split, to_block, topology_create(mesh->grid), .ghosts = ghosts};
    index_parts(&planner);
    for (int piece = 0; piece < mesh->piece_count; piece++)
        plan_piece(&planner, piece);
    ghosts->first_late = split->part_count > 1 ? late_ghosts_first_plane(mesh, ghosts)
                                               : (Plane){.field = mesh->piece_count};
    ghosts->halo =
        halo_create_with_late(mesh->comm, ghosts->copies, ghosts->copy_count, ghosts->first_late);
    topology_release(planner.topology);
    free(planner.piece_of_part);
    free(planner.first_part);
    return ghosts;
}

void ghosts_release(Ghosts *ghosts)
{
    if (!ghosts) return;
    halo_release(ghosts->halo);
    free(ghosts->copies);
    free(ghosts->placements);
    free(ghosts->columns);
    free(ghosts);
}

/* A layer at a time where two boundaries are close, since each then reads the other's ghosts. */
static void fill_faces(const Ghosts *ghosts, ColumnFill *fill, const void *context)
{
    for (int layer = 0; layer < (ghosts->thin_axes ? GHOSTS : 1); layer++) {
        for (size_t c = 0; c < ghosts->column_count; c++) {
            const BoundaryColumn *column = &ghosts->columns[c];
            if (column->is_corner || layer >= column->layers) continue;
            if (column->depth < GHOSTS && ghosts->thin_axes)
                fill(context, column, layer, layer + 1);
            else if (layer == 0)
                fill(context, column, 0, column->layers);
        }
    }
}

/* Two columns cross in each corner, and the later one keeps it. So a thin column that keeps one
 * finds its images filled, unless the columns across it are thin too. Each pass then settles at
 * least one more layer of the two. */
static void fill_corners(const Ghosts *ghosts, ColumnFill *fill, const void *context)
{
    const bool is_thin_twice = (ghosts->thin_axes & (ghosts->thin_axes - 1)) != 0;
    for (int pass = 0; pass < (is_thin_twice ? 2 * GHOSTS - 1 : 1); pass++)
        for (size_t c = 0; c < ghosts->column_count; c++)
            if (ghosts->columns[c].is_corner)
                fill(context, &ghosts->columns[c], 0, ghosts->columns[c].layers);
}

void ghosts_fill_columns(const Ghosts *ghosts, bool corners, ColumnFill *fill, const void *context)
{
    (corners ? fill_corners : fill_faces)(ghosts, fill, context);
}
