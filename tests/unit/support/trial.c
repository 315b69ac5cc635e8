#include "support/trial.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/flow/residual/residual.h"
#include "burble/mesh/metrics.h"

static void read_case(SmallRun *run, const TrialPlan *plan)
{
    const bool has_grid = plan->grid.block_count > 0;
    char *text =
        memory_printf("%s\n%s\n", plan->text, has_grid ? "&grid file = 'made_by_the_test' /" : "");
    CaseInput input = {.path = "case.nml", .text = text, .overrides = plan->overrides};
    while (plan->overrides && plan->overrides[input.override_count])
        input.override_count++;
    const Log quiet = {0};
    Error error;
    run->grid = plan->grid;
    if (case_read(&run->settings, input, &quiet, &error) != STATUS_OK ||
        (!has_grid && grid_create(&run->grid, &run->settings, &quiet, &error) != STATUS_OK))
        fail_msg("%s", error.message);
    free(text);
}

static void append_diced(Split *split, Part part, Index size)
{
    for (int axis = 0; axis < 3; axis++) {
        if (size.at[axis] == 0 || box_size(part.cells, axis) <= size.at[axis]) continue;
        Part rest = part;
        rest.cells.lo.at[axis] = part.cells.hi.at[axis] = part.cells.lo.at[axis] + size.at[axis];
        append_diced(split, part, size);
        append_diced(split, rest, size);
        return;
    }
    part.rank = 0;
    APPEND(split->parts, split->part_count, part);
}

static Split split_on_one_rank(const Grid *grid, const TrialPlan *plan)
{
    Split shared = split_create(grid, plan->ranks > 0 ? plan->ranks : 1), split = {.ranks = 1};
    for (int part = 0; part < shared.part_count; part++)
        append_diced(&split, shared.parts[part], plan->part_size);
    split_release(&shared);
    return split;
}

/* By piece, with i running fastest. */
static void list_cells(Trial *trial)
{
    const Mesh *mesh = &trial->run->mesh;
    for (int p = 0; p < mesh->piece_count; p++) {
        const Piece *piece = &mesh->pieces[p];
        FOR_EACH_INDEX (index, box_of_size(piece->size)) {
            TrialCell cell = {p, index, mesh_cell_center(mesh, piece, index),
                              .volume = piece_cell_volume(piece, index)};
            for (int axis = 0; axis < mesh->dims; axis++)
                cell.area =
                    fmax(cell.area, *field_at(&piece->metrics, metric_area(axis) + 3, index));
            APPEND(trial->cells, trial->count, cell);
        }
    }
}

Trial trial_create(TrialPlan plan)
{
    SmallRun *run = NEW(SmallRun, 1);
    read_case(run, &plan);
    run->split = split_on_one_rank(&run->grid, &plan);
    run->comm = comm_alone();
    Error error;
    if (mesh_create(&run->mesh, &run->grid, &run->split, run->comm, &error) != STATUS_OK)
        fail_msg("%s", error.message);
    if (mesh_complete(&run->mesh, &run->settings, &error) != STATUS_OK)
        fail_msg("%s", error.message);
    run->flow = flow_create(&run->mesh, &run->settings);
    Trial trial = {.run = run};
    list_cells(&trial);
    if (plan.formula) {
        for (int n = 0; n < trial.count; n++)
            trial.cells[n].fluid = plan.formula(trial.cells[n].center);
        trial_write(&trial);
    }
    trial_read(&trial, false);
    return trial;
}

void trial_release(Trial *trial)
{
    small_run_release(trial->run);
    free(trial->cells);
}

static int place_of(const Flow *flow, Quantity unknown)
{
    const bool follows_nu_tilde = unknown >= QUANTITY_SCALAR && flow->turbulence.model == MODEL_SST;
    return (int)unknown + follows_nu_tilde;
}

/* Null if the flow does not solve for it. */
static double *stored_unknown(const Trial *trial, const TrialCell *cell, Quantity unknown)
{
    const Grid *grid = &trial->run->grid;
    const bool is_across_span = grid->flat && (int)unknown == QUANTITY_VELOCITY_X + grid->span_axis;
    if (is_across_span) return NULL;
    const CellArray array = flow_unknown(trial->run->flow, unknown);
    return field_at(&array.fields[cell->piece], array.variable, cell->in_piece);
}

void trial_write(const Trial *trial)
{
    for (const TrialCell *cell = trial->cells; cell < trial->cells + trial->count; cell++) {
        for (Quantity unknown = QUANTITY_DENSITY; flow_has(trial->run->flow, unknown); unknown++) {
            double *stored = stored_unknown(trial, cell, unknown);
            if (stored) *stored = cell->fluid.at[place_of(trial->run->flow, unknown)];
        }
    }
    flow_refresh(trial->run->flow);
}

static void keep_row(void *context, const ResidualRow *row)
{
    const Trial *trial = context;
    const Flow *flow = trial->run->flow;
    const Piece *pieces = flow->mesh->pieces;
    TrialCell *cells = trial->cells + box_offset(box_of_size(pieces[row->piece].size), row->first);
    for (int piece = 0; piece < row->piece; piece++)
        cells += box_count(pieces[piece].cells);
    for (int equation = 0; equation < flow->equations; equation++) {
        if (!equation_is_solved(equation, flow->mesh->dims)) continue;
        const Quantity unknown = flow_quantity_of(flow, equation);
        for (int i = 0; i < pieces[row->piece].size.i; i++)
            cells[i].residual[place_of(flow, unknown)] = row->values[equation * row->pitch + i];
    }
}

void trial_read(Trial *trial, bool first_order)
{
    for (TrialCell *cell = trial->cells; cell < trial->cells + trial->count; cell++) {
        cell->fluid = (Fluid){0};
        for (Quantity unknown = QUANTITY_DENSITY; flow_has(trial->run->flow, unknown); unknown++) {
            const double *stored = stored_unknown(trial, cell, unknown);
            cell->fluid.at[place_of(trial->run->flow, unknown)] = stored ? *stored : 0;
        }
    }
    Residual *residual = residual_create(trial->run->flow);
    trial->fallback_faces = residual_evaluate(
        residual,
        (ResidualRequest){.fallback_level = first_order ? FALLBACK_FIRST_ORDER : FALLBACK_NONE,
                          .consume = keep_row,
                          .context = trial});
    residual_release(residual);
}

StepReport trial_march(Trial *trial)
{
    March *march = march_create(trial->run->flow, &trial->run->settings);
    StepReport report = {0};
    Error error;
    while (!march_is_finished(march)) {
        if (march_step(march, &report, &error) != STATUS_OK) fail_msg("%s", error.message);
        assert_int_equal(report.retries, 0);
    }
    march_release(march);
    trial_read(trial, false);
    return report;
}

const TrialCell *trial_cell_at(const Trial *trial, Vec3 center)
{
    for (const TrialCell *cell = trial->cells; cell < trial->cells + trial->count; cell++) {
        const Vec3 gap = vec3_sub(cell->center, center);
        if (vec3_dot(gap, gap) < 1e-22) return cell;
    }
    fail_msg("no cell has its centre at (%g, %g, %g)", center.x, center.y, center.z);
    abort();
}

double trial_sample(const Trial *trial, const TrialCell *cell, Quantity quantity)
{
    const Piece *piece = &trial->run->mesh.pieces[cell->piece];
    double *values = NEW(double, box_count(piece->cells));
    flow_sample(trial->run->flow, cell->piece, quantity, values);
    const double value =
        values[box_offset(piece->cells, transform_index(&piece->to_block, cell->in_piece))];
    free(values);
    return value;
}

double trial_flux_scale(const Trial *trial, const TrialCell *cell, int equation)
{
    const FlowSettings *flow = &trial->run->settings.flow;
    const double sound = 1 / flow->mach;
    const double carried[FLUID_VALUES] = {1,
                                          sound,
                                          sound,
                                          sound,
                                          sound * sound / (flow->gamma - 1),
                                          fabs(cell->fluid.nu_tilde) + 1 / fmax(flow->reynolds, 1),
                                          cell->fluid.k + 1e-6,
                                          cell->fluid.omega + 1e-6};
    return cell->area * sound * carried[equation];
}

double trial_residual_difference(const Trial *trial, const Trial *reference, Vec3 (*turn)(Vec3))
{
    double largest = 0;
    for (const TrialCell *cell = trial->cells; cell < trial->cells + trial->count; cell++) {
        const TrialCell *other = trial_cell_at(reference, turn ? turn(cell->center) : cell->center);
        Fluid residual;
        memcpy(residual.at, cell->residual, sizeof residual.at);
        if (turn) residual.velocity = turn(residual.velocity);
        for (int e = 0; e < FLUID_VALUES; e++)
            largest = worse(largest, (residual.at[e] - other->residual[e]) /
                                         trial_flux_scale(trial, cell, e));
    }
    return largest;
}

Fluid trial_waves(Vec3 at)
{
    const Vec3 a = vec3_scale(2 * M_PI, at);
    return (Fluid){.density = 1 + 0.1 * sin(a.x + a.y - a.z),
                   .velocity = vec3(0.8 + 0.3 * sin(a.y + 1) * cos(a.z) + 0.1 * cos(a.x),
                                    0.1 + 0.2 * cos(a.x - a.z + 2) + 0.1 * sin(a.y),
                                    -0.2 + 0.2 * sin(a.x + a.y + a.z)),
                   .pressure = HALF_MACH_PRESSURE * (1 + 0.08 * cos(a.x - a.y + a.z + 0.5)),
                   .nu_tilde = 0.01 * (1 + 0.7 * sin(a.x - a.y) * cos(a.z + 1)),
                   .k = 0.02 * (1 + 0.7 * sin(a.x - a.y) * cos(a.z + 1)),
                   .omega = 3 + 2 * cos(a.x + 2) * sin(a.y + a.z)};
}
