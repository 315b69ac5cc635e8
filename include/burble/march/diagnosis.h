#ifndef BURBLE_MARCH_DIAGNOSIS_H
#define BURBLE_MARCH_DIAGNOSIS_H

#include "burble/march/levels.h"

/* Collective. Appends to the message the variable and the cell where a failed step went furthest
 * from its start. */
void diagnosis_append(const Flow *flow, const Levels *levels, Error *error);

#endif
