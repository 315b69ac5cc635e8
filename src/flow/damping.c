#include "burble/flow/damping.h"

#include <math.h>

Damping damping_of(const Case *settings)
{
    if (!settings->scheme.low_mach) return FULL_DAMPING;
    return (Damping){fmin(fmax(settings->flow.mach, 0.2), 1), 1};
}
