/* The implicit solver that suits a run: lines in dual time, and multigrid in a steady run. */
#ifndef BURBLE_MARCH_SOLVER_H
#define BURBLE_MARCH_SOLVER_H

#include "burble/march/implicit/line_solver.h"
#include "burble/march/steady/steady_solver.h"

/* One of the two is null; in an explicit run, both. */
typedef struct {
    LineSolver *lines;
    SteadySolver *steady;
} Solver;

static inline LineRows solver_right_side(Solver solver, int piece, Index first)
{
    return solver.lines ? line_solver_right_side(solver.lines, piece, first)
                        : steady_solver_rows(solver.steady, piece, first);
}

static inline LineRows solver_correction(Solver solver, int piece, Index first)
{
    return solver.lines ? line_solver_correction(solver.lines, piece, first)
                        : steady_solver_rows(solver.steady, piece, first);
}

#endif
