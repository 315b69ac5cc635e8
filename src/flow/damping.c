#include "burble/flow/damping.h"

#include <math.h>

/* Sound is slowed to a few times the free stream's speed. In time, any slower than a fifth of its
 * own would hold back the long waves that each step must settle. The velocity's jumps can do
 * with half of what the operator gives them. */
Damping damping_of(const Case *settings)
{
    if (!settings->scheme.low_mach) return FULL_DAMPING;
    const double mach = settings->flow.mach;
    const double slowing =
        fmin(settings->time.method == METHOD_STEADY ? 2 * mach : fmax(3 * mach, 0.2), 1);
    return (Damping){fmin(fmax(mach, 0.5 * slowing), 1), 1 / slowing};
}
