/* SA's trip term f_t1. A trip is a line along the span, through the point of the no-slip walls that
 * is nearest to the given position as seen along the span. */
#ifndef BURBLE_FLOW_SOURCE_TRIPS_H
#define BURBLE_FLOW_SOURCE_TRIPS_H

#include "burble/flow/source/source.h"

extern const Source trip_source;

/* In the user's axes; zero along the span. NaN if there is no wall to put the trips on. */
Vec3 trips_point(const Flow *flow, int trip);

#endif
