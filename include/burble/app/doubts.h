/* Warnings about a case that can be solved, but whose numbers are probably not the ones meant. */
#ifndef BURBLE_APP_DOUBTS_H
#define BURBLE_APP_DOUBTS_H

#include "burble/grid/grid.h"

/* Not collective. It may read the walls' nodes. */
Status doubts_warn(const Case *settings, const Grid *grid, const Log *log, Error *error);

#endif
