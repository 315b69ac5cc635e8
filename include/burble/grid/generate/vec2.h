/* Points and vectors in the plane of a generated grid. */
#ifndef BURBLE_GRID_GENERATE_VEC2_H
#define BURBLE_GRID_GENERATE_VEC2_H

#include <math.h>

typedef struct {
    double x, y;
} Vec2;

static inline Vec2 vec2(double x, double y)
{
    return (Vec2){x, y};
}

static inline Vec2 vec2_add(Vec2 a, Vec2 b)
{
    return vec2(a.x + b.x, a.y + b.y);
}

static inline Vec2 vec2_sub(Vec2 a, Vec2 b)
{
    return vec2(a.x - b.x, a.y - b.y);
}

static inline Vec2 vec2_scale(double factor, Vec2 a)
{
    return vec2(factor * a.x, factor * a.y);
}

/* a + factor b */
static inline Vec2 vec2_add_scaled(Vec2 a, double factor, Vec2 b)
{
    return vec2_add(a, vec2_scale(factor, b));
}

/* a at 0, b at 1 */
static inline Vec2 vec2_between(Vec2 a, Vec2 b, double fraction)
{
    return vec2_add_scaled(a, fraction, vec2_sub(b, a));
}

static inline double vec2_dot(Vec2 a, Vec2 b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double vec2_cross(Vec2 a, Vec2 b)
{
    return a.x * b.y - a.y * b.x;
}

/* A quarter turn anticlockwise. */
static inline Vec2 vec2_left(Vec2 a)
{
    return vec2(-a.y, a.x);
}

static inline double vec2_norm(Vec2 a)
{
    return sqrt(vec2_dot(a, a));
}

static inline double vec2_distance(Vec2 a, Vec2 b)
{
    return vec2_norm(vec2_sub(a, b));
}

/* The unit vector at this angle, anticlockwise from x. */
static inline Vec2 vec2_direction(double angle)
{
    return vec2(cos(angle), sin(angle));
}

/* The zero vector stays zero. */
static inline Vec2 vec2_unit(Vec2 a)
{
    const double norm = vec2_norm(a);
    return norm > 0 ? vec2_scale(1 / norm, a) : a;
}

/* From a to b, anticlockwise, between -pi and pi. */
static inline double vec2_angle(Vec2 a, Vec2 b)
{
    return atan2(vec2_cross(a, b), vec2_dot(a, b));
}

#endif
