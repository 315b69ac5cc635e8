#include "burble/flow/sweep.h"

#include "burble/flow/boundary.h"
#include "burble/flow/gradient.h"
#include "burble/mesh/metrics.h"
#include "burble/physics/lde.h"
#include "burble/physics/roe.h"
#include "burble/physics/safeguard.h"
#include "burble/physics/weno.h"

/* One unknown of a row of cells, and where its edge values go. */
typedef struct {
    const double *cells;
    ptrdiff_t stride;
    double *low, *high;
    int count;
} EdgeRow;

/* WENO's epsilon suits variables of order one. For others, `least_scale` is positive, and epsilon
 * is taken relative to the cell's own value but to no less than that. */
INLINE void reconstruct_weno(EdgeRow row, double epsilon, double least_scale)
{
    for (int i = 0; i < row.count; i += PACK) {
        Pack cell[5];
        UNROLL
        for (int n = 0; n < 5; n++)
            cell[n] = pack_load(row.cells + (n - 2) * row.stride + i);
        const Pack scale =
            least_scale > 0 ? pack_square(cell[2]) + least_scale * least_scale : pack_of(1);
        const Edges edges = weno_edges(cell, epsilon * scale);
        pack_store(row.low + i, edges.low);
        pack_store(row.high + i, edges.high);
    }
}

static void reconstruct_constant(EdgeRow row)
{
    for (int i = 0; i < row.count; i += PACK) {
        const Pack cell = pack_load(row.cells + i);
        pack_store(row.low + i, cell);
        pack_store(row.high + i, cell);
    }
}

void sweep_reconstruct(Sweep *sweep, int axis, Row cells)
{
    const Flow *flow = sweep->flow;
    double *edges = ring_at(&sweep->edges[axis], cells.first);
    for (int equation = 0; equation < flow->equations; equation++) {
        if (!equation_is_solved(equation, flow->mesh->dims)) continue;
        const EdgeRow row = {field_at(sweep->state, state_unknown(equation), cells.first),
                             sweep->state->stride[axis], edges + 2 * equation * sweep->pitch,
                             edges + (2 * equation + 1) * sweep->pitch, cells.count};
        const bool is_turbulence = equation >= EQUATION_TURBULENCE;
        if (sweep->request.first_order || (is_turbulence && flow->scheme.turbulence_order == 1))
            reconstruct_constant(row);
        else if (is_turbulence)
            reconstruct_weno(row, flow->scheme.weno_epsilon, flow->gas.viscosity);
        else
            reconstruct_weno(row, flow->scheme.weno_epsilon, 0);
    }
}

/* Where the two sides of a row of faces are found. */
typedef struct {
    const double *left_edges, *right_edges, *left_cells, *right_cells, *areas;
    ptrdiff_t edge_pitch, cell_pitch;
} FaceSides;

static FaceSides face_sides(const Sweep *sweep, int axis, Index face)
{
    const Index behind = index_moved(face, axis, -1);
    return (FaceSides){.left_edges = ring_at(&sweep->edges[axis], behind) + sweep->pitch,
                       .right_edges = ring_at(&sweep->edges[axis], face),
                       .left_cells = field_at(sweep->state, 0, behind),
                       .right_cells = field_at(sweep->state, 0, face),
                       .areas = field_at(&sweep->piece->metrics, metric_area(axis), face),
                       .edge_pitch = 2 * sweep->pitch,
                       .cell_pitch = sweep->state->pitch};
}

/* A pack of faces. */
typedef struct {
    Primitive left, right, left_cell, right_cell;
    Area area;
} FaceStates;

INLINE FaceStates face_states_load(const FaceSides *sides, int i, int dims)
{
    FaceStates face = {.left = primitive_load(sides->left_edges + i, sides->edge_pitch, dims),
                       .right = primitive_load(sides->right_edges + i, sides->edge_pitch, dims),
                       .left_cell = primitive_load(sides->left_cells + i, sides->cell_pitch, dims),
                       .right_cell =
                           primitive_load(sides->right_cells + i, sides->cell_pitch, dims),
                       .area.size = pack_load(sides->areas + 3 * sides->cell_pitch + i)};
    UNROLL
    for (int d = 0; d < dims; d++)
        face.area.vector[d] = pack_load(sides->areas + d * sides->cell_pitch + i);
    return face;
}

INLINE Pack face_need(const FaceStates *face, int dims)
{
    return pack_max(safeguard_need(&face->left_cell, &face->left, face->right_cell.density, dims),
                    safeguard_need(&face->right_cell, &face->right, face->left_cell.density, dims));
}

INLINE Conserved face_flux(const Gas *gas, const FaceStates *face, double damping_floor,
                           FluxKind kind, int dims)
{
    const Pack at_rest = pack_of(-0.0); /* adding minus zero costs nothing */
    return kind == FLUX_LDE
               ? lde_flux(gas, &face->left, &face->right, &face->area, at_rest, damping_floor, dims)
               : roe_flux(gas, &face->left, &face->right, &face->area, at_rest, damping_floor,
                          dims);
}

/* Returns whether any face needs a safeguard. */
INLINE bool fluid_flux(const Sweep *sweep, int axis, Row faces, FluxKind kind, int dims)
{
    const Gas gas = sweep->flow->gas;
    const double damping_floor = sweep->flow->damping_floor;
    const FaceSides sides = face_sides(sweep, axis, faces.first);
    const ptrdiff_t pitch = sweep->pitch;
    double *out = ring_at(&sweep->flux[axis], faces.first);
    Pack need = pack_of(0);
    for (int i = 0; i < faces.count; i += PACK) {
        const FaceStates face = face_states_load(&sides, i, dims);
        need = pack_max(pack_where(pack_first(faces.count - i), face_need(&face, dims)), need);
        const Conserved flux = face_flux(&gas, &face, damping_floor, kind, dims);
        conserved_store(out + i, pitch, &flux, dims);
    }
    return pack_any(need > 0);
}

/* Finds those faces' fluxes again. Being rare, this serves 2D too, whose third components are zero.
 */
static void safeguard_fluxes(Sweep *sweep, int axis, Row faces)
{
    const Flow *flow = sweep->flow;
    const FaceSides sides = face_sides(sweep, axis, faces.first);
    double *out = ring_at(&sweep->flux[axis], faces.first);
    for (int i = 0; i < faces.count; i += PACK) {
        FaceStates face = face_states_load(&sides, i, 3);
        const Mask needed = pack_where(pack_first(faces.count - i), face_need(&face, 3)) > 0;
        if (!pack_any(needed)) continue;
        sweep->fallback_faces += (int64_t)pack_sum(pack_where(needed, pack_of(1)));
        safeguard_edge(&face.left_cell, &face.left, 3);
        safeguard_edge(&face.right_cell, &face.right, 3);
        const Conserved roe = face_flux(&flow->gas, &face, flow->damping_floor, FLUX_ROE, 3);
        Conserved flux = roe;
        if (flow->scheme.flux == FLUX_LDE) {
            flux = face_flux(&flow->gas, &face, flow->damping_floor, FLUX_LDE, 3);
            safeguard_contact(face.left_cell.density, face.right_cell.density, &roe, &flux, 3);
        }
        conserved_store(out + i, sweep->pitch, &flux, 3);
    }
}

/* The mass flux carries the upwind value, so a uniform unknown stays uniform. */
static void turbulence_flux(const Sweep *sweep, int axis, Row faces, int equation)
{
    const FaceSides sides = face_sides(sweep, axis, faces.first);
    const double *left = sides.left_edges + equation * sides.edge_pitch;
    const double *right = sides.right_edges + equation * sides.edge_pitch;
    double *mass_flux = ring_at(&sweep->flux[axis], faces.first),
           *out = mass_flux + equation * sweep->pitch;
    for (int i = 0; i < faces.count; i += PACK) {
        const Pack mass = pack_load(mass_flux + i);
        pack_store(out + i,
                   mass * pack_select(mass > 0, pack_load(left + i), pack_load(right + i)));
    }
}

/* (-R_behind + 26 R - R_ahead) / 24 makes the difference of two faces' fluxes fourth order. */
static void subtract_viscous_flux(const Sweep *sweep, int axis, Row faces)
{
    const Ring *viscous = &sweep->viscous[axis];
    const double *behind = ring_at(viscous, index_moved(faces.first, axis, -1));
    const double *own = ring_at(viscous, faces.first);
    const double *ahead = ring_at(viscous, index_moved(faces.first, axis, 1));
    const double *weights =
        field_at(sweep->gradient_metrics, gradient_face_weight(axis), faces.first);
    double *flux = ring_at(&sweep->flux[axis], faces.first);
    for (int equation = EQUATION_MOMENTUM; equation < sweep->flow->equations; equation++) {
        if (!equation_is_solved(equation, sweep->flow->mesh->dims)) continue;
        const ptrdiff_t start = equation * sweep->pitch;
        for (int i = 0; i < faces.count; i += PACK) {
            const ptrdiff_t at = start + i;
            const Pack middle = pack_load(own + at);
            const Pack curvature = pack_load(behind + at) + pack_load(ahead + at) - 2 * middle;
            pack_store(flux + at,
                       pack_load(flux + at) - middle + pack_load(weights + i) * curvature);
        }
    }
}

void sweep_total_flux(Sweep *sweep, int axis, Row faces)
{
    const Flow *flow = sweep->flow;
    const int dims = flow->mesh->dims;
    if (flow->scheme.flux == FLUX_LDE ? FOR_DIMS(dims, fluid_flux, sweep, axis, faces, FLUX_LDE)
                                      : FOR_DIMS(dims, fluid_flux, sweep, axis, faces, FLUX_ROE))
        safeguard_fluxes(sweep, axis, faces);
    for (int equation = EQUATION_TURBULENCE; equation < flow->equations; equation++)
        turbulence_flux(sweep, axis, faces, equation);
    if (flow_is_viscous(flow)) subtract_viscous_flux(sweep, axis, faces);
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
