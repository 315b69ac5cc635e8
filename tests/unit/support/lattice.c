#include "support/lattice.h"

#include <stdlib.h>

#include "burble/base/memory.h"

typedef struct {
    Lattice lattice;
    Box boxes[LATTICE_MAX_BLOCKS];
    Transform to_lattice[LATTICE_MAX_BLOCKS];
} Layout;

static Vec3 position_of(const Lattice *lattice, Index node)
{
    const Index cells = lattice->cells;
    const Vec3 unit =
        vec3((double)node.i / cells.i, (double)node.j / cells.j, (double)node.k / cells.k);
    return lattice->shape ? lattice->shape(unit) : unit;
}

/* From the low side across `axis` to the high one. */
static Vec3 period_of(const Lattice *lattice, int axis)
{
    const Index origin = index_of(0, 0, 0);
    return vec3_sub(position_of(lattice, index_moved(origin, axis, lattice->cells.at[axis])),
                    position_of(lattice, origin));
}

static Status read_nodes(void *state, int block, Box nodes, Vec3 *points, Error *error)
{
    (void)error;
    const Layout *layout = state;
    FOR_EACH_INDEX (node, nodes)
        *points++ = position_of(&layout->lattice, transform_node(&layout->to_lattice[block], node));
    return STATUS_OK;
}

/* The arguments are in the lattice's indices, and the result in the block's. */
static FaceRegion region_of(const Layout *layout, int block, Face side, Box cells)
{
    const Transform to_block = transform_inverse(&layout->to_lattice[block]);
    const int axis = face_axis(side);
    return (FaceRegion){block,
                        face_of(to_block.axis[axis], face_outward(side) * to_block.sign[axis]),
                        transform_box(&to_block, cells)};
}

static Box layer_on(Box cells, Face side)
{
    const int axis = face_axis(side);
    if (face_outward(side) > 0) cells.lo.at[axis] = cells.hi.at[axis] - 1;
    cells.hi.at[axis] = cells.lo.at[axis] + 1;
    return cells;
}

static void add_patch(Grid *grid, int block, Face side, Box cells, BoundaryKind kind)
{
    const Layout *layout = grid->nodes.state;
    cells = box_intersection(cells, layout->boxes[block]);
    if (box_is_empty(cells)) return;
    const Patch patch = {region_of(layout, block, side, cells), .kind = kind,
                         .values = layout->lattice.values[side]};
    APPEND(grid->patches, grid->patch_count, patch);
}

static void add_patches(Grid *grid, const Lattice *lattice, int block)
{
    for (Face side = FACE_IMIN; side <= FACE_KMAX; side++) {
        if (lattice->sides[side] == BOUNDARY_PERIODIC) continue;
        Box start = layer_on(box_of_size(lattice->cells), side), rest = start;
        start.hi.i = side == FACE_JMIN ? lattice->symmetric_cells : 0;
        if (side == FACE_JMIN) rest.lo.i = start.hi.i;
        add_patch(grid, block, side, start, BOUNDARY_SYMMETRY);
        add_patch(grid, block, side, rest, lattice->sides[side]);
    }
}

/* Joins a block's high side across `axis` to what it touches of the donor. */
static void connect(Grid *grid, int block, int axis, int donor)
{
    const Layout *layout = grid->nodes.state;
    const Lattice *lattice = &layout->lattice;
    const Face side = face_of(axis, 1);
    const bool wraps = layout->boxes[block].hi.at[axis] == lattice->cells.at[axis];
    if (wraps && lattice->sides[side] != BOUNDARY_PERIODIC) return;
    Transform wrap = transform_identity();
    wrap.offset.at[axis] = wraps ? -lattice->cells.at[axis] : 0;

    Box facing = layer_on(layout->boxes[donor], face_of(axis, -1));
    facing.lo.at[axis] -= 1 + wrap.offset.at[axis];
    facing.hi.at[axis] -= 1 + wrap.offset.at[axis];
    const Box shared = box_intersection(facing, layer_on(layout->boxes[block], side));
    if (box_is_empty(shared)) return;
    const Transform wrapped = transform_compose(&layout->to_lattice[block], &wrap);
    const Transform into_donor = transform_inverse(&layout->to_lattice[donor]);
    grid_connect(grid, (Connection){region_of(layout, block, side, shared), donor,
                                    transform_compose(&wrapped, &into_donor),
                                    vec3_scale(wraps, period_of(lattice, axis))});
}

static int random_below(Random *random, int limit)
{
    return (int)(random_bits(random) % (uint64_t)limit);
}

Transform random_orientation(Random *random)
{
    const int first = random_below(random, 3), cycle = 1 + random_below(random, 2);
    Transform orientation = {.axis = {first, (first + cycle) % 3, (first + 2 * cycle) % 3}};
    for (int axis = 0; axis < 3; axis++)
        orientation.sign[axis] = random_below(random, 2) ? 1 : -1;
    return orientation;
}

static Block place_block(Transform *to_lattice, Box cells, bool flat)
{
    Block block = {.name = "block", .flat_axis = -1};
    for (int axis = 0; axis < 3; axis++) {
        const int along = to_lattice->axis[axis];
        block.cells.at[axis] = box_size(cells, along);
        to_lattice->offset.at[along] =
            to_lattice->sign[axis] > 0 ? cells.lo.at[along] : cells.hi.at[along] - 1;
        if (flat && along == 2) block.flat_axis = axis;
    }
    return block;
}

Grid lattice_blocks(const Lattice *lattice, const Box *boxes, int count, Random *random)
{
    Layout *layout = NEW(Layout, 1);
    layout->lattice = *lattice;
    const Vec3 span = period_of(lattice, 2);
    Grid grid = {.blocks = NEW(Block, count),
                 .block_count = count,
                 .nodes = {read_nodes, free, layout},
                 .dimension = 3,
                 .flat = lattice->cells.k == 1,
                 .span_axis = fabs(span.y) > fabs(span.z) ? 1 : 2,
                 .span = vec3_norm(span)};
    for (int block = 0; block < count; block++) {
        layout->boxes[block] = boxes[block];
        layout->to_lattice[block] = random ? random_orientation(random) : transform_identity();
        grid.blocks[block] = place_block(&layout->to_lattice[block], boxes[block], grid.flat);
        add_patches(&grid, lattice, block);
    }
    FOR_EACH_INDEX (pair, box_of_size(index_of(count, 3, count)))
        connect(&grid, pair.i, pair.j, pair.k);
    return grid;
}

Grid lattice_grid(const Lattice *lattice)
{
    const Box whole = box_of_size(lattice->cells);
    return lattice_blocks(lattice, &whole, 1, NULL);
}

Grid lattice_shattered(const Lattice *lattice, int count, Random *random)
{
    Box boxes[LATTICE_MAX_BLOCKS] = {box_of_size(lattice->cells)};
    for (int made = 1; made < count;) {
        Box *old = &boxes[random_below(random, made)];
        const int axis = random_below(random, 3), size = box_size(*old, axis);
        if (size < 2) continue;
        const int max_width = size > 3 && random_below(random, 3) == 0 ? 2 : size - 1;
        boxes[made] = *old;
        old->hi.at[axis] = old->lo.at[axis] + 1 + random_below(random, max_width);
        boxes[made++].lo.at[axis] = old->hi.at[axis];
    }
    return lattice_blocks(lattice, boxes, count, random);
}

Vec3 lattice_twisted(Vec3 unit)
{
    const Vec3 a = vec3_scale(2 * M_PI, unit);
    return vec3_add_scaled(unit, 0.04,
                           vec3(sin(a.y + 1) * cos(a.z) + 0.5 * sin(a.x), sin(a.z + a.x + 2),
                                cos(a.x) * sin(a.y + 0.5)));
}
