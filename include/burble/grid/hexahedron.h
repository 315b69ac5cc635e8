/* The geometry of one cell, from its eight corners. */
#ifndef BURBLE_GRID_HEXAHEDRON_H
#define BURBLE_GRID_HEXAHEDRON_H

#include "burble/base/vec3.h"

/* Bit a of a corner's number is set on the high side of axis a. A `side` is 0 or 1 likewise. */
typedef struct {
    Vec3 corners[8];
} Hexahedron;

/* The corners of a face, in order around it. */
static inline void hexahedron_face(const Hexahedron *cell, int axis, int side, Vec3 corners[4])
{
    const int base = side << axis, b = 1 << (axis + 1) % 3, c = 1 << (axis + 2) % 3;
    corners[0] = cell->corners[base];
    corners[1] = cell->corners[base + b];
    corners[2] = cell->corners[base + b + c];
    corners[3] = cell->corners[base + c];
}

static inline Vec3 hexahedron_face_center(const Hexahedron *cell, int axis, int side)
{
    Vec3 p[4];
    hexahedron_face(cell, axis, side, p);
    return vec3_scale(0.25, vec3_add(vec3_add(p[0], p[2]), vec3_add(p[1], p[3])));
}

/* Points toward rising index in a right-handed cell. The six of a cell sum to zero however it is
 * twisted, which is what keeps a uniform stream uniform. */
static inline Vec3 hexahedron_face_area(const Hexahedron *cell, int axis, int side)
{
    Vec3 p[4];
    hexahedron_face(cell, axis, side, p);
    return vec3_scale(0.5, vec3_cross(vec3_sub(p[2], p[0]), vec3_sub(p[3], p[1])));
}

static inline Vec3 hexahedron_center(const Hexahedron *cell)
{
    return vec3_scale(
        0.5, vec3_add(hexahedron_face_center(cell, 0, 0), hexahedron_face_center(cell, 0, 1)));
}

/* From the centre of the low face to that of the high one. */
static inline Vec3 hexahedron_extent(const Hexahedron *cell, int axis)
{
    return vec3_sub(hexahedron_face_center(cell, axis, 1), hexahedron_face_center(cell, axis, 0));
}

/* Below this share of the opposite face's area, a face has collapsed to a line or a point. */
#define COLLAPSED_SHARE 1e-4

static inline double hexahedron_face_share(const Hexahedron *cell, int axis, int side)
{
    return vec3_norm(hexahedron_face_area(cell, axis, side)) /
           vec3_norm(hexahedron_face_area(cell, axis, 1 - side));
}

/* Exact for a trilinear cell; negative if it is left-handed. */
static inline double hexahedron_volume(const Hexahedron *cell)
{
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
        const Vec3 both =
            vec3_add(hexahedron_face_area(cell, axis, 0), hexahedron_face_area(cell, axis, 1));
        sum += vec3_dot(both, hexahedron_extent(cell, axis));
    }
    return sum / 6;
}

#endif
