#include "burble/march/implicit/line_solver.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/march/implicit/line_coupling.h"

struct LineSolver {
    const Mesh *mesh;
    LineSystem *systems; /* one for each piece */
    int count;
    LineCouplings *couplings;
};

LineSolver *line_solver_create(const Flow *flow)
{
    LineSolver *solver = NEW(LineSolver, 1);
    *solver = (LineSolver){flow->mesh, NEW(LineSystem, flow->mesh->piece_count),
                           flow->mesh->piece_count, NULL};
    for (int piece = 0; piece < solver->count; piece++)
        solver->systems[piece] = line_system_create(flow, piece);
    solver->couplings = line_couplings_create(flow, solver->systems);
    return solver;
}

void line_solver_release(LineSolver *solver)
{
    if (!solver) return;
    for (int piece = 0; piece < solver->count; piece++)
        line_system_release(&solver->systems[piece]);
    line_couplings_release(solver->couplings);
    free(solver->systems);
    free(solver);
}

static LineRows rows_in(const LineSystem *system, Lanes *array, Index first)
{
    const LinePlace place = batches_place(&system->batches, first);
    float *batch = (float *)batch_part(system, array, place.batch, system->unknowns);
    return (LineRows){batch + place.lane * system->unknowns * system->padded_length,
                      system->padded_length};
}

LineRows line_solver_right_side(const LineSolver *solver, int piece, Index first)
{
    return rows_in(&solver->systems[piece], solver->systems[piece].correction, first);
}

LineRows line_solver_correction(const LineSolver *solver, int piece, Index first)
{
    return rows_in(&solver->systems[piece], solver->systems[piece].rows, first);
}

void line_solver_factor(LineSolver *solver, double time_rate, double cfl)
{
    const Mesh *mesh = solver->mesh;
    for (const WallFace *face = mesh->wall_faces;
         face && face < mesh->wall_faces + mesh->wall_face_count; face++)
        line_system_measure_wall(&solver->systems[face->piece],
                                 &mesh->ghosts->columns[face->column]);
    const unsigned mode = begin_flushing_to_zero();
    for (int piece = 0; piece < solver->count; piece++)
        line_system_factor(&solver->systems[piece], (float)time_rate, (float)cfl);
    line_couplings_factor(solver->couplings);
    end_flushing_to_zero(mode);
}

void line_solver_solve(LineSolver *solver)
{
    const unsigned mode = begin_flushing_to_zero();
    for (int piece = 0; piece < solver->count; piece++)
        line_system_solve(&solver->systems[piece]);
    line_couplings_correct(solver->couplings);
    end_flushing_to_zero(mode);
}
