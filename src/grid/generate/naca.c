/* The four-digit sections of NACA Report 460. */
#include "burble/grid/generate/outline.h"

#include <string.h>

#include "burble/base/memory.h"

enum { SIDE_INTERVALS = 512 };

typedef struct {
    double camber, crest, thickness;
} Naca;

/* The last coefficient is -0.1036 in place of the report's -0.1015, to close the trailing edge. */
static double half_thickness(Naca naca, double x)
{
    const double polynomial = x * (-0.1260 + x * (-0.3516 + x * (0.2843 - 0.1036 * x)));
    return 5 * naca.thickness * (0.2969 * sqrt(x) + polynomial);
}

/* The thickness is laid off at right angles to the camber line; `side` is -1 below, +1 above. */
static Vec2 surface_point(Naca naca, double x, int side)
{
    const double arc_extent = x < naca.crest ? naca.crest : 1 - naca.crest;
    const double u = (x - naca.crest) / arc_extent;
    const Vec2 camber = vec2(x, naca.camber * (1 - u * u));
    const Vec2 tangent = vec2_unit(vec2(1, -2 * naca.camber * u / arc_extent));
    return vec2_add_scaled(camber, side * half_thickness(naca, x), vec2_left(tangent));
}

Status outline_of_naca(Outline *outline, const char *digits, Error *error)
{
    REQUIRE(strlen(digits) == 4 && strspn(digits, "0123456789") == 4, error,
            "naca = '%s' is not four digits, such as '0012'; give other sections as coordinates",
            digits);
    const Naca naca = {.camber = 0.01 * (digits[0] - '0'),
                       .crest = 0.1 * (digits[1] - '0'),
                       .thickness = 0.1 * (digits[2] - '0') + 0.01 * (digits[3] - '0')};
    REQUIRE(naca.thickness > 0, error,
            "naca = '%s' has no thickness; the last two digits give it in percent of the chord",
            digits);
    REQUIRE(naca.camber == 0 || naca.crest > 0, error,
            "naca = '%s' has camber but no place for it; the second digit must be 1 to 9", digits);
    const int count = 2 * SIDE_INTERVALS + 1;
    *outline = (Outline){NEW(Vec2, count), count};
    for (int n = 0; n < SIDE_INTERVALS; n++) {
        const double x = 0.5 - 0.5 * cos(M_PI * n / SIDE_INTERVALS);
        outline->points[SIDE_INTERVALS - n] = surface_point(naca, x, -1);
        outline->points[SIDE_INTERVALS + n] = surface_point(naca, x, 1);
    }
    outline->points[0] = outline->points[count - 1] = vec2(1, 0);
    return STATUS_OK;
}
