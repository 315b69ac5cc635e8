/* The chord of a cut through a wing, and its coefficients for a unit of span. */
#ifndef BURBLE_MONITOR_SAMPLE_SECTION_H
#define BURBLE_MONITOR_SAMPLE_SECTION_H

#include "burble/monitor/forces.h"
#include "burble/monitor/sample/wall_cut.h"

/* The trailing edge has the greatest x, and the leading edge is the point furthest from it. */
typedef struct {
    Vec3 leading_edge, chord;
} SectionChord;

SectionChord section_chord(const WallCut *cut);

/* From `table`'s columns cp, cf_x, cf_y and cf_z, each with `suffix`, which have a row for each
 * segment. They are on the section's own chord, and the moment is about its quarter point. */
void section_coefficients(const WallCut *cut, const Case *now, Table table, const char *suffix,
                          double coefficients[FORCE_COUNT]);

#endif
