#include "burble/flow/sweep.h"

#include "burble/flow/boundary.h"
#include "burble/flow/gradient.h"
#include "burble/mesh/metrics.h"
#include "burble/physics/lde.h"
#include "burble/physics/roe.h"
#include "burble/physics/safeguard.h"

/* Where the inputs and the output of a row of faces are found. */
typedef struct {
    const double *left_edges, *right_edges, *left_cells, *right_cells, *areas;
    const double *viscous[3]; /* the faces behind, these and those ahead */
    const double *weights;    /* null if inviscid */
    double *flux;
    ptrdiff_t ring_pitch, cell_pitch;
    int equations;
} FaceRow;

INLINE FaceRow face_row(const Sweep *sweep, int axis, Index face)
{
    const Index behind = index_moved(face, axis, -1);
    const Ring *viscous = &sweep->viscous[axis];
    const double *weights = field_at(sweep->gradient_metrics, gradient_face_weight(axis), face);
    return (FaceRow){.left_edges = ring_at(&sweep->edges[axis], behind) + sweep->pitch,
                     .right_edges = ring_at(&sweep->edges[axis], face),
                     .left_cells = field_at(sweep->state, 0, behind),
                     .right_cells = field_at(sweep->state, 0, face),
                     .areas = field_at(&sweep->piece->metrics, metric_area(axis), face),
                     .viscous = {ring_at(viscous, behind), ring_at(viscous, face),
                                 ring_at(viscous, index_moved(face, axis, 1))},
                     .weights = flow_is_viscous(sweep->flow) ? weights : NULL,
                     .flux = ring_at(&sweep->flux[axis], face),
                     .ring_pitch = sweep->pitch,
                     .cell_pitch = sweep->state->pitch,
                     .equations = sweep->flow->equations};
}

/* A pack of faces. */
typedef struct {
    Primitive left, right, left_cell, right_cell;
    Area area;
} FaceStates;

INLINE FaceStates face_states_load(const FaceRow *row, int i, int dims)
{
    FaceStates face = {.left = primitive_load(row->left_edges + i, 2 * row->ring_pitch, dims),
                       .right = primitive_load(row->right_edges + i, 2 * row->ring_pitch, dims),
                       .left_cell = primitive_load(row->left_cells + i, row->cell_pitch, dims),
                       .right_cell = primitive_load(row->right_cells + i, row->cell_pitch, dims),
                       .area.size = pack_load(row->areas + 3 * row->cell_pitch + i)};
    UNROLL
    for (int d = 0; d < dims; d++)
        face.area.vector[d] = pack_load(row->areas + d * row->cell_pitch + i);
    return face;
}

INLINE Pack face_need(const FaceStates *face, int dims)
{
    return pack_max(safeguard_need(&face->left_cell, &face->left, face->right_cell.density, dims),
                    safeguard_need(&face->right_cell, &face->right, face->left_cell.density, dims));
}

/* (-R_behind + 26 R - R_ahead) / 24 makes the difference of two faces' fluxes fourth order. */
INLINE void store_less_viscous(const FaceRow *row, int equation, int i, Pack flux)
{
    const ptrdiff_t at = equation * row->ring_pitch + i;
    if (row->weights) {
        const Pack own = pack_load(row->viscous[1] + at);
        flux += pack_load(row->weights + i) *
                    (pack_load(row->viscous[0] + at) + pack_load(row->viscous[2] + at) - 2 * own) -
                own;
    }
    pack_store(row->flux + at, flux);
}

/* The mass flux carries the upwind turbulence, so that a uniform value stays uniform. */
INLINE void store_total(const FaceRow *row, int i, const Conserved *flux, int dims)
{
    pack_store(row->flux + i, flux->mass);
    UNROLL
    for (int d = 0; d < dims; d++)
        store_less_viscous(row, EQUATION_MOMENTUM + d, i, flux->momentum[d]);
    store_less_viscous(row, EQUATION_ENERGY, i, flux->energy);
    UNROLL
    for (int equation = EQUATION_TURBULENCE; equation < MOST_EQUATIONS; equation++) {
        if (equation >= row->equations) break;
        const ptrdiff_t at = 2 * equation * row->ring_pitch + i;
        const Pack upwind = pack_select(flux->mass > 0, pack_load(row->left_edges + at),
                                        pack_load(row->right_edges + at));
        store_less_viscous(row, equation, i, flux->mass * upwind);
    }
}

/* The grid speed. Adding minus zero costs nothing. */
#define AT_REST pack_of(-0.0)

/* Returns whether any face needs a safeguard. Each turn of the loop starts on the next pack's
 * speeds, so that their divisions overlap with this pack's flux. */
INLINE bool total_flux(const Sweep *sweep, int axis, Row faces, FluxKind kind, int dims)
{
    const Gas gas = sweep->flow->gas;
    const double floor = sweep->flow->damping_floor;
    const FaceRow row = face_row(sweep, axis, faces.first);
    Pack need = pack_of(0);
    LdeSpeeds early = {0};
    for (int i = -PACK; i < faces.count; i += PACK) {
        const LdeSpeeds speeds = early;
        const FaceStates next = face_states_load(&row, i + PACK, dims);
        if (i + PACK < faces.count)
            early = lde_speeds(&gas, &next.left, &next.right, next.area.size);
        if (i < 0) continue;
        const FaceStates face = face_states_load(&row, i, dims);
        need = pack_max(pack_where(pack_first(faces.count - i), face_need(&face, dims)), need);
        const Conserved flux =
            kind == FLUX_LDE
                ? lde_flux_at(&gas, &face.left, &face.right, &face.area, speeds, AT_REST, floor,
                              dims)
                : roe_flux(&gas, &face.left, &face.right, &face.area, AT_REST, floor, dims);
        store_total(&row, i, &flux, dims);
    }
    return pack_any(need > 0);
}

/* A face is counted with the cell on its high side, and so once on any split. A wall's flux is
 * replaced anyway. */
static bool is_counted(const Sweep *sweep, int axis, Index face)
{
    const BoundaryColumn **walls = sweep->walls[face_of(axis, -1)];
    if (face.at[axis] == 0 && walls) return !walls[wall_slot(sweep->piece, axis, face)];
    return face.at[axis] < sweep->piece->size.at[axis];
}

/* Finds the flux again where a face needs a safeguard. Being rare, the 3D form serves a flat grid
 * too, whose third components are zero. */
static void safeguard_fluxes(Sweep *sweep, int axis, Row faces)
{
    const Flow *flow = sweep->flow;
    const FaceRow row = face_row(sweep, axis, faces.first);
    for (int i = 0; i < faces.count; i += PACK) {
        FaceStates face = face_states_load(&row, i, 3);
        const Mask needed = pack_where(pack_first(faces.count - i), face_need(&face, 3)) > 0;
        if (!pack_any(needed)) continue;
        for (int place = 0; place < PACK; place++)
            sweep->fallback_faces +=
                needed[place] && is_counted(sweep, axis, index_moved(faces.first, 0, i + place));
        safeguard_edge(&face.left_cell, &face.left, 3);
        safeguard_edge(&face.right_cell, &face.right, 3);
        const Conserved roe = roe_flux(&flow->gas, &face.left, &face.right, &face.area, AT_REST,
                                       flow->damping_floor, 3);
        Conserved flux = roe;
        if (flow->scheme.flux == FLUX_LDE) {
            flux = lde_flux(&flow->gas, &face.left, &face.right, &face.area, AT_REST,
                            flow->damping_floor, 3);
            safeguard_contact(face.left_cell.density, face.right_cell.density, &roe, &flux, 3);
        }
        store_total(&row, i, &flux, 3);
    }
}

void sweep_total_flux(Sweep *sweep, int axis, Row faces)
{
    const Flow *flow = sweep->flow;
    const int dims = flow->mesh->dims;
    const bool is_unsafe = flow->scheme.flux == FLUX_LDE
                               ? FOR_DIMS(dims, total_flux, sweep, axis, faces, FLUX_LDE)
                               : FOR_DIMS(dims, total_flux, sweep, axis, faces, FLUX_ROE);
    if (is_unsafe) safeguard_fluxes(sweep, axis, faces);
}

/* The work that the viscous sweep found on a wall. Its interpolated velocity there is not quite
 * zero on a stretched grid, but a wall at rest does no work. */
static double false_wall_work(const Sweep *sweep, const BoundaryColumn *wall, const double *viscous)
{
    const ptrdiff_t stride = sweep->state->stride[wall->axis];
    const double outer = stencils_of(sweep->flow).midpoint;
    double work = 0;
    for (int d = 0; d < sweep->flow->mesh->dims; d++) {
        const double *u = field_at(sweep->state, STATE_VELOCITY + d, column_face(wall));
        work += ((0.5 + outer) * (u[-stride] + u[0]) - outer * (u[-2 * stride] + u[stride])) *
                viscous[(EQUATION_MOMENTUM + d) * sweep->pitch];
    }
    return work;
}

void sweep_wall_flux(Sweep *sweep, const BoundaryColumn *wall)
{
    const Index face = column_face(wall);
    const Vec3 area = metric_vector(&sweep->piece->metrics, metric_area(wall->axis), face);
    const double pressure = boundary_wall_pressure(sweep->flow, wall);
    const double *viscous = ring_at(&sweep->viscous[wall->axis], face);
    double *flux = ring_at(&sweep->flux[wall->axis], face);
    for (int equation = 0; equation < sweep->flow->equations; equation++)
        flux[equation * sweep->pitch] = -viscous[equation * sweep->pitch];
    for (int d = 0; d < 3; d++)
        flux[(EQUATION_MOMENTUM + d) * sweep->pitch] += pressure * area.at[d];
    flux[EQUATION_ENERGY * sweep->pitch] += false_wall_work(sweep, wall, viscous);
}
