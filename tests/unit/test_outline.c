/* Coordinate files, and the curve through their points. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/grid/generate/chord.h"
#include "burble/grid/generate/section.h"

#define UPPER "0.99 0.002\n0.7 0.04\n0.3 0.06\n0.05 0.03\n"
#define UPPER_AFT "0.05 0.03\n0.3 0.06\n0.7 0.04\n0.99 0.002\n"
#define LOWER "0.05 -0.02\n0.3 -0.04\n0.7 -0.02\n0.99 -0.001\n"
#define LOWER_FORE "0.99 -0.001\n0.7 -0.02\n0.3 -0.04\n0.05 -0.02\n"
#define SIDES UPPER "0 0\n" LOWER
#define SELIG "1 0\n" SIDES "1 0\n"
#define LEDNICER "0 0\n" UPPER_AFT "1 0\n\n0 0\n" LOWER "1 0\n"
#define BOTH_SIDES "0 0 0\n.05 .03 -.02\n.3 .06 -.04\n.7 .04 -.02\n.99 .002 -.001\n1 0 0\n"
#define FLAP "1.3 -.1\n1.2 -.06\n1.1 -.03\n1.05 -.04\n1.1 -.06\n1.2 -.085\n1.3 -.1\n"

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
    if (outline_parse(&outline, example.text, "lens.dat", OUTLINE_OWN_CHORD, &log, &error) !=
        STATUS_OK)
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
        {SELIG "\n12 March 2011, smoothed by hand\n", "lens.dat:13: skipped '12 March"},
        {"42 ! count\n! reference point\n0.25 0\n! outline\n" SELIG, "skipped the point (0.25, 0)"},
        {"Surface\n" SELIG "\nCamber line\n0 0\n0.5 0.01\n1 0\n\nChord line\n0 0\n1 0\n",
         "lens.dat:15: skipped the 5 points"},
        {"x upper lower\n" BOTH_SIDES, NULL},
        {BOTH_SIDES, "x and the y of each side"},
        {"y,x,Remarks\n0,1,checked\n.002,.99\n.04,.7\n.06,.3,crest\n.03,.05\n0,0\n-.02,.05\n"
         "-.04,.3\n-.02,.7\n-.001,.99\n0,1\n",
         NULL},
        {"1 0 tail\n" SIDES "1 0\n", "lens.dat:1: 'tail' and any other words"},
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
        {"1 0\n" UPPER "0 0\n0.05 0.02- checked\n", "lens.dat:7: '0.02-' is not a number"},
        {"1 0\n" UPPER "0\n", "lens.dat:6: expected two numbers"},
        {"1 0\n" UPPER "0 0\n0.05 -0.02\n0.3 -0.04\n", "lens.dat:8: a side ends here, 0.7 chords"},
        {"1 0\n" UPPER "0 0\n0.05 -0.02\n0.7 -0.02\n0.3 -0.04\n1 0\n", "lens.dat:8: the outline "
                                                                       "turns back"},
        {"1 0\n" UPPER "0 0\n0.05 -0.02\n0.3 -0.04\n0.7 0.05\n1 0\n", "crosses itself"},
        {"0 1\n.04 .7\n.06 .3\n0 0\n-.04 .3\n-.02 .7\n0 1\n", "must hold x, then y"},
        {"1 0\n.7 0\n.3 0\n0 0\n.3 0\n.7 0\n1 0\n", "no area"},
        {SELIG FLAP, "lens.dat:12: a second outline starts here, so the file holds two elements"},
        {SELIG "\n" FLAP, "lens.dat:13: a second outline"},
        {SELIG "999 999\n" FLAP, "lens.dat:13: a second outline"},
    };
    for (int n = 0; n < COUNT_OF(examples); n++) {
        Outline outline;
        Error error;
        assert_int_equal(outline_parse(&outline, examples[n].text, "lens.dat", OUTLINE_OWN_CHORD,
                                       &(Log){0}, &error),
                         STATUS_BAD_INPUT);
        expect_text(error.message, examples[n].message);
    }
}

typedef struct {
    double scale, turn, flap; /* the angles are in degrees, tail down */
    Vec2 nose;
} Drawing;

static Vec2 turned_down(Vec2 point, Vec2 center, double degrees)
{
    const Vec2 arm = vec2_sub(point, center);
    const double angle = -degrees * M_PI / 180;
    return vec2_add_scaled(vec2_add_scaled(center, cos(angle), arm), sin(angle), vec2_left(arm));
}

/* A symmetric section, whose flap is hinged at three quarters of the chord. */
static Outline read_drawing(Drawing drawing, double chord, char messages[1024])
{
    char text[4096] = "";
    for (int n = -20; n <= 20; n++) {
        const double x = n * n / 400.0;
        Vec2 point = vec2(x, 0.15 * (n / 20.0) * (1 - x));
        if (x > 0.75) point = turned_down(point, vec2(0.75, 0), drawing.flap);
        point = vec2_add_scaled(drawing.nose, drawing.scale,
                                turned_down(point, vec2(0, 0), drawing.turn));
        snprintf(text + strlen(text), sizeof text - strlen(text), "%.12f %.12f\n", point.x,
                 point.y);
    }
    FILE *stream = fmemopen(messages, 1024, "w");
    Outline outline = {0};
    Error error;
    if (outline_parse(&outline, text, "drawn.dat", chord, &(Log){.warnings = stream}, &error) !=
        STATUS_OK)
        fail_msg("%s", error.message);
    fclose(stream);
    return outline;
}

static void the_chord_is_found_in_any_unit_place_and_attitude(void **state)
{
    (void)state;
    const Drawing drawings[] = {{1, 0, 0, {-0.25, 0}}, {250, 0, 0, {1200, 80}},
                                {0.6, 25, 0, {0, 0}},  {1, -20, 0, {0, 0.5}},
                                {1, 0, 40, {0, 0}},    {100, 0, -30, {-25, 0}}};
    for (int n = 0; n < COUNT_OF(drawings); n++) {
        const Drawing drawing = drawings[n];
        char warnings[1024] = "";
        Outline outline = read_drawing(drawing, OUTLINE_OWN_CHORD, warnings);
        assert_string_equal(warnings, "");
        const Vec2 nose = vec2_scale(1 / drawing.scale, drawing.nose);
        const Vec2 quarter = vec2_add(nose, turned_down(vec2(0.25, 0), vec2(0, 0), drawing.turn));
        assert_true(vec2_distance(outline.points[20], nose) < 1e-9);
        /* A flap moves the point that is farthest from the tail a little way round the nose. */
        assert_true(vec2_distance(chord_quarter_point(chord_of(&outline)), quarter) <
                    (drawing.flap == 0 ? 1e-9 : 0.01));
        outline_release(&outline);
    }
}

static void a_doubtful_chord_or_heading_gets_a_warning(void **state)
{
    (void)state;
    const Drawing flapped = {.scale = 0.6, .flap = 40};
    char warnings[3][1024] = {""};
    Outline outlines[] = {read_drawing(flapped, OUTLINE_OWN_CHORD, warnings[0]),
                          read_drawing(flapped, 0.6, warnings[1]),
                          read_drawing((Drawing){.scale = -1}, OUTLINE_OWN_CHORD, warnings[2])};
    const Vec2 tail = turned_down(vec2(1, 0), vec2(0.75, 0), 40);
    expect_text(warnings[0], "give grid.chord");
    assert_true(vec2_distance(outlines[0].points[0], tail) < 0.01);
    assert_string_equal(warnings[1], "");
    assert_true(vec2_distance(outlines[1].points[0], tail) < 1e-9);
    expect_text(warnings[2], "tail first");
    for (int n = 0; n < COUNT_OF(outlines); n++)
        outline_release(&outlines[n]);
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
        cmocka_unit_test(the_chord_is_found_in_any_unit_place_and_attitude),
        cmocka_unit_test(a_doubtful_chord_or_heading_gets_a_warning),
        cmocka_unit_test(the_spline_follows_a_circle_by_arc_length),
        cmocka_unit_test(a_diamond_keeps_its_corners),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
