#include "burble/monitor/history.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

History history_create(void)
{
    /* clang-format off */
    static const char *const names[HISTORY_FIXED_COLUMNS] = {
        "step", "time", "subiterations", "residual", "residual_drop",
        "cl", "cd", "cm", "cx", "cy", "cz",
        "cl_pressure", "cd_pressure", "cm_pressure", "cx_pressure", "cy_pressure", "cz_pressure",
        "cl_viscous", "cd_viscous", "cm_viscous", "cx_viscous", "cy_viscous", "cz_viscous",
        "retries", "fallback_faces"};
    /* clang-format on */
    History history = {0};
    for (int column = 0; column < HISTORY_FIXED_COLUMNS; column++)
        history_add_column(&history, names[column], true);
    return history;
}

void history_release(History *history)
{
    for (int column = 0; column < history->column_count; column++) {
        free(history->columns[column].name);
        free(history->columns[column].past.values);
    }
    free(history->columns);
    free(history->last);
    *history = (History){0};
}

int history_add_column(History *history, const char *name, bool is_kept)
{
    int count = history->column_count;
    APPEND(history->last, count, 0);
    APPEND(history->columns, history->column_count,
           (HistoryColumn){.name = memory_printf("%s", name), .is_kept = is_kept});
    return history->column_count - 1;
}

int history_find(const History *history, const char *name)
{
    for (int column = 0; column < history->column_count; column++)
        if (history->columns[column].is_kept && strcmp(history->columns[column].name, name) == 0)
            return column;
    return -1;
}

void history_append(History *history)
{
    for (int n = 0; n < history->column_count; n++) {
        NumberList *past = &history->columns[n].past;
        if (history->columns[n].is_kept) APPEND(past->values, past->count, history->last[n]);
    }
}

void history_recall(History *history)
{
    for (int n = 0; n < history->column_count; n++) {
        const NumberList *past = &history->columns[n].past;
        if (past->count > 0) history->last[n] = past->values[past->count - 1];
    }
}

Table history_table(const History *history)
{
    Column *columns = NEW(Column, history->column_count);
    int count = 0;
    for (int n = 0; n < history->column_count; n++)
        if (history->columns[n].is_kept)
            columns[count++] = (Column){history->columns[n].name, history->columns[n].past.values};
    return (Table){columns, count, history_row_count(history)};
}

/* A new string. A checkpoint's names have at most 32 characters, so a long one is hashed (FNV-1a).
 */
static char *saved_name(const char *column)
{
    if (strlen(column) <= 24 && !strchr(column, '/')) return memory_printf("history_%s", column);
    uint64_t hash = 0xcbf29ce484222325U;
    for (const char *at = column; *at; at++)
        hash = (hash ^ (unsigned char)*at) * 0x100000001b3U;
    return memory_printf("history_%016" PRIx64, hash);
}

void history_register_state(History *history, SavedState *state)
{
    for (int n = 0; n < history->column_count; n++) {
        char *name = saved_name(history->columns[n].name);
        saved_state_add_series(state, name, &history->columns[n].past);
        free(name);
    }
}

void history_resume(History *history, bool keeps_rows)
{
    const int64_t rows = keeps_rows ? history_row_count(history) : 0;
    for (int n = 0; n < history->column_count; n++) {
        NumberList *past = &history->columns[n].past;
        history->columns[n].is_kept |= past->count > 0;
        if (past->count > rows) past->count = rows;
        while (history->columns[n].is_kept && past->count < rows)
            APPEND(past->values, past->count, NAN);
        if (rows > 0) continue;
        free(past->values);
        past->values = NULL;
    }
}

bool step_is_averaged(double time_before, double time, double from)
{
    const double round_off = 1e-6 * (time - time_before);
    return time > time_before && time >= from - round_off;
}

Series history_series(const History *history, int column, double from)
{
    const double *times = history->columns[HISTORY_TIME].past.values;
    const NumberList *past = &history->columns[column].past;
    const int64_t rows = past->count;
    int64_t first = rows;
    while (first > 0 && !isnan(past->values[first - 1]))
        first--;
    for (int64_t row = first; row < rows; row++) {
        const double before = row ? times[row - 1] : 0;
        if (step_is_averaged(before, times[row], from))
            return (Series){times + row, past->values + row, rows - row, before};
    }
    return (Series){0};
}
