/* Joins the segments of a cut end to end. */
#include "burble/monitor/sample/wall_cut.h"

static Vec3 chord_of(const CutSegment *segment)
{
    return vec3_sub(segment->end, segment->start);
}

/* Infinite unless `next` starts where `last` ends, to the rounding of a grid file. Where the two
 * sides of a thin plate meet, the straighter way is the shorter. */
static double gap(const CutSegment *last, const CutSegment *next)
{
    const Vec3 a = chord_of(last), b = chord_of(next);
    const double size = fmax(vec3_norm(a), vec3_norm(b));
    const double distance = vec3_norm(vec3_sub(next->start, last->end));
    if (last == next || distance > 0.01 * size) return INFINITY;
    return distance + 1e-9 * vec3_norm(a) * (1 - vec3_dot(vec3_unit(a), vec3_unit(b)));
}

/* Null if none of the rest follows it. */
static CutSegment *successor(const CutSegment *last, CutSegment *rest, const CutSegment *end)
{
    CutSegment *best = NULL;
    double least = INFINITY;
    for (; rest < end; rest++) {
        const double own = gap(last, rest);
        if (own < least) least = own, best = rest;
    }
    return best;
}

/* The start of an open curve, if there is one; else the segment that starts furthest downstream. */
static CutSegment *next_head(CutSegment *rest, const CutSegment *end)
{
    CutSegment *rearmost = rest;
    for (CutSegment *own = rest; own < end; own++) {
        const CutSegment *before = rest;
        while (before < end && isinf(gap(before, own)))
            before++;
        if (before == end) return own;
        if (own->start.x > rearmost->start.x) rearmost = own;
    }
    return rearmost;
}

void wall_cut_join(WallCut *cut)
{
    const CutSegment *end = cut->segments + cut->segment_count;
    int curve = 0;
    double distance = 0;
    for (CutSegment *place = cut->segments; place < end; place++) {
        CutSegment *next = curve > 0 ? successor(place - 1, place, end) : NULL;
        if (!next) {
            next = next_head(place, end);
            curve++;
            distance = 0;
        }
        const CutSegment chosen = *next;
        *next = *place;
        *place = chosen;
        const double length = vec3_norm(chord_of(place));
        place->curve = curve;
        place->distance = distance + 0.5 * length;
        distance += length;
    }
}
