/* Nothing may cross a wall or a plane of symmetry. */
#include "burble/monitor/audit/audit.h"

#include "burble/base/memory.h"
#include "burble/monitor/worst.h"

#define MAX_LEAK 1e-3 /* of the flow through the domain */

/* The sizes are summed, since what leaves by one face may come back by another. */
bool leaks_check_flows(const Watch *watch, const BoundaryFlows *flows, const Log *log)
{
    enum { LEAKED, PASSED };
    double sums[] = {[LEAKED] = 0, [PASSED] = 0};
    Worst worst = worst_none();
    for (const FaceFlow *face = flows->faces; face < flows->faces + flows->count; face++) {
        const double mass = fabs(face->out.at[EQUATION_MASS]);
        sums[face->is_open ? PASSED : LEAKED] += mass;
        if (!face->is_open) worst_note(&worst, worst_on(face->column, mass));
    }
    comm_sum(watch->mesh->comm, sums, COUNT_OF(sums));
    const double through = sums[PASSED] > 0 ? 0.5 * sums[PASSED] : watch->settings->reference.area;
    const double still = 1e-9 * watch->settings->reference.area; /* so that rounding is no leak */
    if (sums[LEAKED] <= MAX_LEAK * through + still) return false;
    const Finding found = worst_find(watch->mesh, worst);
    log_flow_warning(log, "leak",
                     "%.2g %% of the mass flow crosses a wall or a plane of symmetry, most of all "
                     "on %s; a 'symmetry' face that is not plane should be a 'slip' wall",
                     100 * sums[LEAKED] / through, found.place);
    return true;
}
