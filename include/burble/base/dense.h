/* Small dense linear systems. */
#ifndef BURBLE_BASE_DENSE_H
#define BURBLE_BASE_DENSE_H

/* Solves A X = B by elimination with row pivoting. `rows` holds [A | B], `size` rows of `width`
 * values; afterwards X stands in B's place. */
void dense_solve(double *rows, int size, int width);

#endif
