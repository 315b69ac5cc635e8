/* The two rectangles that repeat along x: the box and the channel. */
#include "burble/grid/generate/generators.h"

#include <stdlib.h>

#include "burble/grid/generate/spacing.h"

static void add_periodic_rectangle(Builder *builder, const char *name, const double *y)
{
    const GridSettings *keys = builder->keys;
    double *x = spacing_uniform(keys->nodes[0] - 1, keys->size[0]);
    plane_fill_rectangle(builder_add_block(builder, name, keys->nodes[0], keys->nodes[1]), x, y);
    free(x);
    grid_connect_ends(builder->grid, 0, 0, vec3(keys->size[0], 0, 0));
}

/* One period of a sine wave whose steepest slope is 1. Its two ends are equal to the last bit. */
static double wave(int node, int cells, double period)
{
    return period / (2 * M_PI) * sin(2 * M_PI * (node % cells) / cells);
}

/* The Jacobian is at least 1 - waviness^2, so no cell folds. */
static void bend_lines(Plane *plane, const GridSettings *keys)
{
    for (int j = 0; j < plane->nj; j++) {
        Vec2 *row = plane_row(plane, j);
        for (int i = 0; i < plane->ni; i++) {
            const Vec2 waves =
                vec2(wave(j, plane->nj - 1, keys->size[1]), wave(i, plane->ni - 1, keys->size[0]));
            row[i] = vec2_add_scaled(row[i], keys->waviness, waves);
        }
    }
}

Status generate_box(Builder *builder, Error *error)
{
    const GridSettings *keys = builder->keys;
    TRY(builder_require_nodes(builder, 2, 2, "a box", error));
    double *y = spacing_uniform(keys->nodes[1] - 1, keys->size[1]);
    add_periodic_rectangle(builder, "box", y);
    free(y);
    bend_lines(&builder->planes[0], keys);
    grid_connect_ends(builder->grid, 0, 1, vec3(0, keys->size[1], 0));
    return STATUS_OK;
}

Status generate_channel(Builder *builder, Error *error)
{
    const GridSettings *keys = builder->keys;
    TRY(builder_require_nodes(builder, 2, 4, "a channel", error));
    TRY(builder_require_growth(builder, keys->size[1], error));
    double *y = spacing_two_sided(keys->nodes[1] - 1, keys->size[1], keys->wall_spacing,
                                  keys->wall_spacing);
    add_periodic_rectangle(builder, "channel", y);
    free(y);
    const Grid *grid = builder->grid;
    builder_add_patch(builder, grid_face(grid, 0, FACE_JMIN), "lower", "wall", BOUNDARY_WALL);
    builder_add_patch(builder, grid_face(grid, 0, FACE_JMAX), "upper", "wall", BOUNDARY_WALL);
    return STATUS_OK;
}
