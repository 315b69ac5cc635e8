/* The points of a coordinate file, in its own order and unit. */
#ifndef BURBLE_GRID_GENERATE_POINT_LIST_H
#define BURBLE_GRID_GENERATE_POINT_LIST_H

#include <stdbool.h>

#include "burble/base/log.h"
#include "burble/grid/generate/vec2.h"

enum { MIN_OUTLINE_POINTS = 7, MAX_LISTED_POINTS = 20000 };

typedef struct {
    Vec2 at;
    int line;
    bool is_set_apart; /* from the point before, by a blank line, a comment or a label */
} ListedPoint;

typedef struct {
    ListedPoint *points;
    int count;
} PointList;

/* Skips titles, comments and blank lines. Free the points even after a failure. */
Status point_list_parse(PointList *list, const char *text, const char *name, const Log *log,
                        Error *error);

void point_list_drop_first(PointList *list);

typedef struct {
    Vec2 low, high;
} Bounds;

Bounds bounds_of_points(const ListedPoint *points, int count);

#endif
