/* Any bytes are refused, or give an outline that keeps its promises and can be splined. */
#include <stdint.h>
#include <stdlib.h>

#include "burble/base/text.h"
#include "burble/grid/generate/section.h"

static void check(const Outline *outline)
{
    for (int n = 1; n < outline->count; n++)
        if (!(vec2_distance(outline->points[n], outline->points[n - 1]) > 0)) abort();
    Section section = section_create(outline);
    const Vec2 middle = section_middle(&section);
    if (!(section.length > 0.5) || !isfinite(middle.x + middle.y)) abort();
    section_release(&section);
}

/* NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Error error;
    char *text = NULL;
    if (text_decode(data, size, "fuzz", &text, &error) != STATUS_OK) return 0;
    Outline outline;
    if (outline_parse(&outline, text, "fuzz", OUTLINE_OWN_CHORD, &(Log){0}, &error) == STATUS_OK) {
        check(&outline);
        outline_release(&outline);
    }
    free(text);
    return 0;
}
