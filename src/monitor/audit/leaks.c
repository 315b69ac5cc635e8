/* Nothing may cross a wall or a plane of symmetry. */
#include "burble/monitor/audit/audit.h"

#include "burble/base/memory.h"
#include "burble/mesh/metrics.h"
#include "burble/monitor/worst.h"

#define MAX_LEAK 1e-3     /* of the flow through the domain */
#define MAX_CROSSING 1e-3 /* the sine of the stream's angle to a plane of symmetry */

/* The sizes are summed, since what leaves by one face may come back by another. */
bool leaks_check_flows(const Watch *watch, const BoundaryFlows *flows, const Log *log)
{
    enum { LEAKED, PASSED };
    double sums[] = {[LEAKED] = 0, [PASSED] = 0};
    Worst worst = worst_none();
    for (const FaceFlow *face = flows->faces; face < flows->faces + flows->count; face++) {
        const double mass = fabs(face->out.at[EQUATION_MASS]);
        sums[face->is_open ? PASSED : LEAKED] += mass;
        if (!face->is_open) worst_note(&worst, worst_on(face->column, mass));
    }
    comm_sum(watch->mesh->comm, sums, COUNT_OF(sums));
    const double through = sums[PASSED] > 0 ? 0.5 * sums[PASSED] : watch->settings->reference.area;
    const double still = 1e-9 * watch->settings->reference.area; /* so that rounding is no leak */
    if (sums[LEAKED] <= MAX_LEAK * through + still) return false;
    const Finding found = worst_find(watch->mesh, worst);
    log_flow_warning(log, "leak",
                     "%.2g %% of the mass flow crosses a wall or a plane of symmetry, most of all "
                     "on %s; a 'symmetry' face that is not plane should be a 'slip' wall",
                     100 * sums[LEAKED] / through, found.place);
    return true;
}

/* In a duct or a box, the angles do not say where the flow goes. */
static bool has_free_stream(const Grid *grid)
{
    for (const Patch *patch = grid->patches; patch < grid->patches + grid->patch_count; patch++)
        if (patch->kind == BOUNDARY_FARFIELD || patch->kind == BOUNDARY_FREESTREAM) return true;
    return false;
}

/* A face on an axis has no normal. */
static bool is_collapsed(const Mesh *mesh, const BoundaryColumn *column)
{
    const Piece *piece = &mesh->pieces[column->piece];
    const Vec3 area =
        metric_vector(&piece->metrics, metric_area(column->axis), column_face(column));
    return vec3_norm(area) * column->distance[0] < 1e-3 * piece_cell_volume(piece, column->inside);
}

void leaks_check_stream(const Watch *watch)
{
    const Mesh *mesh = watch->mesh;
    if (!has_free_stream(mesh->grid)) return;
    const Vec3 stream = flow_freestream_velocity(watch->flow);
    Worst worst = worst_none();
    for (size_t c = 0; c < mesh->ghosts->column_count; c++) {
        const BoundaryColumn *column = &mesh->ghosts->columns[c];
        if (mesh->grid->patches[column->patch].kind == BOUNDARY_SYMMETRY &&
            column_is_own(column, mesh) && !is_collapsed(mesh, column))
            worst_note(&worst, worst_on(column, fabs(vec3_dot(stream, column->normal))));
    }
    const Finding found = worst_find(mesh, worst);
    if (found.value > MAX_CROSSING)
        log_warning(watch->log,
                    "the free stream crosses a plane of symmetry at %.3g degrees, on %s, so the "
                    "plane acts as a wall; see to flow.up_axis, flow.alpha and flow.beta, or make "
                    "it a 'slip' wall",
                    asin(fmin(found.value, 1)) * 180 / M_PI, found.place);
}
