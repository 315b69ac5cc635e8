#include "burble/app/diagnostics.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/monitor/model_checks.h"

static void forget_warnings(Diagnostics *diagnostics)
{
    for (int n = 0; n < diagnostics->warning_count; n++)
        free(diagnostics->warnings[n]);
    free(diagnostics->warnings);
    diagnostics->warnings = NULL;
    diagnostics->warning_count = 0;
}

/* The checks word their warnings for a log, so they are given one in memory. */
static void list_warnings(Diagnostics *diagnostics, const Simulation *simulation,
                          const ModelDiagnostics *found)
{
    char *text = NULL, *rest = NULL;
    size_t size = 0;
    const Log memory = {.warnings = open_memstream(&text, &size)};
    if (!memory.warnings) return;
    Error passed_at_the_start;
    model_check_grid(simulation->settings, simulation->mesh.grid, &memory, &passed_at_the_start);
    model_diagnostics_warn(found, &memory);
    fclose(memory.warnings);
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        const size_t label = strncmp(line, "warning: ", 9) == 0 ? 9 : 0;
        APPEND(diagnostics->warnings, diagnostics->warning_count,
               memory_printf("%s", line + label));
    }
    free(text);
}

void diagnostics_update(Diagnostics *diagnostics, const Simulation *simulation, const Log *log)
{
    ModelDiagnostics found = model_check_flow(simulation->flow);
    if (march_step_count(simulation->march) == 0) /* a uniform stream has no layers yet */
        found.is_under_resolved = found.has_stress_depletion = false;
    diagnostics->les_share = found.les_cells;
    forget_warnings(diagnostics);
    list_warnings(diagnostics, simulation, &found);

    found.is_under_resolved &= !diagnostics->has_told_y_plus;
    found.has_stress_depletion &= !diagnostics->has_told_depletion;
    model_diagnostics_warn(&found, log);
    diagnostics->has_told_y_plus |= found.is_under_resolved;
    diagnostics->has_told_depletion |= found.has_stress_depletion;
}

void diagnostics_release(Diagnostics *diagnostics)
{
    forget_warnings(diagnostics);
}
