#include "burble/grid/generate/plane.h"

void plane_fill_rectangle(Plane *plane, const double *x, const double *y)
{
    for (int j = 0; j < plane->nj; j++)
        for (int i = 0; i < plane->ni; i++)
            plane_row(plane, j)[i] = vec2(x[i], y[j]);
}

static Vec2 mirrored(Vec2 point)
{
    return vec2(point.x, -point.y);
}

void plane_keep_symmetry(Plane *plane)
{
    const int last = plane->ni - 1;
    for (int i = 0; i <= last / 2; i++) {
        const Vec2 node = plane->nodes[i], image = mirrored(plane->nodes[last - i]);
        if (vec2_distance(node, image) > 1e-11 * (1 + fabs(node.x))) return;
    }
    for (int j = 0; j < plane->nj; j++) {
        Vec2 *row = plane_row(plane, j);
        for (int i = 0; i <= last / 2; i++) {
            const Vec2 mean = vec2_scale(0.5, vec2_add(row[i], mirrored(row[last - i])));
            row[i] = mean;
            row[last - i] = vec2(mean.x, 0 - mean.y); /* never -0, so that seams stay bitwise */
        }
    }
}

/* True if either diagonal cuts the cell into two triangles of positive area. */
static bool is_unfolded(Vec2 a, Vec2 b, Vec2 c, Vec2 d)
{
    const Vec2 ab = vec2_sub(b, a), bc = vec2_sub(c, b), cd = vec2_sub(d, c), da = vec2_sub(a, d);
    return (vec2_cross(ab, bc) > 0 && vec2_cross(cd, da) > 0) ||
           (vec2_cross(da, ab) > 0 && vec2_cross(bc, cd) > 0);
}

bool plane_find_fold(const Plane *plane, Vec2 *position)
{
    for (int j = 0; j + 1 < plane->nj; j++) {
        const Vec2 *inner = plane_row(plane, j), *outer = plane_row(plane, j + 1);
        for (int i = 0; i + 1 < plane->ni; i++) {
            if (is_unfolded(inner[i], inner[i + 1], outer[i + 1], outer[i])) continue;
            *position = inner[i];
            return true;
        }
    }
    return false;
}
