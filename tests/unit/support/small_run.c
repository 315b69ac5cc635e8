#include "support/small_run.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#include "burble/base/memory.h"
#include "burble/base/random.h"

static const char *const CYLINDER =
    "&flow mach = 0.3, reynolds = 1000 /\n"
    "&grid kind = 'cylinder', nodes = 13, 7, 5, wall_spacing = 0.05, outer_radius = 3, span = 1 /\n"
    "&turbulence model = 'sa' /\n"
    "&time method = 'dual', dt = 0.1, steps = 1 /\n";

SmallRun *small_run_create(int ranks, const char *const *overrides)
{
    SmallRun *run = NEW(SmallRun, 1);
    CaseInput input = {.path = "case.nml", .text = CYLINDER, .overrides = overrides};
    while (overrides && overrides[input.override_count])
        input.override_count++;
    const Log quiet = {0};
    Error error;
    if (case_read(&run->settings, input, &quiet, &error) != STATUS_OK ||
        grid_create(&run->grid, &run->settings, &quiet, &error) != STATUS_OK)
        fail_msg("%s", error.message);
    run->split = split_create(&run->grid, ranks);
    run->split.ranks = 1;
    for (int part = 0; part < run->split.part_count; part++)
        run->split.parts[part].rank = 0;
    run->comm = comm_alone();
    if (mesh_create(&run->mesh, &run->grid, &run->split, run->comm, &error) != STATUS_OK)
        fail_msg("%s", error.message);
    if (mesh_complete(&run->mesh, &run->settings, &error) != STATUS_OK)
        fail_msg("%s", error.message);
    if (run->settings.turbulence.model == MODEL_NONE) mesh_measure_wall_distance(&run->mesh);
    run->flow = flow_create(&run->mesh, &run->settings);
    return run;
}

void small_run_release(SmallRun *run)
{
    flow_release(run->flow);
    mesh_release(&run->mesh);
    comm_finish(run->comm);
    split_release(&run->split);
    grid_release(&run->grid);
    case_release(&run->settings);
    free(run);
}

double small_run_pattern(Quantity unknown, Index cell)
{
    static const double typical[] = {1, 0.5, -0.25, 0.125, 8, 0.004};
    Random random = {(uint64_t)unknown + 10 * (uint64_t)(cell.i + 1000 * (cell.j + 1000 * cell.k))};
    return typical[unknown] * (1 + (double)(random_bits(&random) >> 12) * 0x1p-56);
}

void small_run_fill(SmallRun *run)
{
    for (Quantity unknown = QUANTITY_DENSITY; unknown <= QUANTITY_SCALAR; unknown++) {
        if (!flow_has(run->flow, unknown) || (run->grid.flat && unknown == QUANTITY_VELOCITY_Z))
            continue;
        for (int piece = 0; piece < run->mesh.piece_count; piece++) {
            const Box cells = run->mesh.pieces[piece].cells;
            double *values = NEW(double, box_count(cells));
            FOR_EACH_INDEX (cell, cells)
                values[box_offset(cells, cell)] = small_run_pattern(unknown, cell);
            mesh_import(&run->mesh, piece, flow_unknown(run->flow, unknown), values);
            free(values);
        }
    }
    flow_refresh(run->flow);
}

Box small_run_cells(const SmallRun *run)
{
    return box_of_size(run->grid.blocks[0].cells);
}

double *small_run_gather(const SmallRun *run, Quantity unknown)
{
    const Box whole = small_run_cells(run);
    double *all = NEW(double, box_count(whole));
    for (int piece = 0; piece < run->mesh.piece_count; piece++) {
        const Box cells = run->mesh.pieces[piece].cells;
        double *values = NEW(double, box_count(cells));
        mesh_export(&run->mesh, piece, flow_unknown(run->flow, unknown), values);
        FOR_EACH_INDEX (cell, cells)
            all[box_offset(whole, cell)] = values[box_offset(cells, cell)];
        free(values);
    }
    return all;
}
