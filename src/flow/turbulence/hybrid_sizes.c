/* What a hybrid model takes from the grid alone: each cell's size, and IDDES's wall layer. */
#include "burble/flow/turbulence/hybrid.h"

#include "burble/flow/cell_shape.h"

/* Squires et al.'s size. Beyond a boundary, the neighbour is the cell's mirror image. */
static double farthest_neighbor(const Piece *piece, Index cell, int dims)
{
    double farthest = 0;
    for (int axis = 0; axis < dims; axis++)
        for (int ahead = 0; ahead < 2; ahead++)
            farthest = fmax(farthest, vec3_norm(metric_chord(piece, cell, axis, 1 - ahead, ahead)));
    return farthest;
}

static Pack size_of(const Flow *flow, const Piece *piece, Index cell, Pack edges[3][3])
{
    const int dims = flow->mesh->dims;
    Pack size = pack_load(field_at(&piece->metrics, METRIC_LONGEST, cell)), area[3];
    pack_cross(edges[0], edges[1], area);
    for (int place = 0; place < PACK && cell.i < piece->size.i; place++, cell.i++) {
        if (flow->turbulence.length_scale == LENGTH_NEIGHBOR)
            size[place] = farthest_neighbor(piece, cell, dims);
        if (flow->turbulence.length_scale == LENGTH_VOLUME)
            size[place] =
                dims == 3 ? cbrt(piece_cell_volume(piece, cell)) : sqrt(fabs(area[2][place]));
    }
    return size;
}

/* The farthest that an edge reaches along the wall's normal. An edge's slope toward the wall is the
 * steeper of the two to the neighbours, which holds on the ridge between two walls as well. */
static Pack wall_normal_size(const Flow *flow, const Field *around, const Piece *piece, Index cell,
                             Pack edges[3][3])
{
    Pack size = pack_of(0);
    for (int place = 0; place < PACK && cell.i < piece->size.i; place++, cell.i++) {
        const Real *distance = field_at(around, AROUND_DISTANCE, cell);
        for (int axis = 0; axis < flow->mesh->dims; axis++) {
            const double edge = sqrt(pack_dot(edges[axis], edges[axis], 3)[place]);
            for (int ahead = 0; ahead < 2; ahead++) {
                const double rise = distance[(2 * ahead - 1) * around->stride[axis]] - *distance;
                const double run = vec3_norm(metric_chord(piece, cell, axis, 1 - ahead, ahead));
                size[place] = fmax(size[place], edge * fmin(fabs(rise) / run, 1));
            }
        }
    }
    return size;
}

static void measure_pack(const Flow *flow, const Hybrid *hybrid, int p, Index cell)
{
    const Piece *piece = &flow->mesh->pieces[p];
    const Field *out = &hybrid->cells[p];
    Pack edges[3][3];
    FOR_DIMS(flow->mesh->dims, cell_edges, piece, cell, edges);
    Pack size = size_of(flow, piece, cell, edges);
    if (flow->turbulence.hybrid == HYBRID_IDDES) {
        const Pack longest = pack_load(field_at(&piece->metrics, METRIC_LONGEST, cell));
        const Pack distance = wall_distance_load(field_at(&piece->wall_distance, 0, cell));
        const IddesLayer layer = iddes_layer(distance, longest);
        /* Gritskevich et al. leave the size along the normal out of SST's form. */
        const Pack normal = flow->turbulence.model == MODEL_SA
                                ? wall_normal_size(flow, &hybrid->around[p], piece, cell, edges)
                                : pack_of(0);
        const Pack allowed = iddes_wall_size(longest, normal, distance);
        pack_store(field_at(out, HYBRID_F_B, cell), layer.f_b);
        pack_store(field_at(out, HYBRID_EXCESS, cell), layer.excess);
        if (out->variables > HYBRID_WALL_SIZE)
            pack_store(field_at(out, HYBRID_WALL_SIZE, cell), allowed);
        size = pack_min(size, allowed);
    }
    pack_store(field_at(out, HYBRID_SIZE, cell), size);
}

void hybrid_measure_cells(const Flow *flow, const Hybrid *hybrid, int piece)
{
    const Index size = flow->mesh->pieces[piece].size;
    const int planes = hybrid->cells[piece].stride[2] == 0 ? 1 : size.k;
    FOR_EACH_INDEX (first, box_of_size(index_of(1, size.j, planes)))
        for (int i = 0; i < size.i; i += PACK)
            measure_pack(flow, hybrid, piece, index_moved(first, 0, i));
}
