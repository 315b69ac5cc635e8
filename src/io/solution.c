#include "burble/io/solution.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/flow/initial/initial.h"
#include "burble/io/cgns_arrays.h"
#include "burble/io/cgns_layout.h"

/* The bit of OutputSettings.fields that asks for each derived quantity. */
static const unsigned requested_by[QUANTITY_COUNT] = {
    [QUANTITY_TEMPERATURE] = OUTPUT_TEMPERATURE,
    [QUANTITY_MACH] = OUTPUT_MACH,
    [QUANTITY_VORTICITY_X] = OUTPUT_VORTICITY,
    [QUANTITY_VORTICITY_Y] = OUTPUT_VORTICITY,
    [QUANTITY_VORTICITY_Z] = OUTPUT_VORTICITY,
    [QUANTITY_VORTICITY_MAGNITUDE] = OUTPUT_VORTICITY,
    [QUANTITY_Q_CRITERION] = OUTPUT_Q_CRITERION,
    [QUANTITY_EDDY_VISCOSITY] = OUTPUT_EDDY_VISCOSITY,
    [QUANTITY_EDDY_VISCOSITY_RATIO] = OUTPUT_EDDY_VISCOSITY,
    [QUANTITY_F_D] = OUTPUT_F_D,
    [QUANTITY_WALL_DISTANCE] = OUTPUT_WALL_DISTANCE,
    [QUANTITY_PHI] = OUTPUT_PHI,
    [QUANTITY_LES_SHARE] = OUTPUT_LES_SHARE};

Status solution_require_fit(const Grid *grid, Error *error)
{
    for (int block = 0; block < grid->block_count; block++) {
        double nodes = 1;
        for (int axis = 0; axis < grid->dimension; axis++)
            nodes *= grid->blocks[block].cells.at[axis] + 1.0;
        REQUIRE(nodes <= INT32_MAX, error,
                "block %d has %.0f nodes, but a CGNS zone holds at most %d; cut it into several "
                "blocks",
                block + 1, nodes, INT32_MAX);
    }
    return STATUS_OK;
}

static bool is_written(const Solution *solution, Quantity quantity)
{
    if (solution->mesh->grid->dimension == 2 &&
        (quantity == QUANTITY_VORTICITY_X || quantity == QUANTITY_VORTICITY_Y))
        return false;
    if (!requested_by[quantity]) return flow_has(solution->flow, quantity);
    return (solution->settings->output.fields & requested_by[quantity]) != 0;
}

static void sample_flow(const void *flow, int quantity, int piece, double *values)
{
    flow_sample(flow, piece, (Quantity)quantity, values);
}

/* Whether this is NameZ, and NameX is among the samplers. */
static bool is_third_component(const char *name, const CellSampler *samplers, int count)
{
    const size_t length = strlen(name);
    if (length == 0 || name[length - 1] != 'Z') return false;
    for (int other = 0; other < count; other++)
        if (strncmp(samplers[other].name, name, length - 1) == 0 &&
            strcmp(samplers[other].name + length - 1, "X") == 0)
            return true;
    return false;
}

/* The vectors of a 2D base have two components. */
static CellSampler *list_samplers(const Solution *solution, int *count)
{
    CellSampler *samplers = NEW(CellSampler, QUANTITY_COUNT + 1 + solution->extra_count);
    int listed = 0;
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        if (is_written(solution, (Quantity)quantity))
            samplers[listed++] = (CellSampler){quantity_name(solution->flow, (Quantity)quantity),
                                               sample_flow, solution->flow, quantity};
    /* VTK hides an array of a 2D base whose name ends in Z, so this one has a second name. */
    if (solution->mesh->grid->dimension == 2 && is_written(solution, QUANTITY_VORTICITY_Z))
        samplers[listed++] =
            (CellSampler){"Vorticity", sample_flow, solution->flow, QUANTITY_VORTICITY_Z};
    for (int extra = 0; extra < solution->extra_count; extra++)
        samplers[listed++] = solution->extras[extra];
    *count = 0;
    for (int next = 0; next < listed; next++)
        if (solution->mesh->grid->dimension == 3 ||
            !is_third_component(samplers[next].name, samplers, listed))
            samplers[(*count)++] = samplers[next];
    return samplers;
}

/* Null unless the standard has a name for this coefficient. */
static const char *standard_name(const char *column)
{
    if (strcmp(column, "cl") == 0) return "CoefLift";
    return strcmp(column, "cd") == 0 ? "CoefDrag" : NULL;
}

static void add_history(CgnsNode *base, const Table *history)
{
    if (history->row_count == 0) return;
    CgnsNode *node = cgns_add_ints(base, "GlobalConvergenceHistory", "ConvergenceHistory_t",
                                   (const int[]){(int)history->row_count}, 1);
    for (int number = 0; number < history->column_count; number++) {
        const Column *column = &history->columns[number];
        if (strchr(column->name, '.')) continue; /* a label's, whose name may be too long */
        const char *standard = standard_name(column->name);
        CgnsNode *array = cgns_add_doubles(node, standard ? standard : column->name, column->values,
                                           history->row_count);
        if (standard) cgns_mark_parameter(array);
    }
}

static void add_turbulence_reference(CgnsNode *state, const Flow *flow)
{
    for (Quantity unknown = QUANTITY_SCALAR; flow_has(flow, unknown); unknown++)
        cgns_add_doubles(state, quantity_name(flow, unknown),
                         (const double[]){initial_freestream(flow, unknown)}, 1);
}

static Status write_solution(const AtomicFile *file, CgnsNode *root, const Solution *solution,
                             Error *error)
{
    const Mesh *mesh = solution->mesh;
    const bool leads = comm_rank(mesh->comm) == 0;
    const int dimension = mesh->grid->dimension;
    CgnsNode *base = cgns_add_base(root, dimension, dimension, solution->settings);
    cgns_add_reference_state(base, solution->settings);
    add_turbulence_reference(cgns_child(base, CGNS_REFERENCE), solution->flow);
    cgns_add_time(base, solution->settings, solution->step, solution->time);
    if (leads) add_history(base, &solution->history);

    int count = 0;
    CellSampler *samplers = list_samplers(solution, &count);
    Status status =
        cgns_arrays_write_cells(file, base, solution->settings, mesh, samplers, count, error);
    free(samplers);
    if (status == STATUS_OK && leads) status = atomic_file_commit(file, NULL, error);
    return comm_agree(mesh->comm, status, error);
}

Status solution_write(const char *path, const Solution *solution, Error *error)
{
    TRY(solution_require_fit(solution->mesh->grid, error));
    AtomicFile file = atomic_file_create(path);
    CgnsNode *root = cgns_tree_create();
    const Status status = write_solution(&file, root, solution, error);
    cgns_tree_release(root);
    atomic_file_release(&file);
    comm_barrier(solution->mesh->comm);
    return status;
}

Status solution_write_grid(const char *path, const Grid *grid, const Case *settings, Error *error)
{
    TRY(solution_require_fit(grid, error));
    AtomicFile file = atomic_file_create(path);
    CgnsNode *root = cgns_tree_create();
    CgnsNode *base = cgns_add_base(root, grid->dimension, grid->dimension, settings);
    Status status = cgns_arrays_write_alone(&file, base, settings, grid, error);
    if (status == STATUS_OK) status = atomic_file_commit(&file, NULL, error);
    cgns_tree_release(root);
    atomic_file_release(&file);
    return status;
}
