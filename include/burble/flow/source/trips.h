/* SA's trip term f_t1. A trip is a line along the span, through the point of the no-slip walls that
 * is nearest to the given position as seen along the span. */
#ifndef BURBLE_FLOW_SOURCE_TRIPS_H
#define BURBLE_FLOW_SOURCE_TRIPS_H

#include "burble/flow/residual/sweep.h"

/* Collective. Null without a trip, or without a wall to put it on. */
Trips *trips_create(const Mesh *mesh, const Case *settings);
void trips_release(Trips *trips);
/* In the user's axes; zero along the span. */
Vec3 trips_point(const Trips *trips, int trip);

/* Collective. Measures the wall's vorticity at each trip, as its mean along the span. */
void trips_end_step(const Flow *flow);

/* Each cell heeds the nearest trip. */
void trips_subtract_source(const Sweep *sweep, Row cells);

#endif
