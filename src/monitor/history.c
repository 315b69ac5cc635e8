#include "burble/monitor/history.h"

#include <stdlib.h>

#include "burble/base/memory.h"

static bool case_has_column(const Case *settings, int column)
{
    if (column < HISTORY_KINETIC_ENERGY) return true;
    if (column < HISTORY_PITCH) return settings->grid.kind == GRID_BOX;
    if (column < HISTORY_BODY_FORCE) return settings->motion.kind != MOTION_NONE;
    return settings->flow.hold_mass_flow;
}

History history_create(const Case *settings)
{
    History history = {0};
    for (int column = 0; column < HISTORY_COLUMNS; column++)
        history.has[column] = case_has_column(settings, column);
    return history;
}

void history_release(History *history)
{
    for (int column = 0; column < HISTORY_COLUMNS; column++)
        free(history->columns[column]);
    *history = (History){0};
}

const char *history_column_name(int column)
{
    /* clang-format off */
    static const char *const names[HISTORY_COLUMNS] = {
        "step", "time", "subiterations", "residual", "residual_drop",
        "cl", "cd", "cm", "cx", "cy", "cz",
        "cl_pressure", "cd_pressure", "cm_pressure", "cx_pressure", "cy_pressure", "cz_pressure",
        "cl_viscous", "cd_viscous", "cm_viscous", "cx_viscous", "cy_viscous", "cz_viscous",
        "retries", "fallback_faces",
        "kinetic_energy", "enstrophy", "dissipation", "dissipation_modeled",
        "pitch", "plunge", "body_force"};
    /* clang-format on */
    return names[column];
}

HistoryRow history_row_of(const StepReport *report, const Forces *forces)
{
    HistoryRow row = {{
        [HISTORY_STEP] = report->step,
        [HISTORY_TIME] = report->time,
        [HISTORY_SUBITERATIONS] = report->subiterations,
        [HISTORY_RESIDUAL] = report->residual,
        [HISTORY_RESIDUAL_DROP] = report->residual_drop,
        [HISTORY_RETRIES] = report->retries,
        [HISTORY_FALLBACK_FACES] = (double)report->fallback_faces,
    }};
    for (int force = 0; force < FORCE_COUNT; force++) {
        row.values[HISTORY_FORCES + force] = forces->pressure[force] + forces->viscous[force];
        row.values[HISTORY_PRESSURE_FORCES + force] = forces->pressure[force];
        row.values[HISTORY_VISCOUS_FORCES + force] = forces->viscous[force];
    }
    return row;
}

void history_append(History *history, const HistoryRow *row)
{
    for (int column = 0; column < HISTORY_COLUMNS; column++) {
        int64_t count = history->row_count;
        if (history->has[column]) APPEND(history->columns[column], count, row->values[column]);
    }
    history->row_count++;
}

HistoryRow history_row(const History *history, int64_t row)
{
    HistoryRow copy = {{0}};
    for (int column = 0; column < HISTORY_COLUMNS; column++)
        if (history->has[column]) copy.values[column] = history->columns[column][row];
    return copy;
}

bool step_is_averaged(double time_before, double time, double from)
{
    const double round_off = 1e-6 * (time - time_before);
    return time > time_before && time >= from - round_off;
}

Series history_series(const History *history, int column, double from)
{
    const double *times = history->columns[HISTORY_TIME];
    for (int64_t row = 0; row < history->row_count; row++) {
        const double before = row ? times[row - 1] : 0;
        if (step_is_averaged(before, times[row], from))
            return (Series){times + row, history->columns[column] + row, history->row_count - row,
                            before};
    }
    return (Series){0};
}
