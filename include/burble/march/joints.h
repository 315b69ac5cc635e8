/* Joins lines that meet end to end: across a wake cut, or where blocks or ranks are stacked in a
 * boundary layer. The cells there are so thin that lines solved apart would leave a jump between
 * them, which the high-order residual then amplifies.
 *
 * After a sweep, each pair solves a small system for the change that it should have seen beyond its
 * end, and each line adds its response to that. For two lines this is exact. */
#ifndef BURBLE_MARCH_JOINTS_H
#define BURBLE_MARCH_JOINTS_H

#include "burble/march/line_system.h"

typedef struct Joints Joints;

/* All are collective. `systems` has one for each piece. Without any joint on any rank the result
 * is null, and the others then do nothing. */
Joints *joints_create(const Flow *flow, const LineSystem *systems);
void joints_release(Joints *joints);
void joints_factor(Joints *joints);
void joints_correct(Joints *joints);

#endif
