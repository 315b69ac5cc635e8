#ifndef BURBLE_FLOW_DAMPING_H
#define BURBLE_FLOW_DAMPING_H

#include "burble/case/case.h"
#include "burble/physics/low_mach.h"

/* What suits the case's Mach number and its way of marching. */
Damping damping_of(const Case *settings);

#endif
