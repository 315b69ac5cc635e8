/* The implicit solver of a steady run: its operator, and multigrid to invert that. */
#ifndef BURBLE_MARCH_STEADY_STEADY_SOLVER_H
#define BURBLE_MARCH_STEADY_STEADY_SOLVER_H

#include "burble/march/implicit/line_rows.h"

typedef struct SteadySolver SteadySolver;

/* Creating, factoring and solving are collective. */
SteadySolver *steady_solver_create(const Flow *flow);
void steady_solver_release(SteadySolver *solver);

/* The right-hand side before a solve, and the correction after it. */
LineRows steady_solver_rows(const SteadySolver *solver, int piece, Index first);

/* Both need the right-hand side. */
void steady_solver_factor(SteadySolver *solver, double cfl);
void steady_solver_solve(SteadySolver *solver);

/* Collective. Over all cells: relative for density and pressure, and in units of the free stream's
 * speed for the velocity. */
double steady_solver_largest_correction(const SteadySolver *solver);

#endif
