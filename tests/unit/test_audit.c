/* The audit finds faults that are planted in a duct, as plug-in boundaries and sources. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cjson/cJSON.h>
#include <cmocka.h>

#include "burble/app/commands.h"
#include "burble/flow/boundary/boundary.h"
#include "burble/flow/source/source.h"
#include "burble/mesh/metrics.h"
#include "support/scratch.h"

static const char duct[] = "&flow mach = 0.3, viscosity = 'none' /\n"
                           "&grid kind = 'box', nodes = 13, 5, size = 3, 1 /\n"
                           "&boundary face = 'imin', kind = 'inflow' /\n"
                           "&boundary face = 'imax', kind = 'outflow' /\n"
                           "&boundary face = 'jmin', kind = 'symmetry' /\n"
                           "&boundary face = 'jmax', kind = 'slip' /\n"
                           "&reference area = 1 /\n"
                           "&time method = 'dual', dt = 0.5, steps = 60, residual_drop = 4 /\n";

/* What the run warned of. */
static void run_with(char *setting, FlowParts parts, Transcript *transcript)
{
    char *const arguments[] = {"duct.nml", "--overwrite", "--set", setting, NULL};
    scratch_write("duct.nml", duct, strlen(duct));
    Options options;
    Error error;
    Comm *comm = comm_alone();
    transcript_open(transcript);
    const Log log = {.warnings = transcript->log.warnings};
    if (options_parse(&options, arguments, &error) != STATUS_OK ||
        command_run_with(&options, (Parts){.flow = parts}, comm, 0, &log, &error))
        fail_msg("%s", error.message);
    transcript_close(transcript);
    comm_finish(comm);
    options_release(&options);
}

static void run(FlowParts parts, Transcript *transcript)
{
    run_with("flow.mach=0.3", parts, transcript);
}

static double balance(const char *name)
{
    size_t size = 0;
    char *text = scratch_read("duct.out/summary.json", &size);
    cJSON *summary = cJSON_Parse(text);
    const double share =
        cJSON_GetNumberValue(cJSON_GetObjectItem(cJSON_GetObjectItem(summary, "balance"), name));
    cJSON_Delete(summary);
    free(text);
    return share;
}

/* Adds to the fifth cell of each row, so much in all. */
static void add_to_column(const SourceRow *row, int equation, double total)
{
    const Piece *piece = &row->flow->mesh->pieces[row->piece];
    for (int i = 0; i < row->count; i++) {
        const Index cell = index_moved(row->first, 0, i);
        if (transform_index(&piece->to_block, cell).i == 4)
            row->net[equation * row->pitch + i] -= total / 4;
    }
}

static bool always(const Case *settings)
{
    (void)settings;
    return true;
}

static void push(const void *own, const SourceRow *row)
{
    (void)own;
    add_to_column(row, EQUATION_MOMENTUM, 0.01);
}

static void heat(const void *own, const SourceRow *row)
{
    (void)own;
    add_to_column(row, EQUATION_ENERGY, 0.6 * row->flow->gas.enthalpy);
}

static void chill(const void *own, const SourceRow *row)
{
    (void)own;
    add_to_column(row, EQUATION_ENERGY, -0.4 * row->flow->gas.enthalpy);
}

static void the_sound_duct_passes(void **state)
{
    (void)state;
    Transcript said;
    run((FlowParts){0}, &said);
    assert_string_equal(said.text, "");
    assert_true(balance("mass") < 1e-12 && balance("momentum") < 1e-12 &&
                balance("energy") < 1e-12);
}

/* The force is 0.01, on a dynamic pressure of 0.5 and an area of 1. */
static void a_hidden_force_is_measured(void **state)
{
    (void)state;
    Transcript said;
    run((FlowParts){.source = &(Source){always, .subtract = push}}, &said);
    assert_mentions(said.text,
                    "momentum does not balance over the domain, by 2 %: it arises inside");
    assert_true(fabs(balance("momentum") - 0.02) < 1e-5);
    assert_true(balance("mass") < 1e-5 && balance("energy") < 1e-5);
}

static void hidden_heat_breaks_the_balance_and_the_bounds(void **state)
{
    (void)state;
    Transcript said;
    run((FlowParts){.source = &(Source){always, .subtract = heat}}, &said);
    assert_mentions(said.text, "energy does not balance");
    assert_mentions(said.text, "the total temperature is out of its physical bounds");
    run_with("time.method=steady", (FlowParts){.source = &(Source){always, .subtract = chill}},
             &said);
    assert_mentions(said.text, "the total temperature is out of its physical bounds: 0.");
}

static BoundaryState sucking(const BoundaryFace *face, BoundaryState inside)
{
    inside.velocity.y = 0.02 * face->column->normal.y;
    return inside;
}

static void a_leak_is_placed(void **state)
{
    (void)state;
    Transcript said;
    const BoundaryCondition leaky = {PASSAGE_MIRROR, .state = sucking};
    run((FlowParts){.boundary = &leaky, .boundary_name = "symmetry"}, &said);
    assert_mentions(said.text, "of the mass flow crosses a wall or a plane of symmetry");
    assert_mentions(said.text, "'symmetry' of block 1");
}

static BoundaryState too_fast(const BoundaryFace *face, BoundaryState inside)
{
    inside = boundary_freestream(face->flow);
    inside.velocity.x = 1.5;
    return inside;
}

static BoundaryState too_hot(const BoundaryFace *face, BoundaryState inside)
{
    inside = boundary_freestream(face->flow);
    inside.density = 0.93;
    return inside;
}

static BoundaryState too_high(const BoundaryFace *face, BoundaryState inside)
{
    inside.pressure = 1.02 * face->flow->gas.pressure;
    return inside;
}

static void an_opening_that_gives_something_else_is_named(void **state)
{
    (void)state;
    const struct {
        BoundaryState (*state)(const BoundaryFace *, BoundaryState);
        const char *patch, *words;
    } faults[] = {{too_fast, "inflow", "the inlet's total pressure is"},
                  {too_hot, "inflow", "the inlet's total temperature is 1.09"},
                  {too_high, "outflow", "the outlet's pressure is 1.02, not 1,"}};
    for (size_t n = 0; n < sizeof faults / sizeof *faults; n++) {
        Transcript said;
        const BoundaryCondition faulty = {PASSAGE_OPEN, .state = faults[n].state};
        run((FlowParts){.boundary = &faulty, .boundary_name = faults[n].patch}, &said);
        assert_mentions(said.text, faults[n].words);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(the_sound_duct_passes),
        SCRATCH_TEST(a_hidden_force_is_measured),
        SCRATCH_TEST(hidden_heat_breaks_the_balance_and_the_bounds),
        SCRATCH_TEST(a_leak_is_placed),
        SCRATCH_TEST(an_opening_that_gives_something_else_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
