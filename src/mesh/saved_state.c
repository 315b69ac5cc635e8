#include "burble/mesh/saved_state.h"

#include <stdlib.h>

#include "burble/base/memory.h"

static const char *copy_name(const char *name)
{
    return memory_printf("%.32s", name);
}

static void add_array(SavedState *state, CellArray array, bool is_optional)
{
    int count = state->array_count;
    APPEND(state->is_optional, count, is_optional);
    array.name = copy_name(array.name);
    APPEND(state->arrays, state->array_count, array);
}

void saved_state_add_array(SavedState *state, CellArray array)
{
    add_array(state, array, false);
}

void saved_state_add_optional_array(SavedState *state, CellArray array)
{
    add_array(state, array, true);
}

void saved_state_add_scalar(SavedState *state, const char *name, double *value)
{
    NamedScalar scalar = {.name = copy_name(name)};
    scalar.value = value;
    APPEND(state->scalars, state->scalar_count, scalar);
}

void saved_state_add_series(SavedState *state, const char *name, NumberList *list)
{
    APPEND(state->series, state->series_count, (NamedList){copy_name(name), list});
}

void saved_state_release(SavedState *state)
{
    for (int n = 0; n < state->array_count; n++)
        free((char *)state->arrays[n].name);
    for (int n = 0; n < state->scalar_count; n++)
        free((char *)state->scalars[n].name);
    for (int n = 0; n < state->series_count; n++)
        free((char *)state->series[n].name);
    free(state->series);
    free(state->arrays);
    free(state->is_optional);
    free(state->scalars);
    *state = (SavedState){0};
}
