/* Counts the large arrays of a part before any is made. */
#include "burble/march/march.h"

#include "burble/flow/gradient.h"
#include "burble/march/anderson.h"
#include "burble/march/line_system.h"
#include "burble/mesh/metrics.h"

enum { ROW_PADDING = 2 * GHOSTS + 6 }; /* a Field's ghosts, and on average its alignment */

/* A part, as rows along its implicit lines. */
typedef struct {
    int dims, length;
    double rows, window_rows; /* without and with the ghost layers */
    double planes;            /* that share their geometry */
} Layout;

static Layout layout_of(const Grid *grid, const Part *part)
{
    Layout layout = {.dims = 3,
                     .length = box_size(part->cells, part->line_axis),
                     .rows = 1,
                     .window_rows = 1,
                     .planes = grid->extruded ? box_size(part->cells, 2) : 1};
    for (int axis = 0; axis < 3; axis++) {
        if (axis == grid->blocks[part->block].flat_axis) {
            layout.dims = 2;
        } else if (axis != part->line_axis) {
            layout.rows *= box_size(part->cells, axis);
            layout.window_rows *= box_size(part->cells, axis) + 2 * GHOSTS;
        }
    }
    return layout;
}

static double field_bytes(Layout layout, int turbulence, bool steady)
{
    const int equations = EQUATION_TURBULENCE + turbulence;
    const int levels = (steady ? 1 : 2) * equations;
    const int model =
        turbulence > 0 ? CLOSURE_STIFFNESS + turbulence + 1 : 0; /* and the distance */
    const double window_planes = layout.planes > 1 ? layout.planes + 2 * GHOSTS : 1;
    const double with_ghosts =
        state_unknown(equations) + (METRIC_COUNT + GRADIENT_VARIABLES) / window_planes;
    const double rows = layout.window_rows * with_ghosts + layout.rows * (levels + model);
    return rows * (layout.length + ROW_PADDING) * sizeof(double);
}

static double line_solver_bytes(Layout layout, int turbulence, bool steady)
{
    const int block = layout.dims + 2, unknowns = block + turbulence;
    const int state = diffusivity_slot(turbulence, layout.dims);
    const int factors = block * block + turbulence;
    const int vectors = 2 + (steady ? ANDERSON_VECTORS : 0);
    const int per_face = sizeof(LinearFace) / sizeof(Lanes);
    const int geometry = (2 * layout.dims - 1) * per_face + 1; /* the faces, and the volume */
    const double floats = state + factors + vectors * unknowns + geometry / layout.planes;
    const double padded_length = LANES * ceil((double)layout.length / LANES);
    return floats * layout.rows * padded_length * sizeof(float);
}

double march_bytes_needed(const Case *settings, const Grid *grid, const Part *part)
{
    const Layout layout = layout_of(grid, part);
    const int turbulence = settings->turbulence.model != MODEL_NONE;
    const bool steady = settings->time.method == METHOD_STEADY;
    return field_bytes(layout, turbulence, steady) + line_solver_bytes(layout, turbulence, steady);
}
