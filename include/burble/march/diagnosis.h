#ifndef BURBLE_MARCH_DIAGNOSIS_H
#define BURBLE_MARCH_DIAGNOSIS_H

#include "burble/march/levels.h"

/* Collective. Appends to the message the variable and the cell where a failed step went furthest
 * from its start. */
void diagnosis_append(const Flow *flow, const Levels *levels, Error *error);
/* Collective. Appends the equation and the cell that add most to the norm of the steady residual:
 * to the model's, or to the fluid's. */
void diagnosis_append_residual(const Iteration *iteration, bool of_model, Error *text);

#endif
