#include "burble/app/findings.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/monitor/model_checks.h"

static void forget_warnings(Findings *findings)
{
    for (int n = 0; n < findings->warning_count; n++)
        free(findings->warnings[n]);
    free(findings->warnings);
    findings->warnings = NULL;
    findings->warning_count = 0;
}

/* The checks word their warnings for a log, so they are given one in memory. */
static void list_warnings(Findings *findings, const Simulation *simulation,
                          const ModelFindings *found)
{
    char *text = NULL, *rest = NULL;
    size_t size = 0;
    const Log memory = {.warnings = open_memstream(&text, &size)};
    if (!memory.warnings) return;
    Error passed_at_the_start;
    model_check_grid(simulation->settings, simulation->mesh.grid, &memory, &passed_at_the_start);
    model_findings_warn(found, &memory);
    fclose(memory.warnings);
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        const size_t label = strncmp(line, "warning: ", 9) == 0 ? 9 : 0;
        APPEND(findings->warnings, findings->warning_count, memory_printf("%s", line + label));
    }
    free(text);
}

void findings_update(Findings *findings, const Simulation *simulation, const Log *log)
{
    ModelFindings found = model_check_flow(simulation->flow);
    if (march_step_count(simulation->march) == 0) /* a uniform stream has no layers yet */
        found.is_under_resolved = found.has_lost_shielding = false;
    findings->les_share = found.les_cells;
    forget_warnings(findings);
    list_warnings(findings, simulation, &found);

    found.is_under_resolved &= !findings->has_told_y_plus;
    found.has_lost_shielding &= !findings->has_told_shielding;
    model_findings_warn(&found, log);
    findings->has_told_y_plus |= found.is_under_resolved;
    findings->has_told_shielding |= found.has_lost_shielding;
}

void findings_release(Findings *findings)
{
    forget_warnings(findings);
}
