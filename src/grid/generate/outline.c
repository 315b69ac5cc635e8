/* Turns the points of a coordinate file, in whatever order and scale, into an outline. */
#include "burble/grid/generate/outline.h"

#include <stdbool.h>
#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/base/text.h"
#include "burble/grid/generate/chord.h"
#include "burble/grid/generate/extras.h"

/* In chords. */
static const double SAME_POINT = 1e-8, THINNEST_BASE = 1e-4, THICKEST_BASE = 0.4;
static const double LONGEST_REPAIR = 0.02;

typedef struct {
    PointList list;
    const char *name;
    const Log *log;
    double unit; /* the length in the file that is 1 here */
} Draft;

static void reverse(ListedPoint *points, int count)
{
    for (int low = 0, high = count - 1; low < high; low++, high--) {
        const ListedPoint kept = points[low];
        points[low] = points[high];
        points[high] = kept;
    }
}

/* Lednicer's two counts look like a point, but one that is far above the others. */
static Vec2 take_counts(PointList *list)
{
    const Vec2 first = list->points[0].at;
    const Bounds rest = bounds_of_points(list->points + 1, list->count - 1);
    const bool are_whole = first.x == floor(first.x) && first.y == floor(first.y);
    const bool add_up = first.x + first.y == list->count - 1 && first.x != rest.high.x;
    if (!are_whole || first.x < 2 || first.y < 2 || !(add_up || first.y > rest.high.y))
        return vec2(0, 0);
    point_list_drop_first(list);
    return first;
}

/* Sections are listed on a chord of 1 or in percent, which their points need not span exactly. */
static double nominal(double chord)
{
    if (fabs(chord - 1) <= 0.02) return 1;
    return fabs(chord - 100) <= 2 ? 100 : chord;
}

/* Near enough to the chord for the tolerances of the repairs. */
static Status scale_to_unit_extent(Draft *draft, Error *error)
{
    PointList *list = &draft->list;
    const Bounds bounds = bounds_of_points(list->points, list->count);
    const Vec2 size = vec2_sub(bounds.high, bounds.low);
    REQUIRE(size.x > 1e-30 && size.y <= 1.05 * size.x, error,
            "%s: the points span %g in x and %g in y, which is no airfoil; each line must hold x, "
            "then y, unless a line above names the columns",
            draft->name, size.x, size.y);
    const double unit = draft->unit = nominal(size.x);
    for (int n = 0; n < list->count; n++)
        list->points[n].at = vec2(list->points[n].at.x / unit, list->points[n].at.y / unit);
    return STATUS_OK;
}

/* The point at which a second side starts afresh, half a chord or more from the last; else 0. */
static int find_second_side(const PointList *list)
{
    const ListedPoint *points = list->points;
    const double start = points[0].at.x, end = points[list->count - 1].at.x;
    if (fabs(end - start) < 0.5) return 0;
    for (int n = 1; n < list->count; n++)
        if ((points[n - 1].at.x - points[n].at.x) * copysign(1, end - start) > 0.5) return n;
    return 0;
}

/* Puts two sides that run the same way, or a loop that starts at the nose, into Selig's order. */
static void join_sides(Draft *draft, Vec2 counts)
{
    ListedPoint *points = draft->list.points;
    const int count = draft->list.count, second = find_second_side(&draft->list);
    int tail = 0;
    for (int n = 1; n < count; n++)
        if (points[n].at.x > points[tail].at.x) tail = n;
    const bool starts_at_nose = points[tail].at.x - points[0].at.x > 0.9;
    if (second > 0) {
        if (counts.x == 0)
            log_notice(draft->log, "%s: there are no point counts; read as two sides of %d and %d",
                       draft->name, second, count - second);
        else if (counts.x != second || counts.y != count - second)
            log_notice(draft->log,
                       "%s: the counts say %g and %g points, but the sides hold %d and %d; the "
                       "counts are ignored",
                       draft->name, counts.x, counts.y, second, count - second);
        reverse(starts_at_nose ? points : points + second,
                starts_at_nose ? second : count - second);
    } else if (starts_at_nose && points[tail].at.x - points[count - 1].at.x > 0.9) {
        reverse(points, tail + 1);
        reverse(points + tail + 1, count - tail - 1);
        const ListedPoint closing = points[0];
        APPEND(draft->list.points, draft->list.count, closing);
    }
}

static void drop_repeats(PointList *list)
{
    int kept = 1;
    for (int n = 1; n < list->count; n++)
        if (vec2_distance(list->points[n].at, list->points[kept - 1].at) > SAME_POINT)
            list->points[kept++] = list->points[n];
    list->count = kept;
}

static bool is_upright(Vec2 a, Vec2 b)
{
    return fabs(a.x - b.x) < 0.2 * fabs(a.y - b.y);
}

/* Some files draw the base of a blunt trailing edge too: a straight line that ends in a corner. */
static void drop_base_at_end(PointList *list)
{
    const ListedPoint *points = list->points;
    int corner = list->count - 1;
    while (corner > 1 && is_upright(points[corner].at, points[corner - 1].at))
        corner--;
    if (corner == list->count - 1) return;
    const Vec2 side = vec2_sub(points[corner].at, points[corner - 1].at);
    if (fabs(side.y) < fabs(side.x)) list->count = corner + 1;
}

static void drop_base(PointList *list)
{
    for (int end = 0; end < 2; end++) {
        drop_base_at_end(list);
        reverse(list->points, list->count);
    }
}

static Status require_both_ends_at_tail(const Draft *draft, Error *error)
{
    const PointList *list = &draft->list;
    const ListedPoint first = list->points[0], last = list->points[list->count - 1];
    const ListedPoint forward = first.at.x < last.at.x ? first : last;
    const double shortfall = bounds_of_points(list->points, list->count).high.x - forward.at.x;
    REQUIRE(shortfall <= LONGEST_REPAIR + 0.2 * fabs(first.at.y - last.at.y), error,
            "%s:%d: a side ends here, %.3g chords short of the trailing edge; is the file cut "
            "short? Both sides must reach the trailing edge, at the largest x",
            draft->name, forward.line, shortfall);
    REQUIRE(fabs(first.at.y - last.at.y) <= THICKEST_BASE, error,
            "%s: the sides end %.3g chords apart, on lines %d and %d; a blunt trailing edge may be "
            "%g chords thick at most",
            draft->name, fabs(first.at.y - last.at.y), first.line, last.line, THICKEST_BASE);
    return STATUS_OK;
}

static void close_trailing_edge(Draft *draft)
{
    PointList *list = &draft->list;
    ListedPoint *first = &list->points[0], *last = &list->points[list->count - 1];
    const Vec2 gap = vec2_sub(last->at, first->at);
    if (vec2_norm(gap) < THINNEST_BASE) {
        if (vec2_norm(gap) > SAME_POINT)
            log_notice(draft->log, "%s: the trailing edge's gap of %.2g chords is closed",
                       draft->name, vec2_norm(gap));
        first->at = last->at = vec2_between(first->at, last->at, 0.5);
    } else if (fabs(gap.x) > fabs(gap.y)) {
        if (gap.x > 0) reverse(list->points, list->count);
        const ListedPoint tail = {.at = first->at, .line = last->line};
        log_notice(draft->log,
                   "%s:%d: this side stops %.2g chords short, and is continued to the trailing "
                   "edge at (%g, %g)",
                   draft->name, last->line, fabs(gap.x), tail.at.x, tail.at.y);
        APPEND(list->points, list->count, tail);
    }
}

static bool straddles(Vec2 from, Vec2 to, Vec2 a, Vec2 b)
{
    const Vec2 along = vec2_unit(vec2_sub(to, from));
    const double a_side = vec2_cross(along, vec2_sub(a, from));
    const double b_side = vec2_cross(along, vec2_sub(b, from));
    return fmin(a_side, b_side) < -SAME_POINT && fmax(a_side, b_side) > SAME_POINT;
}

static Status require_no_crossing(const Draft *draft, Error *error)
{
    const ListedPoint *p = draft->list.points;
    for (int a = 0; a + 1 < draft->list.count; a++) {
        const double low = fmin(p[a].at.x, p[a + 1].at.x), high = fmax(p[a].at.x, p[a + 1].at.x);
        for (int b = a + 2; b + 1 < draft->list.count; b++) {
            if (p[b].at.x < low && p[b + 1].at.x < low) continue;
            if (p[b].at.x > high && p[b + 1].at.x > high) continue;
            REQUIRE(!straddles(p[a].at, p[a + 1].at, p[b].at, p[b + 1].at) ||
                        !straddles(p[b].at, p[b + 1].at, p[a].at, p[a + 1].at),
                    error,
                    "%s:%d: the outline crosses itself, between this point and that of line %d "
                    "and between those of lines %d and %d",
                    draft->name, p[a].line, p[a + 1].line, p[b].line, p[b + 1].line);
        }
    }
    return STATUS_OK;
}

/* Away from the nose, a turn of more than a right angle is a point mistyped or out of order. */
static Status require_no_spike(const Draft *draft, Error *error)
{
    const ListedPoint *p = draft->list.points;
    const double nose = bounds_of_points(p, draft->list.count).low.x;
    for (int n = 1; n + 1 < draft->list.count; n++) {
        const double bend =
            fabs(vec2_angle(vec2_sub(p[n].at, p[n - 1].at), vec2_sub(p[n + 1].at, p[n].at)));
        REQUIRE(bend < 0.55 * M_PI || p[n].at.x < nose + 1e-3, error,
                "%s:%d: the outline turns back by %.0f degrees at this point; is it, or one beside "
                "it, mistyped or out of order?",
                draft->name, p[n].line, bend * 180 / M_PI);
    }
    return STATUS_OK;
}

static Status order_clockwise(Draft *draft, Error *error)
{
    const ListedPoint *p = draft->list.points;
    double area = 0;
    for (int n = 1; n + 1 < draft->list.count; n++)
        area += 0.5 * vec2_cross(vec2_sub(p[n].at, p[0].at), vec2_sub(p[n + 1].at, p[0].at));
    REQUIRE(fabs(area) > 1e-5, error, "%s: the two sides enclose no area", draft->name);
    if (area > 0) reverse(draft->list.points, draft->list.count);
    return STATUS_OK;
}

static Status require_enough_points(const Draft *draft, Error *error)
{
    REQUIRE(draft->list.count >= MIN_OUTLINE_POINTS, error,
            "%s: found %d points, and an airfoil needs at least %d, each a line with x and y",
            draft->name, draft->list.count, MIN_OUTLINE_POINTS);
    return STATUS_OK;
}

static Status tidy(Draft *draft, Error *error)
{
    TRY(require_enough_points(draft, error));
    const Vec2 counts = take_counts(&draft->list);
    TRY(extras_remove(&draft->list, draft->name, draft->log, error));
    TRY(scale_to_unit_extent(draft, error));
    join_sides(draft, counts);
    drop_repeats(&draft->list);
    drop_base(&draft->list);
    TRY(require_both_ends_at_tail(draft, error));
    close_trailing_edge(draft);
    drop_repeats(&draft->list);
    TRY(require_enough_points(draft, error));
    TRY(require_no_spike(draft, error));
    TRY(require_no_crossing(draft, error));
    return order_clockwise(draft, error);
}

static double choose_chord(const Draft *draft, const Outline *outline)
{
    const Chord own = chord_of(outline);
    const double chord =
        own.kind == CHORD_ALONG_X ? draft->unit : nominal(own.length * draft->unit);
    if (own.kind == CHORD_FLAPPED && chord != 1 && chord != 100)
        log_warning(draft->log,
                    "%s: the section seems to have a deflected flap, so its chord of %.4g is an "
                    "estimate, on which all coefficients rest; give grid.chord",
                    draft->name, chord);
    else if (chord != 1)
        log_notice(draft->log, "%s: the chord is %g, so the coordinates are divided by that",
                   draft->name, chord);
    else if (draft->unit != 1)
        log_notice(draft->log, "%s: the section is %s, and is taken to have a chord of 1",
                   draft->name, own.kind == CHORD_FLAPPED ? "flapped" : "turned");
    return chord;
}

static Status scale_to_chord(const Draft *draft, double chord, Outline *outline, Error *error)
{
    if (chord == OUTLINE_OWN_CHORD) chord = choose_chord(draft, outline);
    const double factor = chord == OUTLINE_EXTENT_IN_X ? 1 : draft->unit / chord;
    REQUIRE(
        factor >= 0.1 && factor <= 3, error,
        "%s: the section is %g long, so grid.chord = %g does not suit it; give the chord in the "
        "file's own unit, or leave it out",
        draft->name, draft->unit, chord);
    for (int n = 0; n < outline->count; n++)
        outline->points[n] = vec2_scale(factor, outline->points[n]);
    return STATUS_OK;
}

static Status finish(const Draft *draft, double chord, Outline *outline, Error *error)
{
    *outline = (Outline){NEW(Vec2, draft->list.count), draft->list.count};
    for (int n = 0; n < outline->count; n++)
        outline->points[n] = draft->list.points[n].at;
    if (outline_is_tail_first(outline))
        log_warning(
            draft->log,
            "%s: the section's thicker end is at high x, so it will run tail first; negate x "
            "in the file. For reversed flow, do that and give flow.alpha near 180",
            draft->name);
    const Status status = scale_to_chord(draft, chord, outline, error);
    if (status != STATUS_OK) outline_release(outline);
    return status;
}

Status outline_parse(Outline *outline, const char *text, const char *name, double chord,
                     const Log *log, Error *error)
{
    Draft draft = {.name = name, .log = log};
    Status status = point_list_parse(&draft.list, text, name, log, error);
    if (status == STATUS_OK) status = tidy(&draft, error);
    if (status == STATUS_OK) status = finish(&draft, chord, outline, error);
    free(draft.list.points);
    return status;
}

Status outline_read(Outline *outline, const char *path, double chord, const Log *log, Error *error)
{
    char *text = NULL;
    TRY(text_read(path, &text, error));
    const Status status = outline_parse(outline, text, path, chord, log, error);
    free(text);
    return status;
}

void outline_release(Outline *outline)
{
    free(outline->points);
    *outline = (Outline){0};
}
