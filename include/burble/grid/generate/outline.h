/* An airfoil as a list of points, from a formula or a coordinate file. */
#ifndef BURBLE_GRID_GENERATE_OUTLINE_H
#define BURBLE_GRID_GENERATE_OUTLINE_H

#include "burble/base/log.h"
#include "burble/grid/generate/vec2.h"

/* The points run clockwise: trailing edge, lower side, nose, upper side, trailing edge. The chord
 * is near 1 and no two neighbours coincide. The ends are equal if the trailing edge is sharp. */
typedef struct {
    Vec2 *points;
    int count;
} Outline;

/* `chord` is the length in the file that becomes 1, or one of these. */
enum { OUTLINE_OWN_CHORD = 0, OUTLINE_EXTENT_IN_X = -1 };

/* After a failure of any of these there is nothing to release. */
Status outline_of_naca(Outline *outline, const char *digits, Error *error);
Status outline_read(Outline *outline, const char *path, double chord, const Log *log, Error *error);
/* Parses the decoded text of a coordinate file; `name` labels messages. */
Status outline_parse(Outline *outline, const char *text, const char *name, double chord,
                     const Log *log, Error *error);

void outline_release(Outline *outline);

#endif
