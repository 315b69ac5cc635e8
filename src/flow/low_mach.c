#include "burble/flow/low_mach.h"

#include <math.h>

double typical_mach_of(const Case *settings)
{
    double highest = 1, lowest = 1;
    for (int b = 0; b < settings->boundary_count; b++) {
        const BoundaryValues *values = &settings->boundaries[b].values;
        highest = fmax(highest, fmax(values->total_pressure, values->pressure));
        if (values->pressure > 0) lowest = fmin(lowest, values->pressure);
    }
    const double gamma = settings->flow.gamma;
    const double driven = sqrt(2 / (gamma - 1) * (pow(highest / lowest, 1 - 1 / gamma) - 1));
    return fmax(settings->flow.mach, driven);
}

/* Sound is slowed to a few times the free stream's speed. In time, any slower than a fifth of its
 * own would hold back the long waves that each step must settle. The velocity's jumps can do
 * with half of what the operator gives them. */
LowMachScaling low_mach_scaling_of(const Case *settings)
{
    if (!settings->scheme.low_mach) return NO_LOW_MACH_SCALING;
    const double mach = typical_mach_of(settings);
    const double slowing =
        fmin(settings->time.method == METHOD_STEADY ? 2 * mach : fmax(3 * mach, 0.2), 1);
    return (LowMachScaling){fmin(fmax(mach, 0.5 * slowing), 1), 1 / slowing};
}
