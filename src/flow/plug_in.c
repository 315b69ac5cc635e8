#include "burble/flow/plug_in.h"

#include <math.h>
#include <stdlib.h>

#include "burble/base/memory.h"

void *plug_ins_add(PlugIns *parts, const PlugInHooks *hooks, const Flow *flow, const Case *settings)
{
    const PlugIn part = {hooks, hooks->create ? hooks->create(flow, settings) : NULL};
    APPEND(parts->list, parts->count, part);
    return part.own;
}

void plug_ins_release(PlugIns *parts)
{
    for (int n = 0; n < parts->count; n++)
        if (parts->list[n].hooks->release) parts->list[n].hooks->release(parts->list[n].own);
    free(parts->list);
    *parts = (PlugIns){0};
}

double plug_ins_begin_step(const PlugIns *parts, Flow *flow, StepPlan plan)
{
    double unsettled = 0;
    for (int n = 0; n < parts->count; n++) {
        const PlugIn part = parts->list[n];
        if (part.hooks->begin_step)
            unsettled = fmax(unsettled, part.hooks->begin_step(part.own, flow, plan));
    }
    return unsettled;
}

void plug_ins_end_step(const PlugIns *parts, const Flow *flow)
{
    for (int n = 0; n < parts->count; n++)
        if (parts->list[n].hooks->end_step)
            parts->list[n].hooks->end_step(parts->list[n].own, flow);
}

void plug_ins_register_state(const PlugIns *parts, SavedState *state)
{
    for (int n = 0; n < parts->count; n++)
        if (parts->list[n].hooks->register_state)
            parts->list[n].hooks->register_state(parts->list[n].own, state);
}
