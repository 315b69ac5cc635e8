/* What each step of a run gave, a column for each quantity. */
#ifndef BURBLE_MONITOR_HISTORY_H
#define BURBLE_MONITOR_HISTORY_H

#include "burble/mesh/saved_state.h"
#include "burble/monitor/forces.h"
#include "burble/monitor/series.h"

/* The columns that every run has. Monitors add theirs after these. */
enum {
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
    HISTORY_FIXED_COLUMNS
};

typedef struct {
    char *name;
    bool is_kept;    /* in the files */
    NumberList past; /* a value for each step, if it is kept; only on rank 0 */
} HistoryColumn;

typedef struct {
    HistoryColumn *columns;
    int column_count;
    double *last; /* a value for each column: of the last step, or of the initial field */
} History;

History history_create(void);
void history_release(History *history);

/* Returns the column's number. A column that is not kept stays
 * out of the files, unless the checkpoint has it, as when a motion has been ended. */
int history_add_column(History *history, const char *name, bool is_kept);
/* The number of the kept column of this name, or -1. */
int history_find(const History *history, const char *name);

static inline int64_t history_row_count(const History *history)
{
    return history->columns[HISTORY_STEP].past.count;
}

/* Adds `last` to the past. */
void history_append(History *history);
/* Sets `last` to the newest row, if there is one. */
void history_recall(History *history);
/* The kept columns, as a new array that points into the history. */
Table history_table(const History *history);

void history_register_state(History *history, SavedState *state);
/* After loading. A column that the checkpoint lacked is NaN for its steps. */
void history_resume(History *history, bool keeps_rows);

/* Whether statistics that start at `from` take in the step that led from one time to the other. */
bool step_is_averaged(double time_before, double time, double from);
/* A column over the steps that are averaged, since its last NaN; its count may be zero. */
Series history_series(const History *history, int column, double from);

#endif
