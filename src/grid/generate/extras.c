#include "burble/grid/generate/extras.h"

/* MSES puts this point between two elements. */
static const double ELEMENT_MARK = 999;

static Status refuse_second_element(const char *name, int line, Error *error)
{
    return FAILURE(error, STATUS_BAD_INPUT,
                   "%s:%d: a second outline starts here, so the file holds two elements or more; "
                   "a generated grid goes round one. Keep one, or give a grid.file for them all",
                   name, line);
}

static Status remove_element_mark(PointList *list, const char *name, Error *error)
{
    for (int n = 0; n < list->count; n++) {
        const Vec2 at = list->points[n].at;
        if (at.x != ELEMENT_MARK || at.y != ELEMENT_MARK) continue;
        if (n + 1 < list->count)
            return refuse_second_element(name, list->points[n + 1].line, error);
        list->count--;
    }
    return STATUS_OK;
}

/* An outline starts at one of its ends in x, so a point well between them that is set apart from
 * it is something else. */
static void remove_reference_point(PointList *list, const char *name, const Log *log)
{
    if (list->count <= MIN_OUTLINE_POINTS || !list->points[1].is_set_apart) return;
    const ListedPoint first = list->points[0];
    const Bounds rest = bounds_of_points(list->points + 1, list->count - 1);
    const double margin = 0.1 * (rest.high.x - rest.low.x), start = list->points[1].at.x;
    if (first.at.x < rest.low.x + margin || first.at.x > rest.high.x - margin) return;
    if (start > rest.low.x + 0.2 * margin && start < rest.high.x - 0.2 * margin) return;
    log_notice(log, "%s:%d: skipped the point (%g, %g), which stands apart from the outline", name,
               first.line, first.at.x, first.at.y);
    point_list_drop_first(list);
}

/* How many points make the first whole outline; 0 if there is none. It has run the length of the
 * section twice, jumps aside, and what follows is set apart from it or leads away. */
static int count_outline(const ListedPoint *points, int count)
{
    double low = points[0].at.x, high = low, travel = 0;
    int whole = 0;
    for (int n = 1; n < count; n++) {
        const double x = points[n].at.x, step = fabs(x - points[n - 1].at.x), length = high - low;
        const bool goes_back =
            n > 1 && (x - points[n - 1].at.x) * (points[n - 1].at.x - points[n - 2].at.x) <= 0;
        const bool leads_away = x < low - 0.1 * length || x > high + 0.1 * length;
        if (whole && (points[n].is_set_apart || step > 0.1 * length) && (goes_back || leads_away))
            break;
        if (step < 0.9 * length || n < 3 || leads_away) travel += step;
        low = fmin(low, x);
        high = fmax(high, x);
        const double slack = 0.03 * (high - low);
        const bool is_whole = n + 1 >= MIN_OUTLINE_POINTS && fmin(x - low, high - x) < slack &&
                              fabs(travel - 2 * (high - low)) < 2 * slack;
        if (whole && !is_whole) break;
        if (is_whole) whole = n + 1;
    }
    return whole;
}

/* Lines that each run one way in x, and together reach far from the outline's last point. */
static bool are_open_lines(const ListedPoint *points, int count, double length)
{
    double heading = 0, reach = 0;
    for (int n = 0; n < count; n++) {
        const double step = points[n].is_set_apart ? 0 : points[n].at.x - points[n - 1].at.x;
        if (step * heading < 0) return false;
        heading = step;
        reach = fmax(reach, fabs(points[n].at.x - points[-1].at.x));
    }
    return count > 1 && points[0].is_set_apart && reach > 0.5 * length;
}

static Status remove_lines(PointList *list, const char *name, const Log *log, Error *error)
{
    const int kept = list->count ? count_outline(list->points, list->count) : 0;
    if (kept == 0 || kept == list->count) return STATUS_OK;
    const ListedPoint *rest = list->points + kept;
    const int count = list->count - kept;
    if (count_outline(rest, count)) return refuse_second_element(name, rest->line, error);
    const Bounds bounds = bounds_of_points(list->points, kept);
    if (!are_open_lines(rest, count, bounds.high.x - bounds.low.x)) return STATUS_OK;
    log_notice(log,
               "%s:%d: skipped the %d points from here on, which follow a whole outline, as a "
               "camber line does",
               name, rest->line, count);
    list->count = kept;
    return STATUS_OK;
}

Status extras_remove(PointList *list, const char *name, const Log *log, Error *error)
{
    TRY(remove_element_mark(list, name, error));
    remove_reference_point(list, name, log);
    return remove_lines(list, name, log, error);
}
