#ifndef BURBLE_FLOW_LOW_MACH_H
#define BURBLE_FLOW_LOW_MACH_H

#include "burble/case/case.h"
#include "burble/physics/low_mach.h"

/* The free stream's, or that of a flow which the boundaries' pressures drive faster. */
double typical_mach_of(const Case *settings);
/* What suits the case's Mach number and its way of marching. */
LowMachScaling low_mach_scaling_of(const Case *settings);

#endif
