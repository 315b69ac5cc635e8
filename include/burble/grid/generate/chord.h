/* An outline's chord, and which way it faces. */
#ifndef BURBLE_GRID_GENERATE_CHORD_H
#define BURBLE_GRID_GENERATE_CHORD_H

#include "burble/grid/generate/outline.h"

typedef enum {
    CHORD_ALONG_X,
    CHORD_TURNED, /* the whole section is at an angle to x */
    CHORD_FLAPPED /* only its rear is; the length is then an estimate of the undeflected one */
} ChordKind;

typedef struct {
    ChordKind kind;
    double length;
    Vec2 nose, direction;
} Chord;

Chord chord_of(const Outline *outline);

/* The point a quarter of a unit along the chord. Exactly (0.25, 0) for a section that is drawn in
 * the usual place, whose datum need not go through its nose. */
Vec2 chord_quarter_point(Chord chord);

/* Whether the round end is at high x, and the thin one at low x. */
bool outline_is_tail_first(const Outline *outline);

#endif
