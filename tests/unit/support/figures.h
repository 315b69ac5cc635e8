/* cmocka, with checks on measured figures. Each check fails on NaN. */
#ifndef BURBLE_TESTS_FIGURES_H
#define BURBLE_TESTS_FIGURES_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#define assert_near(actual, expected, tolerance)                                                   \
    do {                                                                                           \
        const double got = (actual), wanted = (expected);                                          \
        if (!(fabs(got - wanted) <= (tolerance)))                                                  \
            fail_msg("%s is %.17g, not %.17g", #actual, got, wanted);                              \
    } while (0)

/* Prints a figure after its description, which is a format, and requires it to lie in a range. */
#define assert_figure(figure, min, max, ...)                                                       \
    do {                                                                                           \
        const double measured = (figure);                                                          \
        print_message(__VA_ARGS__);                                                                \
        print_message(": %.4g\n", measured);                                                       \
        if (!(measured >= (min) && measured <= (max)))                                             \
            fail_msg("%.6g is not between %g and %g", measured, (double)(min), (double)(max));     \
    } while (0)

/* The larger size of the two; unlike fmax, it keeps a NaN. */
static inline double worse(double so_far, double error)
{
    return isnan(so_far) || so_far > fabs(error) ? so_far : fabs(error);
}

#endif
