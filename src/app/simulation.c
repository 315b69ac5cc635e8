#include "burble/app/simulation.h"

#include <stdlib.h>

#include "burble/app/footprint.h"
#include "burble/base/memory.h"
#include "burble/flow/channel.h"
#include "burble/flow/isotropic.h"
#include "burble/io/solution.h"
#include "burble/march/relax.h"

static Status create_mesh(Simulation *simulation, const Grid *grid, const Log *log, Error *error)
{
    const Case *settings = simulation->settings;
    const Comm *comm = simulation->comm;
    simulation->split = split_create(grid, comm_size(comm));
    const Split *split = &simulation->split;
    TRY(footprint_require(settings, grid, split, comm, error));
    log_info(log, "split: %d rank%s, the busiest with %.2f times the mean load", split->ranks,
             split->ranks == 1 ? "" : "s", split_imbalance(split));

    TRY(comm_agree(comm, mesh_create(&simulation->mesh, grid, split, comm, error), error));
    simulation->has_mesh = true;
    simulation->sites = NEW(ProbeSite, settings->probe_count);
    TRY(probes_locate(simulation->sites, settings, grid, split, comm, error));
    return mesh_complete(&simulation->mesh, settings, error);
}

static Status set_initial_field(const Simulation *simulation, const Log *log, Error *error)
{
    const Case *settings = simulation->settings;
    if (settings->initial.kind == INITIAL_FILE)
        TRY(solution_read_initial(simulation->flow, &simulation->mesh, settings, log, error));
    if (settings->initial.kind == INITIAL_ISOTROPIC)
        TRY(isotropic_set(simulation->flow, settings, error));
    if (settings->initial.kind == INITIAL_CHANNEL) channel_set(simulation->flow, settings);
    flow_disturb(simulation->flow, &settings->initial);
    if (settings->initial.kind != INITIAL_ISOTROPIC) return STATUS_OK;
    const int steps = relax_turbulence(simulation->flow);
    if (steps > 0) log_info(log, "the model was relaxed on the frozen field in %d steps", steps);
    return STATUS_OK;
}

Status simulation_create(Simulation *simulation, const Problem *problem, bool will_be_loaded,
                         const Comm *comm, const Log *log, Error *error)
{
    const Case *settings = &problem->settings;
    simulation->settings = settings;
    simulation->comm = comm;
    TRY(create_mesh(simulation, &problem->grid, log, error));
    simulation->flow = flow_create(&simulation->mesh, settings);
    if (!will_be_loaded) TRY(set_initial_field(simulation, log, error));
    simulation->march = march_create(simulation->flow, settings);
    simulation->monitor =
        monitor_create(settings, &simulation->mesh, simulation->flow, simulation->sites);
    const Status status = march_require_fit(simulation->march, error);
    if (status != STATUS_OK) error_prepend(error, "%s: ", case_origin(settings, "time.dt"));
    return status;
}

void simulation_release(Simulation *simulation)
{
    monitor_release(&simulation->monitor);
    if (simulation->march) march_release(simulation->march);
    if (simulation->flow) flow_release(simulation->flow);
    if (simulation->has_mesh) mesh_release(&simulation->mesh);
    split_release(&simulation->split);
    free(simulation->sites);
    *simulation = (Simulation){0};
}
