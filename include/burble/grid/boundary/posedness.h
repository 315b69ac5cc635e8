/* Sets of boundary conditions that give too much, too little or the wrong thing. */
#ifndef BURBLE_GRID_BOUNDARY_POSEDNESS_H
#define BURBLE_GRID_BOUNDARY_POSEDNESS_H

#include "burble/grid/boundary/survey.h"

void boundaries_warn_if_ill_posed(const Survey *survey, const Case *settings, const Log *log);

#endif
