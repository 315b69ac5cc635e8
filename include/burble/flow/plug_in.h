/* What sources and boundary conditions have in common: a state of their own, and a few moments in
 * each step at which they may bring it up to date. */
#ifndef BURBLE_FLOW_PLUG_IN_H
#define BURBLE_FLOW_PLUG_IN_H

#include "burble/flow/flow.h"

typedef struct {
    TimeMethod method;
    double dt; /* the case's, even where a retry takes the step in parts */
} StepPlan;

/* Any may be null. `own` is what `create` returned. All that take the flow are collective. */
typedef struct {
    /* The flow has its mesh and its model, but no field yet. */
    void *(*create)(const Flow *flow, const Case *settings);
    void (*release)(void *own);
    /* Before each try of a step. It returns how far what it holds fixed during a steady step is
     * from its final value, as a share; a steady run has not converged until that is small. */
    double (*begin_step)(void *own, Flow *flow, StepPlan plan);
    /* After each step, and after a start or a resume. It needs current ghost cells. What it finds
     * from the flow alone need not be saved. */
    void (*end_step)(void *own, const Flow *flow);
    void (*register_state)(void *own, SavedState *state);
} PlugInHooks;

/* One that is in use. */
typedef struct {
    const PlugInHooks *hooks;
    void *own;
} PlugIn;

typedef struct {
    PlugIn *list;
    int count;
} PlugIns;

/* Creates a part's state, adds it to the list and returns it. */
void *plug_ins_add(PlugIns *parts, const PlugInHooks *hooks, const Flow *flow,
                   const Case *settings);
void plug_ins_release(PlugIns *parts);

/* Returns the largest of the parts' shares. */
double plug_ins_begin_step(const PlugIns *parts, Flow *flow, StepPlan plan);
void plug_ins_end_step(const PlugIns *parts, const Flow *flow);
void plug_ins_register_state(const PlugIns *parts, SavedState *state);

#endif
