/* What each step of a run gave, a column for each quantity. */
#ifndef BURBLE_MONITOR_HISTORY_H
#define BURBLE_MONITOR_HISTORY_H

#include "burble/march/march.h"
#include "burble/monitor/forces.h"
#include "burble/monitor/series.h"

typedef enum {
    HISTORY_STEP,
    HISTORY_TIME,
    HISTORY_SUBITERATIONS,
    HISTORY_RESIDUAL,
    HISTORY_RESIDUAL_DROP,
    HISTORY_FORCES, /* this and the next two each start a column for every Force */
    HISTORY_PRESSURE_FORCES = HISTORY_FORCES + FORCE_COUNT,
    HISTORY_VISCOUS_FORCES = HISTORY_PRESSURE_FORCES + FORCE_COUNT,
    HISTORY_RETRIES = HISTORY_VISCOUS_FORCES + FORCE_COUNT,
    HISTORY_FALLBACK_FACES,
    HISTORY_KINETIC_ENERGY, /* this and the next three: only in a box */
    HISTORY_ENSTROPHY,
    HISTORY_DISSIPATION,
    HISTORY_DISSIPATION_MODELED,
    HISTORY_PITCH, /* these two: only on a moving grid */
    HISTORY_PLUNGE,
    HISTORY_BODY_FORCE, /* only if the mass flow is held */
    HISTORY_COLUMNS
} HistoryColumn;

typedef struct {
    double values[HISTORY_COLUMNS];
} HistoryRow;

typedef struct {
    double *columns[HISTORY_COLUMNS];
    bool has[HISTORY_COLUMNS]; /* whether the case has each column */
    int64_t row_count;
} History;

History history_create(const Case *settings);
void history_release(History *history);

const char *history_column_name(int column);
HistoryRow history_row_of(const StepReport *report, const Forces *forces);

void history_append(History *history, const HistoryRow *row);
HistoryRow history_row(const History *history, int64_t row);

/* Whether statistics that start at `from` take in the step that led from one time to the other. */
bool step_is_averaged(double time_before, double time, double from);
/* A column over the steps that are averaged; its count is zero if none is. */
Series history_series(const History *history, int column, double from);

#endif
