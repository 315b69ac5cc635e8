/* Coordinate files, and the curve through their points. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/grid/generate/section.h"

#define UPPER "0.99 0.002\n0.7 0.04\n0.3 0.06\n0.05 0.03\n"
#define UPPER_AFT "0.05 0.03\n0.3 0.06\n0.7 0.04\n0.99 0.002\n"
#define LOWER "0.05 -0.02\n0.3 -0.04\n0.7 -0.02\n0.99 -0.001\n"
#define LOWER_FORE "0.99 -0.001\n0.7 -0.02\n0.3 -0.04\n0.05 -0.02\n"
#define SIDES UPPER "0 0\n" LOWER
#define SELIG "1 0\n" SIDES "1 0\n"
#define LEDNICER "0 0\n" UPPER_AFT "1 0\n\n0 0\n" LOWER "1 0\n"

static const Vec2 LENS[] = {{1, 0},        {0.99, -0.001}, {0.7, -0.02}, {0.3, -0.04},
                            {0.05, -0.02}, {0, 0},         {0.05, 0.03}, {0.3, 0.06},
                            {0.7, 0.04},   {0.99, 0.002},  {1, 0}};

typedef struct {
    const char *text, *message;
} Example;

static void expect_text(const char *text, const char *part)
{
    if (!strstr(text, part)) fail_msg("'%s' lacks '%s'", text, part);
}

/* The text gives the lens with this base, and a notice only if the example has a message. */
static void expect_lens(Example example, double base)
{
    char notices[1024] = "";
    const Log log = {.out = fmemopen(notices, sizeof notices, "w")};
    Outline outline = {0};
    Error error;
    if (outline_parse(&outline, example.text, "lens.dat", &log, &error) != STATUS_OK)
        fail_msg("%s\n%s", error.message, example.text);
    fclose(log.out);
    if (example.message)
        expect_text(notices, example.message);
    else
        assert_string_equal(notices, "");
    assert_int_equal(outline.count, COUNT_OF(LENS));
    for (int n = 0; n < outline.count && n < COUNT_OF(LENS); n++) {
        const Vec2 expected = LENS[n].x == 1 ? vec2(1, (n ? 0.5 : -0.5) * base) : LENS[n];
        assert_true(vec2_distance(outline.points[n], expected) < 1e-15);
    }
    outline_release(&outline);
}

static void every_layout_gives_the_same_outline(void **state)
{
    (void)state;
    const Example examples[] = {
        {"Lens 12-345\n" SELIG, NULL},
        {"2412\n-2 3 -2.5 3.5\n" SELIG, NULL},
        {"1 0\n" LOWER_FORE "0 0\n" UPPER_AFT "1 0", NULL},
        {"1 0\n1 0\n" UPPER "0 0\n0 0\n" LOWER "1 0\n", NULL},
        {"0 0\n" UPPER_AFT "1 0\n" LOWER_FORE "0 0\n", NULL},
        {"Lens\n6. 6.\n\n" LEDNICER, NULL},
        {"x,y,z\n# note\n\"1\",\"0\",\"0\"\n.99;2D-3 ! aft\n7e-1\t+.04\n0.3,\u00a00.06\n"
         "0.05 0.03\n0,0\n0.05-0.02\n0.3 -.04\n0.7 -0.02\n0.99 -0.001\n1. 0.\n",
         NULL},
        {"Lens\n7 5\n" LEDNICER, "say 7 and 5 points, but the sides hold 6 and 6"},
        {LEDNICER, "no point counts"},
        {"1 0\n" UPPER "0 0\n1 0\n" LOWER_FORE "0 0\n", "two sides of 6 and 6"},
        {"1 0\n" SIDES, "lens.dat:10: this side stops 0.01 chords short"},
        {SIDES "1 0\n", "lens.dat:1: this side stops 0.01 chords short"},
        {"1 0.00002\n" SIDES "1 -0.00002\n", "gap of 4e-05 chords is closed"},
        {SELIG "Measured in 1987\n", "lens.dat:12: skipped"},
        {"100 0\n99 .2\n70 4\n30 6\n5 3\n0 0\n5 -2\n30 -4\n70 -2\n99 -.1\n100 0", "chord is 100"},
    };
    for (int n = 0; n < COUNT_OF(examples); n++)
        expect_lens(examples[n], 0);
}

static void a_blunt_base_may_be_drawn_or_left_open(void **state)
{
    (void)state;
    const char *const texts[] = {
        "1 0.0005\n" SIDES "1 -0.0005\n",
        "1 0.0005\n" SIDES "1 -0.0005\n1 0.0005\n",
        "1 0\n1 0.0005\n" SIDES "1 -0.0005\n1 0\n",
        "0 0\n" UPPER_AFT "1 0.0005\n1 -0.0005\n" LOWER_FORE "0 0\n",
    };
    for (int n = 0; n < COUNT_OF(texts); n++)
        expect_lens((Example){texts[n], NULL}, 0.001);
}

static void flawed_files_are_refused_with_the_cause(void **state)
{
    (void)state;
    const Example examples[] = {
        {"Lens\n", "found 0 points"},
        {"Lens\n1,000 0,000\n" SIDES, "lens.dat:2: '1,000 0,000' has a decimal comma"},
        {"1 0\n0,99;0,002\n", "lens.dat:2: '0,99;0,002' has a decimal comma"},
        {"1 \u22120.001\n" SIDES, "lens.dat:1: '1 \u22120.001' has a typographic minus"},
        {"1 O.001\n" SIDES "1 0\n", "lens.dat:1: 'O.001' is not a number"},
        {"1 0\n" UPPER "0 nan\n", "lens.dat:6: 'nan' is not a number"},
        {"1 0\n" UPPER "0 (0.01)\n", "lens.dat:6: '(0.01)' is not a number"},
        {"1 0\n" UPPER "0\n", "lens.dat:6: expected two numbers"},
        {"1 0\n" UPPER "0 0\n0.05 -0.02\n0.3 -0.04\n", "lens.dat:8: a side ends here, 0.7 chords"},
        {"1 0\n" UPPER "0 0\n0.05 -0.02\n0.7 -0.02\n0.3 -0.04\n1 0\n", "lens.dat:8: the outline "
                                                                       "turns back"},
        {"1 0\n" UPPER "0 0\n0.05 -0.02\n0.3 -0.04\n0.7 0.05\n1 0\n", "crosses itself"},
        {"0 1\n.04 .7\n.06 .3\n0 0\n-.04 .3\n-.02 .7\n0 1\n", "must hold x, then y"},
        {"1 0\n.7 0\n.3 0\n0 0\n.3 0\n.7 0\n1 0\n", "no area"},
    };
    for (int n = 0; n < COUNT_OF(examples); n++) {
        Outline outline;
        Error error;
        assert_int_equal(outline_parse(&outline, examples[n].text, "lens.dat", &(Log){0}, &error),
                         STATUS_BAD_INPUT);
        expect_text(error.message, examples[n].message);
    }
}

static void the_spline_follows_a_circle_by_arc_length(void **state)
{
    (void)state;
    enum { INTERVALS = 61 };
    Vec2 points[INTERVALS + 1];
    for (int n = 0; n <= INTERVALS; n++) {
        const double even = 2 * M_PI * n / INTERVALS, angle = even - 0.3 * sin(even);
        points[n] = vec2(0.5 + 0.5 * cos(angle), -0.5 * sin(angle));
    }
    Section section = section_create(&(Outline){points, INTERVALS + 1});
    assert_true(fabs(section.length - M_PI) < 1e-5);
    assert_true(fabs(section.nose - M_PI / 2) < 1e-5);
    assert_true(fabs(section_nose_radius(&section) - 0.5) < 1e-3);
    for (int n = 0; n < 100; n++) {
        const double angle = 2 * M_PI * n / 100;
        const Vec2 exact = vec2(0.5 + 0.5 * cos(angle), -0.5 * sin(angle));
        assert_true(vec2_distance(section_point(&section, 0.5 * angle), exact) < 2e-5);
    }
    section_release(&section);
}

static void a_diamond_keeps_its_corners(void **state)
{
    (void)state;
    Vec2 points[] = {{1, 0},        {0.75, -0.025}, {0.5, -0.05},  {0.25, -0.025}, {0, 0},
                     {0.25, 0.025}, {0.5, 0.05},    {0.75, 0.025}, {1, 0}};
    Section section = section_create(&(Outline){points, COUNT_OF(points)});
    for (int n = 0; n < 100; n++) {
        const Vec2 point = section_point(&section, section.length * n / 100);
        assert_true(fabs(fabs(point.y) - 0.1 * fmin(point.x, 1 - point.x)) < 1e-14);
    }
    section_release(&section);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_gives_the_same_outline),
        cmocka_unit_test(a_blunt_base_may_be_drawn_or_left_open),
        cmocka_unit_test(flawed_files_are_refused_with_the_cause),
        cmocka_unit_test(the_spline_follows_a_circle_by_arc_length),
        cmocka_unit_test(a_diamond_keeps_its_corners),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
