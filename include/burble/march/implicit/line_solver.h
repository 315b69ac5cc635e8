/* The implicit operator and its approximate inverse: block-tridiagonal solves along each piece's
 * lines, and one symmetric Gauss-Seidel sweep between them. It only steers the iteration, so it
 * works in single precision and leaves the converged answer in double. */
#ifndef BURBLE_MARCH_IMPLICIT_LINE_SOLVER_H
#define BURBLE_MARCH_IMPLICIT_LINE_SOLVER_H

#include "burble/march/implicit/line_rows.h"

typedef struct LineSolver LineSolver;

/* Creating, factoring and solving are collective. */
LineSolver *line_solver_create(const Flow *flow);
void line_solver_release(LineSolver *solver);

/* To be filled before each solve. */
LineRows line_solver_right_side(const LineSolver *solver, int piece, Index first);
/* The correction of the primitive unknowns, after a solve. */
LineRows line_solver_correction(const LineSolver *solver, int piece, Index first);

/* Linearises about the flow as it stands. `time_rate` is the coefficient of the newest level in
 * the physical time derivative, and `cfl` sets the local step in pseudo-time. */
void line_solver_factor(LineSolver *solver, double time_rate, double cfl);
void line_solver_solve(LineSolver *solver);

#endif
