#include "burble/grid/generate/columns.h"

#include <math.h>
#include <string.h>

#include "burble/base/header.h"
#include "burble/base/memory.h"

_Static_assert((int)MAX_HEADER_NAMES <= (int)MAX_FIELDS, "a row holds a field for each name");

/* 'x', 'y' or 'z'; 0 for another name. */
static int axis_of(const char *name)
{
    static const char *const ordinates[] = {"upper",        "lower",        "top",     "bottom",
                                            "uppersurface", "lowersurface", "ordinate"};
    static const char *const qualifiers[] = {"",           "c",   "u",  "l",  "up",
                                             "lo",         "low", "mm", "cm", "coord",
                                             "coordinate", "m",   "in", "uc", "lc"};
    if (strcmp(name, "station") == 0) return 'x';
    if (header_name_is_one_of(name, ordinates, COUNT_OF(ordinates))) return 'y';
    if (!*name || !strchr("xyz", *name)) return 0;
    const bool is_axis = header_name_is_one_of(name + 1, qualifiers, COUNT_OF(qualifiers)) ||
                         header_name_is_one_of(name + 1, ordinates, COUNT_OF(ordinates));
    return is_axis ? *name : 0;
}

typedef struct {
    int count, column[MAX_FIELDS];
} Named;

Columns columns_of_header(const char *start)
{
    const Header header = header_split(start);
    Named axes[3] = {{0}};
    for (int column = 0; column < header.count; column++) {
        const int axis = axis_of(header.names[column]);
        if (axis) axes[axis - 'x'].column[axes[axis - 'x'].count++] = column;
    }
    const Named x = axes[0], y = axes[1].count ? axes[1] : axes[2];
    if (x.count < 1 || y.count < x.count || y.count > 2) return (Columns){0};
    return (Columns){.sides = y.count,
                     .x = {x.column[0], x.column[x.count - 1]},
                     .y = {y.column[0], y.column[y.count - 1]},
                     .z = axes[1].count == 1 && axes[2].count == 1 ? axes[2].column[0] : -1};
}

bool columns_fit(Columns columns, const TextLine *line)
{
    const bool needs_z = columns.z >= 0 && (columns.z < columns.x[0] || columns.z < columns.y[0]);
    double sum = needs_z ? line->fields[columns.z] : 0;
    for (int side = 0; side < columns.sides; side++)
        sum += line->fields[columns.x[side]] + line->fields[columns.y[side]];
    return columns.sides > 0 && !isnan(sum);
}
