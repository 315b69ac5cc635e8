/* A model, a source, a boundary and a monitor that src/ knows nothing of, in whole runs.
 *
 * The model carries four dyes in a uniform stream along x, each with its own diffusivity D:
 *
 *     dc/dt + dc/dx = D d2c/dy2 + the model's production + the source's feed - its decay c
 *
 * The exact answers are polynomials for which the scheme has no error. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#include "burble/base/memory.h"
#include "burble/flow/boundary/boundary.h"
#include "burble/flow/source/source.h"
#include "burble/flow/turbulence/model.h"
#include "burble/mesh/metrics.h"
#include "support/scratch.h"
#include "support/whole_run.h"

enum { DYES = 4 };

/* The stream's pressure rises at this rate, so that the fluid too needs its sub-iterations. */
#define HEATING 0.1

typedef struct {
    double diffusivity, on_wall;
    double production;              /* the model's */
    double feed, decay;             /* the source's; only a steady run has the decay */
    double level, slope, curvature; /* at time 0, c = level + slope x + curvature y^2 */
} Dye;

static const Dye dyes[DYES] = {{0.02, 1, 0.5, 0.25, 0, -1, 0.5, 2},
                               {0.03, 0, 0.25, 1, 2000, 2, 0.25, 1},
                               {0.05, 3, 1, 0.5, 0, 3, -0.5, 0.5},
                               {0.07, 0, -2, 0.125, 500, 4, 0.75, -1}};

static double growth(const Dye *dye)
{
    return -dye->slope + 2 * dye->diffusivity * dye->curvature + dye->production + dye->feed;
}

static double exact_in_stream(const Dye *dye, Vec3 at, double time)
{
    return dye->level + dye->slope * at.x + dye->curvature * at.y * at.y + growth(dye) * time;
}

static Real *dye_at(const Flow *flow, int n, int piece, Index cell)
{
    return field_at(&flow->state[piece], state_unknown(EQUATION_SCALAR + n), cell);
}

static Vec3 center_of(const Flow *flow, int piece, Index cell)
{
    return mesh_cell_center(flow->mesh, &flow->mesh->pieces[piece], cell);
}

/* The model. Its lagged array is the size of the last dye's gradient. */

static void set_stream(Flow *flow)
{
    for (int n = 0; n < DYES; n++)
        flow->freestream[EQUATION_SCALAR + n] = flow->scalars[n].scale = 1;
}

static void start(const Flow *flow, const Case *settings, int piece, Index cell)
{
    (void)settings;
    for (int n = 0; n < DYES; n++)
        *dye_at(flow, n, piece, cell) = exact_in_stream(&dyes[n], center_of(flow, piece, cell), 0);
}

static ModelOnWall on_wall(double viscosity, double density, double distance)
{
    (void)viscosity, (void)distance;
    ModelOnWall wall;
    for (int n = 0; n < DYES; n++) {
        wall.values[n] = dyes[n].on_wall;
        wall.diffusivities[n] = density * dyes[n].diffusivity;
    }
    return wall;
}

static void derive_row(const Flow *flow, int piece, Index first)
{
    const Field *state = &flow->state[piece];
    for (Index cell = first; cell.i < flow->mesh->pieces[piece].size.i; cell.i += PACK)
        for (int n = 0; n < DYES; n++)
            pack_store(field_at(state, state_diffusivity(EQUATION_SCALAR + n), cell),
                       dyes[n].diffusivity * pack_load(field_at(state, STATE_DENSITY, cell)));
}

static void assess(const ModelRow *row, ModelTerms *terms)
{
    const int dims = row->flow->mesh->dims;
    const Field *metrics = &row->flow->gradient_metrics[row->piece];
    const Real *matrices = field_at(metrics, GRADIENT_CELL_MATRIX, row->cells.first);
    for (int i = 0; i < row->cells.count; i += PACK, terms++) {
        const IndexGradients matrix = index_gradients_load(matrices + i, metrics->pitch, dims);
        Pack gradient[3] = {0};
        model_gradient(row, &matrix, EQUATION_SCALAR + DYES - 1, i, gradient,
                       (Coupling){dims, false});
        terms->own[0] = pack_sqrt(pack_dot(gradient, gradient, dims));
    }
}

static void leave_closure(const ModelRow *row, const ModelTerms *terms)
{
    Real *lagged = field_at(&row->flow->closure[row->piece], CLOSURE_LAGGED, row->cells.first);
    for (int i = 0; i < row->cells.count; i += PACK, terms++)
        pack_store(lagged + i, terms->own[0]);
}

static Pack mass_at(const Flow *flow, int piece, Index cell)
{
    return pack_load(field_at(&flow->state[piece], STATE_DENSITY, cell)) *
           pack_load(field_at(&flow->mesh->pieces[piece].metrics, METRIC_VOLUME, cell));
}

static void produce(const Sweep *sweep, Row cells, const ModelTerms *terms)
{
    (void)terms;
    for (int i = 0; i < cells.count; i += PACK) {
        const Pack mass = mass_at(sweep->flow, sweep->piece_index, index_moved(cells.first, 0, i));
        for (int n = 0; n < DYES; n++) {
            Real *net = ring_at(&sweep->net, cells.first) + (EQUATION_SCALAR + n) * sweep->pitch;
            pack_store(net + i, pack_load(net + i) - dyes[n].production * mass);
        }
    }
}

static const Model dye_model = {
    .cgns_name = "UserDefined",
    .scalar_count = DYES,
    .scalars = {{"Red", SIGN_ANY, 0, DIFFUSION_AS_VISCOUS, .wall = WALL_FIXED_VALUE},
                {"Green", SIGN_POSITIVE, 1e-9, DIFFUSION_TWO_POINT, .wall = WALL_ZERO_GRADIENT},
                {"Blue", SIGN_NOT_NEGATIVE, 1e-9, DIFFUSION_TWO_POINT, .wall = WALL_FIXED_VALUE},
                {"Yellow", SIGN_ANY, 0, DIFFUSION_AS_VISCOUS, .wall = WALL_ZERO_GRADIENT}},
    .lagged = {"YellowSteepness"},
    .set_stream = set_stream,
    .start = start,
    .on_wall = on_wall,
    .derive_row = derive_row,
    .assess = assess,
    .leave_closure = leave_closure,
    .subtract_sources = produce};

/* The source and the boundary each have a valve, which is shut when it is created. A test opens it
 * in the first job only, so the second has nothing but the checkpoint to go by. */

typedef struct {
    double opening;
    bool is_steady;
} Valve;

static void *create_valve(const Flow *flow, const Case *settings)
{
    (void)flow;
    Valve *valve = NEW(Valve, 1);
    valve->is_steady = settings->time.method == METHOD_STEADY;
    return valve;
}

static void register_feed(void *own, SavedState *state)
{
    saved_state_add_scalar(state, "feed_opening", &((Valve *)own)->opening);
}

static void register_inlet(void *own, SavedState *state)
{
    saved_state_add_scalar(state, "inlet_opening", &((Valve *)own)->opening);
}

static bool always(const Case *settings)
{
    (void)settings;
    return true;
}

static Pack decay_rate(const void *own, const Flow *flow, int piece, Index cell, int equation)
{
    (void)flow, (void)piece, (void)cell;
    const bool decays = equation >= EQUATION_SCALAR && ((const Valve *)own)->is_steady;
    return pack_of(decays ? dyes[equation - EQUATION_SCALAR].decay : 0);
}

static void feed(const void *own, const SourceRow *row)
{
    const double heat =
        ((const Valve *)own)->is_steady ? 0 : HEATING * row->flow->gas.energy_factor;
    for (int i = 0; i < row->count; i += PACK) {
        const Index cell = index_moved(row->first, 0, i);
        Real *energy = row->net + EQUATION_ENERGY * row->pitch + i;
        pack_store(energy, pack_load(energy) - heat * mass_at(row->flow, row->piece, cell));
        for (int n = 0; n < DYES; n++) {
            const Pack rate = ((const Valve *)own)->opening * dyes[n].feed -
                              decay_rate(own, row->flow, row->piece, cell, EQUATION_SCALAR + n) *
                                  pack_load(dye_at(row->flow, n, row->piece, cell));
            Real *net = row->net + (EQUATION_SCALAR + n) * row->pitch + i;
            pack_store(net, pack_load(net) - rate * mass_at(row->flow, row->piece, cell));
        }
    }
}

static const Source feed_source = {
    .is_in = always,
    .hooks = {.create = create_valve, .release = free, .register_state = register_feed},
    .subtract = feed,
    .diagonal = decay_rate};

/* The cells are all of one size. */
static void fill_exactly(const BoundaryFace *face)
{
    const Flow *flow = face->flow;
    const BoundaryColumn *column = face->column;
    const double time = ((const Valve *)face->own)->opening * face->time;
    for (int layer = face->first_layer; layer < face->end_layer; layer++) {
        const Vec3 at = vec3_add_scaled(boundary_position(flow, column),
                                        (2 * layer + 1) * column->distance[0], column->normal);
        BoundaryState state = boundary_freestream(flow);
        state.pressure += HEATING * time;
        for (int n = 0; n < DYES; n++)
            state.scalars[n] = exact_in_stream(&dyes[n], mesh_to_user(flow->mesh, at), time);
        const CellState ghost = boundary_ghost(flow, column, &state);
        cell_state_write(&flow->state[column->piece], column_ghost(column, layer), &ghost);
    }
}

static const BoundaryCondition exact_boundary = {
    PASSAGE_OPEN, .varies_in_time = true,
    .hooks = {.create = create_valve, .release = free, .register_state = register_inlet},
    .fill = fill_exactly};

/* The monitor: the amount of each dye, added up over the steps. */

typedef struct {
    const Watch *watch;
    double totals[DYES];
} Inventory;

static Status create_inventory(MonitorNeeds *needs, Watch *watch, void *context, Error *error)
{
    (void)error;
    Inventory *inventory = *(Inventory **)context = NEW(Inventory, 1);
    inventory->watch = watch;
    *needs = (MonitorNeeds){inventory, DYES};
    return STATUS_OK;
}

static void sample(void *self, const MonitorStep *step, double *sums)
{
    (void)step;
    const Watch *watch = ((const Inventory *)self)->watch;
    for (int n = 0; n < DYES; n++) {
        const CellArray dye = flow_unknown(watch->flow, QUANTITY_SCALAR + n);
        for (int p = 0; p < watch->mesh->piece_count; p++)
            FOR_EACH_INDEX (cell, box_of_size(watch->mesh->pieces[p].size))
                sums[n] += *field_at(&dye.fields[p], dye.variable, cell) *
                           piece_cell_volume(&watch->mesh->pieces[p], cell);
    }
}

static void record(void *self, const MonitorStep *step, const double *sums)
{
    for (int n = 0; n < DYES && !step->is_start; n++)
        ((Inventory *)self)->totals[n] += sums[n];
}

static void register_inventory(void *self, SavedState *state)
{
    for (int n = 0; n < DYES; n++)
        saved_state_add_scalar(state, dye_model.scalars[n].name, &((Inventory *)self)->totals[n]);
}

/* The tests. */

typedef struct {
    Inventory *inventory;
    MonitorType type;
    const MonitorType *monitors[2];
    Parts parts;
} Kit;

static void kit_fill(Kit *kit)
{
    kit->type = (MonitorType){.context = (void *)&kit->inventory,
                              .create = create_inventory,
                              .sample = sample,
                              .record = record,
                              .register_state = register_inventory};
    kit->monitors[0] = &kit->type;
    kit->monitors[1] = NULL;
    kit->parts = (Parts){{&dye_model, &feed_source, &exact_boundary, "freestream"}, kit->monitors};
}

static WholeRun *start_with_open_valves(const char *text, const Kit *kit)
{
    WholeRun *run = whole_run_start(text, kit->parts);
    const PlugIns *parts = &run->simulation.flow->plug_ins;
    for (const PlugIn *part = parts->list; part < parts->list + parts->count; part++)
        if (part->hooks->create == create_valve) ((Valve *)part->own)->opening = 1;
    return run;
}

static WholeRun *run_in_two_jobs(const char *text, const Kit *kit, int first, int second)
{
    WholeRun *run = start_with_open_valves(text, kit);
    whole_run_step(run, first);
    whole_run_save(run);
    whole_run_release(run);
    run = whole_run_resume(text, kit->parts);
    whole_run_step(run, second);
    return run;
}

static void expect_near(const char *what, double value, double exact)
{
    if (!(fabs(value - exact) <= 1e-9)) fail_msg("%s is %.15g, not %.15g", what, value, exact);
}

#define STREAM(nodes, method)                                                                      \
    "&flow mach = 0.5, reynolds = 50 /\n"                                                          \
    "&grid kind = 'box', size = 2, 1, 1, nodes = " nodes " /\n"                                    \
    "&boundary face = 'imin', kind = 'freestream' /\n"                                             \
    "&boundary face = 'imax', kind = 'freestream' /\n"                                             \
    "&boundary face = 'jmin', kind = 'symmetry' /\n"                                               \
    "&boundary face = 'jmax', kind = 'freestream' /\n"                                             \
    "&time method = '" method                                                                      \
    "', dt = 0.125, steps = 8, residual_drop = 12, subiterations = 200 /\n"

/* After eight steps, at time 1. The mean of y^2 over the centres of five cells is 0.33. */
static void expect_exact_stream(const char *text)
{
    Kit kit;
    kit_fill(&kit);
    WholeRun *run = run_in_two_jobs(text, &kit, 3, 5);
    const Flow *flow = run->simulation.flow;
    FOR_EACH_INDEX (cell, box_of_size(flow->mesh->pieces[0].size)) {
        const Vec3 at = center_of(flow, 0, cell);
        for (int n = 0; n < DYES; n++)
            expect_near(quantity_name(flow, QUANTITY_SCALAR + n), *dye_at(flow, n, 0, cell),
                        exact_in_stream(&dyes[n], at, 1));
        expect_near("the lagged array", *field_at(&flow->closure[0], CLOSURE_LAGGED, cell),
                    hypot(dyes[DYES - 1].slope, 2 * dyes[DYES - 1].curvature * at.y));
    }
    for (const Dye *dye = dyes; dye < dyes + DYES; dye++) {
        const double mean = dye->level + dye->slope + 0.33 * dye->curvature;
        expect_near("the inventory", kit.inventory->totals[dye - dyes],
                    2 * (8 * mean + 4.5 * growth(dye)));
    }
    whole_run_release(run);
}

static void the_dyes_are_exact_in_a_stream(void **state)
{
    (void)state;
    expect_exact_stream(STREAM("12, 6", "explicit"));
    expect_exact_stream(STREAM("12, 6, 4", "explicit"));
    expect_exact_stream(STREAM("12, 6", "dual"));
    expect_exact_stream(STREAM("12, 6, 4", "dual"));
}

/* Dual time also saves each dye's previous level. */
static void dual_time_resumes_to_the_bit(void **state)
{
    (void)state;
    Kit kit;
    kit_fill(&kit);
    WholeRun *whole = start_with_open_valves(STREAM("12, 6", "dual"), &kit);
    whole_run_step(whole, 8);
    WholeRun *parted = run_in_two_jobs(STREAM("12, 6", "dual"), &kit, 3, 5);
    for (int n = 0; n < DYES; n++)
        FOR_EACH_INDEX (cell, box_of_size(whole->simulation.mesh.pieces[0].size))
            assert_true(*dye_at(whole->simulation.flow, n, 0, cell) ==
                        *dye_at(parted->simulation.flow, n, 0, cell));
    whole_run_release(whole);
    whole_run_release(parted);
}

static void start_at_rest(const Flow *flow, const Case *settings, int piece, Index cell)
{
    (void)settings;
    for (int d = 0; d < 3; d++)
        *field_at(&flow->state[piece], STATE_VELOCITY + d, cell) = 0;
}

/* A dye that the walls hold has a parabola, which differences of second order lift by a quarter of
 * the cell's height squared. In the others the decay, which is far too stiff for an operator
 * without the source's diagonal, balances the supply. */
static void the_dyes_settle_between_walls(void **state)
{
    (void)state;
    static const char gap[] = "&flow mach = 0.5, reynolds = 50 /\n"
                              "&grid kind = 'box', size = 4, 1, nodes = 5, 11 /\n"
                              "&boundary face = 'jmin', kind = 'wall' /\n"
                              "&boundary face = 'jmax', kind = 'wall' /\n"
                              "&scheme viscous_order = 2 /\n";
    Model model = dye_model;
    model.start = start_at_rest;
    Kit kit;
    kit_fill(&kit);
    kit.parts.flow.model = &model;
    WholeRun *run = run_in_two_jobs(gap, &kit, 2, 200);
    const Flow *flow = run->simulation.flow;
    for (int n = 0; n < DYES; n++) {
        const Dye *dye = &dyes[n];
        const double supply = dye->production + dye->feed;
        FOR_EACH_INDEX (cell, box_of_size(flow->mesh->pieces[0].size)) {
            const double y = center_of(flow, 0, cell).y;
            const double rise = supply / (2 * dye->diffusivity) * (y * (1 - y) + 0.1 * 0.1 / 4);
            expect_near(model.scalars[n].name, *dye_at(flow, n, 0, cell),
                        dye->decay > 0 ? supply / dye->decay : dye->on_wall + rise);
        }
    }
    whole_run_release(run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(the_dyes_are_exact_in_a_stream),
        SCRATCH_TEST(dual_time_resumes_to_the_bit),
        SCRATCH_TEST(the_dyes_settle_between_walls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
