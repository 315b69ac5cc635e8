/* The pairs of numbers in a coordinate file, as they stand there. */
#ifndef BURBLE_GRID_GENERATE_POINT_LIST_H
#define BURBLE_GRID_GENERATE_POINT_LIST_H

#include "burble/base/log.h"
#include "burble/grid/generate/vec2.h"

enum { MAX_LISTED_POINTS = 20000 };

typedef struct {
    Vec2 at;
    int line;
} ListedPoint;

typedef struct {
    ListedPoint *points;
    int count;
} PointList;

/* Skips titles, comments and blank lines. Free the points even after a failure. */
Status point_list_parse(PointList *list, const char *text, const char *name, const Log *log,
                        Error *error);

#endif
