#include "burble/grid/generate/section.h"

#include <stdbool.h>
#include <stdlib.h>

#include "burble/base/memory.h"

/* A cubic in Hermite's form, over 0 <= u <= 1. */
struct SectionPiece {
    Vec2 from, to, from_tangent, to_tangent;
    double start, length; /* of arc */
};

static Vec2 piece_point(const SectionPiece *piece, double u)
{
    const double v = 1 - u;
    const Vec2 blend = vec2_between(piece->from, piece->to, u * u * (3 - 2 * u));
    return vec2_add_scaled(vec2_add_scaled(blend, u * v * v, piece->from_tangent), -u * u * v,
                           piece->to_tangent);
}

static Vec2 piece_tangent(const SectionPiece *piece, double u)
{
    const double v = 1 - u;
    const Vec2 blend = vec2_scale(6 * u * v, vec2_sub(piece->to, piece->from));
    return vec2_add_scaled(vec2_add_scaled(blend, v * (1 - 3 * u), piece->from_tangent),
                           u * (1 - 3 * v), piece->to_tangent);
}

/* The arc length between two parameters, by Gauss's rule of five points. */
static double piece_arc(const SectionPiece *piece, double from, double to)
{
    static const double places[] = {0, 0.5384693101056831, 0.9061798459386640};
    static const double weights[] = {64.0 / 225, 0.4786286704993665, 0.2369268850561891};
    const double middle = 0.5 * (from + to), half = 0.5 * (to - from);
    double sum = 0;
    for (int n = 0; n < COUNT_OF(places); n++)
        sum += weights[n] * (vec2_norm(piece_tangent(piece, middle - half * places[n])) +
                             vec2_norm(piece_tangent(piece, middle + half * places[n])));
    return half * sum;
}

/* Measuring from the middle treats a piece and its mirror image alike. */
static double piece_parameter(const SectionPiece *piece, double arc)
{
    const double from_middle = arc - piece->start - piece_arc(piece, 0, 0.5);
    double u = (arc - piece->start) / piece->length;
    for (int pass = 0; pass < 6; pass++) {
        u -= (piece_arc(piece, 0.5, u) - from_middle) / vec2_norm(piece_tangent(piece, u));
        u = fmin(fmax(u, 0), 1);
    }
    return u;
}

static double piece_chord(const SectionPiece *piece)
{
    return vec2_distance(piece->from, piece->to);
}

/* Gives a run of pieces the tangents of a spline in chord length, with parabolas at its ends. */
static void fit_spline(SectionPiece *pieces, int count)
{
    Vec2 *tangents = NEW(Vec2, count + 1);
    double *upper = NEW(double, count + 1);
    for (int n = 0; n <= count; n++) {
        const SectionPiece *before = &pieces[n > 0 ? n - 1 : 0];
        const SectionPiece *after = &pieces[n < count ? n : count - 1];
        const double below = n > 0 ? 1 / piece_chord(before) : 0;
        const double above = n < count ? 1 / piece_chord(after) : 0;
        const double order = count > 1 && (n == 0 || n == count) ? 2 : 3;
        const Vec2 rise =
            vec2_add_scaled(vec2_scale(below * below, vec2_sub(before->to, before->from)),
                            above * above, vec2_sub(after->to, after->from));
        const int previous = n > 0 ? n - 1 : 0;
        const double pivot = (order - 1) * (below + above) - below * upper[previous];
        upper[n] = above / pivot;
        tangents[n] = vec2_scale(
            1 / pivot, vec2_add_scaled(vec2_scale(order, rise), -below, tangents[previous]));
    }
    for (int n = count - 1; n >= 0; n--) {
        tangents[n] = vec2_add_scaled(tangents[n], -upper[n], tangents[n + 1]);
        pieces[n].from_tangent = vec2_scale(piece_chord(&pieces[n]), tangents[n]);
        pieces[n].to_tangent = vec2_scale(piece_chord(&pieces[n]), tangents[n + 1]);
    }
    free(tangents);
    free(upper);
}

static double bend_at(const Outline *outline, int n)
{
    if (n <= 0 || n >= outline->count - 1) return 0;
    const Vec2 *p = &outline->points[n];
    return fabs(vec2_angle(vec2_sub(p[0], p[-1]), vec2_sub(p[1], p[0])));
}

/* A sharp nose, or a ridge or a hinge between smooth stretches: a spline would ring there. */
static bool is_corner(const Outline *outline, int n)
{
    const double degree = M_PI / 180, bend = bend_at(outline, n);
    const double beside = fmax(bend_at(outline, n - 1), bend_at(outline, n + 1));
    return bend > 135 * degree || (bend > 4 * degree && bend > 10 * beside);
}

static const SectionPiece *piece_at(const Section *section, double arc)
{
    int low = 0, high = section->piece_count;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        if (section->pieces[middle].start <= arc)
            low = middle;
        else
            high = middle;
    }
    return &section->pieces[low];
}

static double find_nose(const Section *section)
{
    const Vec2 tail = section_tail(section);
    const SectionPiece *farthest = &section->pieces[1];
    for (const SectionPiece *piece = farthest; piece < section->pieces + section->piece_count;
         piece++)
        if (vec2_distance(piece->from, tail) > vec2_distance(farthest->from, tail))
            farthest = piece;
    double low = farthest[-1].start, high = farthest->start + farthest->length;
    for (int pass = 0; pass < 60; pass++) {
        const double middle = 0.5 * (low + high);
        const SectionPiece *piece = piece_at(section, middle);
        const double u = piece_parameter(piece, middle);
        if (vec2_dot(vec2_sub(piece_point(piece, u), tail), piece_tangent(piece, u)) > 0)
            low = middle;
        else
            high = middle;
    }
    return high;
}

Section section_create(const Outline *outline)
{
    const int count = outline->count - 1;
    Section section = {.pieces = NEW(SectionPiece, count),
                       .piece_count = count,
                       .lower_corner = outline->points[0],
                       .upper_corner = outline->points[count]};
    for (int n = 0, run = 0; n < count; n++) {
        section.pieces[n].from = outline->points[n];
        section.pieces[n].to = outline->points[n + 1];
        if (n + 1 < count && !is_corner(outline, n + 1)) continue;
        fit_spline(&section.pieces[run], n + 1 - run);
        run = n + 1;
    }
    for (SectionPiece *piece = section.pieces; piece < section.pieces + count; piece++) {
        piece->start = section.length;
        piece->length = piece_arc(piece, 0, 0.5) + piece_arc(piece, 0.5, 1);
        section.length += piece->length;
    }
    section.nose = find_nose(&section);
    return section;
}

void section_release(Section *section)
{
    free(section->pieces);
    *section = (Section){0};
}

Vec2 section_point(const Section *section, double arc)
{
    const SectionPiece *piece = piece_at(section, arc);
    return piece_point(piece, piece_parameter(piece, arc));
}

Vec2 section_tail(const Section *section)
{
    return vec2_between(section->lower_corner, section->upper_corner, 0.5);
}

Vec2 section_middle(const Section *section)
{
    return vec2_between(section_point(section, section->nose), section_tail(section), 0.5);
}

double section_base(const Section *section)
{
    return vec2_distance(section->lower_corner, section->upper_corner);
}

double section_nose_radius(const Section *section)
{
    const double half_window = 0.005;
    const Vec2 nose = section_point(section, section->nose);
    const Vec2 arriving = vec2_sub(nose, section_point(section, section->nose - half_window));
    const Vec2 leaving = vec2_sub(section_point(section, section->nose + half_window), nose);
    return half_window / fabs(vec2_angle(arriving, leaving));
}
