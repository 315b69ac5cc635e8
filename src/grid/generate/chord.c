#include "burble/grid/generate/chord.h"

/* The sine of the largest angle at which a chord counts as lying along x. */
static const double LEVEL = 0.05;

static Vec2 tail_of(const Outline *outline)
{
    return vec2_between(outline->points[0], outline->points[outline->count - 1], 0.5);
}

static Vec2 nose_of(const Outline *outline)
{
    const Vec2 tail = tail_of(outline);
    Vec2 nose = tail;
    for (int n = 0; n < outline->count; n++)
        if (vec2_distance(outline->points[n], tail) > vec2_distance(nose, tail))
            nose = outline->points[n];
    return nose;
}

typedef struct {
    Vec2 middle;
    double thickness;
} Cut;

/* The section at right angles to the line from its nose to its tail, at a fraction of that. */
static Cut cut_at(const Outline *outline, double fraction)
{
    const Vec2 nose = nose_of(outline), tail = tail_of(outline);
    const Vec2 origin = vec2_between(nose, tail, fraction), along = vec2_unit(vec2_sub(tail, nose));
    double low = INFINITY, high = -INFINITY;
    for (int n = 1; n < outline->count; n++) {
        const Vec2 a = vec2_sub(outline->points[n - 1], origin);
        const Vec2 b = vec2_sub(outline->points[n], origin);
        const double before = vec2_dot(a, along), after = vec2_dot(b, along);
        if ((before < 0) == (after < 0)) continue;
        const double height = vec2_cross(along, vec2_between(a, b, before / (before - after)));
        low = fmin(low, height);
        high = fmax(high, height);
    }
    if (low > high) return (Cut){origin, 0};
    return (Cut){vec2_add_scaled(origin, 0.5 * (low + high), vec2_left(along)), high - low};
}

/* The point of the camber line that makes the longest way from the nose to the tail. */
static Vec2 find_hinge(const Outline *outline, Vec2 nose, Vec2 tail)
{
    Vec2 hinge = nose;
    double longest = 0;
    for (int percent = 5; percent <= 95; percent++) {
        const Vec2 point = cut_at(outline, 0.01 * percent).middle;
        const double way = vec2_distance(nose, point) + vec2_distance(point, tail);
        if (way > longest) hinge = point;
        longest = fmax(longest, way);
    }
    return hinge;
}

static double extent_in_x(const Outline *outline, double *low)
{
    double high = *low = outline->points[0].x;
    for (int n = 1; n < outline->count; n++) {
        *low = fmin(*low, outline->points[n].x);
        high = fmax(high, outline->points[n].x);
    }
    return high - *low;
}

Chord chord_of(const Outline *outline)
{
    Vec2 nose = nose_of(outline);
    const Vec2 tail = tail_of(outline), direction = vec2_unit(vec2_sub(tail, nose));
    if (fabs(direction.y) <= LEVEL) {
        const double length = extent_in_x(outline, &nose.x);
        return (Chord){CHORD_ALONG_X, length, nose, direction};
    }
    const Vec2 hinge = find_hinge(outline, nose, tail);
    const double fore = vec2_distance(nose, hinge), aft = vec2_distance(hinge, tail);
    const double rise = fabs(hinge.y - nose.y) / fore;
    if (fore > aft && rise <= LEVEL && rise < 0.5 * fabs(direction.y))
        return (Chord){CHORD_FLAPPED, fore + aft, nose, vec2(1, 0)};
    return (Chord){CHORD_TURNED, vec2_distance(nose, tail), nose, direction};
}

Vec2 chord_quarter_point(Chord chord)
{
    const bool is_usual =
        chord.kind != CHORD_TURNED && fabs(chord.nose.x) <= 0.002 && fabs(chord.nose.y) <= LEVEL;
    return is_usual ? vec2(0.25, 0) : vec2_add_scaled(chord.nose, 0.25, chord.direction);
}

/* A wedge with a base is thicker aft too, but is meant to face as it does. */
bool outline_is_tail_first(const Outline *outline)
{
    const double fore = cut_at(outline, 0.05).thickness, aft = cut_at(outline, 0.95).thickness;
    const double base = vec2_distance(outline->points[0], outline->points[outline->count - 1]);
    return aft > 1.2 * fore && base < 0.6 * aft;
}
