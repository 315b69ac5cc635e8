#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/flow/fourier.h"
#include "burble/flow/initial/spectrum_table.h"

#define ASSERT_NEAR(a, b) assert_true(fabs((a) - (b)) <= 1e-12 * fmax(fabs(b), 1))

static void tables_read_alike_however_they_were_saved(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "0.5 8\n2 0.125\n",
        "A spectrum\nk E(k)\n\n  .5\t8.0 # the peak\n! more\n2.0D0 1.25e-1",
        "\"k\",\"E\"\n\"0.5\",\"8\"\n,\n2, 0.125,\n",
        "k;E\n0,5;8\n2;0,125\n",
        "0,5\t8\n2\xc2\xa0 0,125\n",
        "\"0,5\",\"8\"\n\"2\",\"0,125\"\n",
        "k,E,Remarks\n0.5,8,checked\n2,0.125,\n",
        "0.5 8 the peak\n2 0.125 run 3\n",
        "E (m^3/s^2),k (1/m)\n8,0.5\n0.125,2\n",
        "# n  E(k)  error  k\n1 8 0.1 0.5\n2 0.125 0.01 2\n",
        "k;E;note\n1/m;m3/s2;\n0,5;8;\n2;0,125;checked\n",
        "The energy at each wavenumber\n0.5 8\n2 0.125\n",
        "Re 71.6\n0.5 8\n2 0.125\n",
        "64 cells, 2 rows\nk,E\n0.5,8\n2,0.125\n"};
    for (int n = 0; n < COUNT_OF(texts); n++) {
        SpectrumTable table;
        Error error;
        assert_int_equal(spectrum_table_parse(&table, texts[n], "t", &error), STATUS_OK);
        assert_int_equal(table.count, 2);
        assert_true(table.points[0].wavenumber == 0.5 && table.points[0].energy == 8);
        assert_true(table.points[1].wavenumber == 2 && table.points[1].energy == 0.125);
        spectrum_table_release(&table);
    }
}

static void faults_name_their_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {{"", "t: a spectrum needs at least two rows"},
                                           {"k E\n1 2\n", "t: a spectrum needs at least two rows"},
                                           {"1 2\n2 3 4\n", "t:2: a row must be two numbers"},
                                           {"1 2 3\n2 3 4\n", "t:1: a row must be two numbers"},
                                           {"1 x\n2 3\n3 4\n", "t:1: a row must be two numbers"},
                                           {"1 2\n\n2 nan\n", "t:3: a row must be two numbers"},
                                           {"k,E\nn/a,1\n2,3\n3,4\n", "t:2: a row must be"},
                                           {"k,E\nabout 1,1\n2,3\n3,4\n", "t:2: a row must be"},
                                           {"(1) (0.5)\n2 3\n3 4\n", "t:1: a row must be"},
                                           {"O.5 1\n2 3\n3 4\n", "t:1: a row must be"},
                                           {"1,2\n#N/A,3\n3,4\n", "t:2: a row must be"},
                                           {"k,E,error\n1,2,1\n2,,1\n", "t:3: a row must be"},
                                           {"k E\n1 2\n2 3 4\n", "t:3: a row must be"},
                                           {"1 2\nend\n", "t:2: a row must be two numbers"},
                                           {"1 2\n1 3\n", "t:2: k must rise"},
                                           {"1 2\n2 -3\n", "t:2: k and E(k) cannot be negative"}};
    for (int n = 0; n < COUNT_OF(cases); n++) {
        SpectrumTable table;
        Error error;
        assert_int_equal(spectrum_table_parse(&table, cases[n][0], "t", &error), STATUS_BAD_INPUT);
        if (!strstr(error.message, cases[n][1])) fail_msg("%s", error.message);
    }
}

static void points_are_joined_by_power_laws(void **state)
{
    (void)state;
    const SpectrumTable table = {(SpectrumPoint[]){{1, 16}, {4, 1}, {6, 0}, {8, 2}}, 4};
    static const double expected[][2] = {{0.5, 1}, {1, 16}, {2, 4}, {4, 1},
                                         {5, 0.5}, {7, 1},  {8, 2}, {8.1, 0}};
    for (int n = 0; n < COUNT_OF(expected); n++)
        ASSERT_NEAR(spectrum_table_at(table, expected[n][0]), expected[n][1]);
}

/* Their rms of 22.2 cm/s was measured apart from the spectrum, which is faired and starts late. */
static void cbc_holds_about_its_measured_energy(void **state)
{
    (void)state;
    double energy = 0;
    for (int n = 0; n < 2000; n++)
        energy += 0.01 * spectrum_table_at(spectrum_table_cbc(), 0.01 * (n + 0.5));
    assert_true(fabs(energy / (1.5 * 22.2 * 22.2) - 1) < 0.05);
}

static void shells_count_from_the_longest_side(void **state)
{
    (void)state;
    const Waves waves = waves_of(&(GridSettings){.nodes = {17, 7, 0}, .size = {4, 2, 99}});
    ASSERT_NEAR(waves.lowest, M_PI / 2);
    assert_int_equal(waves.full_shells, 6);                       /* three periods along y */
    assert_int_equal(waves.shell_count, 11);                      /* the corner is at 8, 6 */
    assert_int_equal(waves_shell(&waves, index_of(13, 4, 0)), 5); /* at -3, -4 */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tables_read_alike_however_they_were_saved),
        cmocka_unit_test(faults_name_their_line),
        cmocka_unit_test(points_are_joined_by_power_laws),
        cmocka_unit_test(cbc_holds_about_its_measured_energy),
        cmocka_unit_test(shells_count_from_the_longest_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
