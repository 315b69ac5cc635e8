/* Points and vectors in space. */
#ifndef BURBLE_BASE_VEC3_H
#define BURBLE_BASE_VEC3_H

#include <math.h>

typedef union {
    double at[3];
    struct {
        double x, y, z;
    };
} Vec3;

static inline Vec3 vec3(double x, double y, double z)
{
    return (Vec3){{x, y, z}};
}

static inline Vec3 vec3_add(Vec3 a, Vec3 b)
{
    return vec3(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline Vec3 vec3_sub(Vec3 a, Vec3 b)
{
    return vec3(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline Vec3 vec3_scale(double factor, Vec3 a)
{
    return vec3(factor * a.x, factor * a.y, factor * a.z);
}

/* a + factor b */
static inline Vec3 vec3_add_scaled(Vec3 a, double factor, Vec3 b)
{
    return vec3_add(a, vec3_scale(factor, b));
}

static inline double vec3_dot(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b)
{
    return vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double vec3_norm(Vec3 a)
{
    return sqrt(vec3_dot(a, a));
}

/* The zero vector stays zero. */
static inline Vec3 vec3_unit(Vec3 a)
{
    const double norm = vec3_norm(a);
    return norm > 0 ? vec3_scale(1 / norm, a) : a;
}

#endif
