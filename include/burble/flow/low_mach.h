#ifndef BURBLE_FLOW_LOW_MACH_H
#define BURBLE_FLOW_LOW_MACH_H

#include "burble/case/case.h"
#include "burble/physics/low_mach.h"

/* What suits the case's Mach number and its way of marching. */
LowMachScaling low_mach_scaling_of(const Case *settings);

#endif
