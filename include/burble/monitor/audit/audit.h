/* The parts of a run's audit of its last field. Every function is collective. */
#ifndef BURBLE_MONITOR_AUDIT_AUDIT_H
#define BURBLE_MONITOR_AUDIT_AUDIT_H

#include "burble/monitor/boundary_flows.h"
#include "burble/monitor/monitor.h"

/* monitor/audit/balance.c */
enum { BALANCE_MASS, BALANCE_MOMENTUM, BALANCE_ENERGY, BALANCE_COUNT };

/* How fast the domain's contents grow, and how far that may be from the scheme's own rate. */
typedef struct {
    Amounts rate, doubt;
} Storage;

/* The rest are shares of `scale`. */
typedef struct {
    double scale[BALANCE_COUNT];
    double open[BALANCE_COUNT];       /* what the reported flows leave unaccounted for */
    double certain[BALANCE_COUNT];    /* the same, less the doubt of the storage */
    double unreported[BALANCE_COUNT]; /* by which they differ from what the scheme does */
    double allowed[BALANCE_COUNT];    /* of that */
} Balance;

/* With no `storage`, the contents are taken to change just as the residual says. */
Balance balance_draw_up(const Watch *watch, const BoundaryFlows *flows, const Storage *storage,
                        double body_force);
/* `is_solved`: the iterations are done, so they are no excuse for an open balance. */
void balance_warn(const Watch *watch, const BoundaryFlows *flows, const Balance *balance,
                  bool is_solved, const Log *log);

/* monitor/audit/leaks.c */
/* Returns whether there is a leak. */
bool leaks_check_flows(const Watch *watch, const BoundaryFlows *flows, const Log *log);

/* monitor/audit/openings.c */
void openings_check(const Watch *watch, const BoundaryFlows *flows, const Log *log);

/* monitor/audit/bounds.c. Totals are over the free stream's static values. */
typedef struct {
    double coldest, hottest; /* total temperatures */
    double total_pressure, speed;
} Extremes;

Extremes bounds_extremes(const Flow *flow);
/* `initial` is null if the flow does not remember its initial field. */
void bounds_check(const Watch *watch, const BoundaryFlows *flows, const Extremes *initial,
                  const Log *log);

#endif
