#include "burble/base/warnings.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/writer.h"

static bool is_same(const Warning *warning, const char *topic, const char *text)
{
    if (!topic) return strcmp(warning->text, text) == 0;
    return warning->topic && strcmp(warning->topic, topic) == 0;
}

bool warnings_add(Warnings *warnings, WarningKind kind, const char *topic, const char *text)
{
    const Warning added = {kind, topic, memory_printf("%s", text), true};
    for (int n = 0; n < warnings->count; n++) {
        if (!is_same(&warnings->items[n], topic, text)) continue;
        free(warnings->items[n].text);
        warnings->items[n] = added;
        return false;
    }
    APPEND(warnings->items, warnings->count, added);
    return true;
}

void warnings_lapse(Warnings *warnings)
{
    for (int n = 0; warnings && n < warnings->count; n++)
        if (warnings->items[n].kind == WARNING_OF_FLOW) warnings->items[n].holds = false;
}

char *warnings_format_lasting(const Warnings *warnings)
{
    Writer lines = {0};
    for (int n = 0; warnings && n < warnings->count; n++)
        if (warnings->items[n].kind == WARNING_LASTING)
            writer_printf(&lines, "%s\n", warnings->items[n].text);
    return lines.text;
}

void warnings_release(Warnings *warnings)
{
    for (int n = 0; n < warnings->count; n++)
        free(warnings->items[n].text);
    free(warnings->items);
    *warnings = (Warnings){0};
}
