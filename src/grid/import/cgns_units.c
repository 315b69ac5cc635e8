#include "burble/grid/import/cgns_units.h"

#include <string.h>

#include "burble/grid/connect/cover.h"

/* The units of mass, length, time, temperature and angle, in 32 characters each. */
static void read_length_unit(const TreeNode *node, char length[NAME_SIZE])
{
    const TreeText units = tree_text(node);
    name_copy(length, units.text + NAME_SIZE - 1);
    if (strcmp(length, "Null") == 0 || strcmp(length, "UserDefined") == 0) length[0] = '\0';
}

CgnsUnits cgns_units_of(TreeNodes children, CgnsUnits above)
{
    CgnsUnits units = above;
    const TreeNode *named = tree_find(children, "DimensionalUnits_t", NULL);
    if (named) read_length_unit(named, units.length);
    const TreeText data_class = tree_text(tree_find(children, "DataClass_t", NULL));
    if (data_class.text[0]) units.is_dimensional = strcmp(data_class.text, "Dimensional") == 0;
    double factors[2];
    if (!units.is_dimensional &&
        tree_numbers(tree_find(children, "DataConversion_t", NULL), factors, 2) == 2) {
        units.scale = factors[0];
        units.offset = factors[1];
    }
    return units;
}

void cgns_units_notice(CgnsUnits units, const GridSettings *keys, const Log *log)
{
    if (units.scale != 1 || units.offset != 0)
        log_notice(log,
                   "%s: its DataConversion is applied, with a factor of %g and an offset of %g",
                   keys->file, units.scale, units.offset);
    if (!units.length[0] || strcmp(units.length, "Meter") == 0) return;
    log_notice(log,
               "%s gives its unit of length as %s. With grid.scale = %g, a grid unit is %g %s; "
               "flow.reynolds is per grid unit, and the case's lengths are in grid units",
               keys->file, units.length, keys->scale, 1 / keys->scale, units.length);
}
