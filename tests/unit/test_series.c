#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include <cmocka.h>

#include "burble/base/memory.h"
#include "burble/base/random.h"
#include "burble/monitor/series.h"

enum { LONGEST = 100000, TRIALS = 600 };

#define ASSERT_NEAR(a, b, tolerance) assert_true(fabs((a) - (b)) <= (tolerance))

static double times[LONGEST], values[LONGEST];

static Series evenly_spaced(int count, double dt)
{
    for (int n = 0; n < count; n++)
        times[n] = 25 + (n + 1) * dt;
    return (Series){times, values, count, 25};
}

static double normal(Random *random)
{
    const double radius = sqrt(-2 * log(1 - random_between(random, 0, 1)));
    return radius * cos(random_between(random, 0, 2 * M_PI));
}

/* A stationary signal whose true mean is 1. */
typedef struct {
    int count;
    double correlation; /* the samples in which the noise's autocorrelation falls by e */
    double noise;       /* its rms */
    double periods;     /* of a unit sinusoid: this many, and a random part of one more */
    double harmonic;    /* the amplitude at twice its frequency */
    bool rings;         /* the noise itself swings at that frequency, in place of the sinusoid */
} Process;

static Series sample(Process process, Random *random)
{
    const double memory = process.correlation > 0 ? exp(-1 / process.correlation) : 0;
    const double kick = sqrt(1 - memory * memory);
    const double phase_step =
        2 * M_PI * (process.periods + random_between(random, 0, 1)) / process.count;
    const double phase = random_between(random, 0, 2 * M_PI);
    double noise = normal(random), quadrature = normal(random);
    for (int n = 0; n < process.count; n++) {
        const double angle = phase_step * n + phase;
        noise = memory * noise + kick * normal(random);
        values[n] = process.noise * noise;
        if (process.rings) {
            quadrature = memory * quadrature + kick * normal(random);
            values[n] = process.noise * (noise * cos(angle) + quadrature * sin(angle));
        } else if (process.periods > 0) {
            values[n] += sin(angle) + process.harmonic * sin(2 * angle + 1);
        }
        values[n] += 1;
    }
    return evenly_spaced(process.count, 0.02);
}

static void check_coverage(const Process *processes, int count)
{
    Random random = {1};
    int misses = 0;
    for (const Process *process = processes; process < processes + count; process++) {
        int covered = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            const Statistics statistics = series_statistics(sample(*process, &random));
            covered += fabs(statistics.mean - 1) <= statistics.ci95;
        }
        const double percent = 100.0 * covered / TRIALS;
        print_message("%5d samples, correlation %3g, noise %4g, periods %3g: %.1f %%\n",
                      process->count, process->correlation, process->noise, process->periods,
                      percent);
        misses += percent < 90 || percent > 99;
    }
    assert_int_equal(misses, 0);
}

static void interval_covers_the_mean_of_autoregressive_series(void **state)
{
    (void)state;
    const Process processes[] = {
        {.count = 8, .noise = 1},
        {.count = 200, .noise = 1},
        {.count = 200, .correlation = 2, .noise = 1},
        {.count = 200, .correlation = 10, .noise = 1},
        {.count = 1000, .correlation = 10, .noise = 1},
        {.count = 1000, .correlation = 30, .noise = 1},
        {.count = 1000, .correlation = 100, .noise = 1},
        {.count = 2000, .correlation = 5, .noise = 1},
        {.count = 2000, .correlation = 40, .noise = 1},
    };
    check_coverage(processes, COUNT_OF(processes));
}

static void interval_covers_the_mean_of_periodic_series_with_noise(void **state)
{
    (void)state;
    const Process processes[] = {
        {.count = 250, .noise = 0.1, .periods = 3},
        {.count = 250, .noise = 0.001, .periods = 5},
        {.count = 250, .noise = 1, .periods = 5},
        {.count = 500, .noise = 0.01, .periods = 10, .harmonic = 0.3},
        {.count = 500, .noise = 0.3, .periods = 10},
        {.count = 500, .noise = 3, .periods = 10},
        {.count = 500, .correlation = 10, .noise = 0.3, .periods = 10},
        {.count = 1000, .noise = 0.05, .periods = 40},
        {.count = 1000, .correlation = 20, .noise = 0.3, .periods = 40, .harmonic = 0.3},
        {.count = 2000, .noise = 0.2, .periods = 100},
    };
    check_coverage(processes, COUNT_OF(processes));
}

/* As in a turbulent wake, whose shedding wanders in amplitude and phase. */
static void interval_covers_the_mean_of_narrow_band_series(void **state)
{
    (void)state;
    const Process processes[] = {
        {.count = 500, .correlation = 100, .noise = 1, .periods = 10, .rings = true},
        {.count = 1000, .correlation = 25, .noise = 1, .periods = 40, .rings = true},
        {.count = 1000, .correlation = 125, .noise = 1, .periods = 40, .rings = true},
    };
    check_coverage(processes, COUNT_OF(processes));
}

static void mean_and_rms_weigh_each_sample_by_its_step(void **state)
{
    (void)state;
    const Series series = {(double[]){11, 14}, (double[]){5, 1}, 2, 10};
    const Statistics statistics = series_statistics(series);
    ASSERT_NEAR(statistics.mean, 2, 1e-15);
    ASSERT_NEAR(statistics.rms, sqrt(3), 1e-15);
}

static void a_small_swing_on_a_large_mean_keeps_its_digits(void **state)
{
    (void)state;
    for (int n = 0; n < 1000; n++)
        values[n] = 0x1p20 + (n % 2 ? 0x1p-20 : -0x1p-20);
    ASSERT_NEAR(series_statistics(evenly_spaced(1000, 0.02)).rms, 0x1p-20, 1e-15);
}

static void the_shortest_series_have_sensible_intervals(void **state)
{
    (void)state;
    values[0] = 3;
    values[1] = 5;
    assert_true(isnan(series_statistics(evenly_spaced(1, 0.5)).ci95));
    /* A standard error of 1, and Student's t for one degree of freedom. */
    ASSERT_NEAR(series_statistics(evenly_spaced(2, 0.5)).ci95, tan(0.475 * M_PI), 1e-9);
    for (int n = 0; n < 100; n++)
        values[n] = 0.1;
    const Statistics constant = series_statistics(evenly_spaced(100, 0.02));
    assert_true(constant.mean == 0.1 && constant.rms == 0 && constant.ci95 == 0);
}

static void ten_periods_give_the_frequency_within_half_a_percent(void **state)
{
    (void)state;
    Random random = {2};
    double worst = 0;
    for (int trial = 0; trial < 200; trial++) {
        const int count = trial ? (int)random_between(&random, 200, 2000) : LONGEST;
        const Series series = evenly_spaced(count, 0.02);
        const double frequency = random_between(&random, 10, 11) / (count * 0.02);
        const double phase = random_between(&random, 0, 2 * M_PI);
        for (int n = 0; n < count; n++) {
            const double angle = 2 * M_PI * frequency * times[n] + phase;
            values[n] = 3 + 0.5 * n / count + sin(angle) + 0.3 * sin(3 * angle);
            values[n] += 0.1 * normal(&random);
        }
        const double error = fabs(series_frequency(series) / frequency - 1);
        assert_true(error < 0.005);
        worst = fmax(worst, error);
    }
    print_message("worst error of the frequency: %.3f %%\n", 100 * worst);
}

static void the_frequency_survives_a_change_of_step(void **state)
{
    (void)state;
    for (int n = 0; n < 900; n++) {
        times[n] = (n ? times[n - 1] : 0) + (n < 300 ? 0.1 : 0.05);
        values[n] = sin(2 * M_PI * 0.2 * times[n]);
    }
    ASSERT_NEAR(series_frequency((Series){times, values, 900, 0}), 0.2, 0.001);
}

static void noise_and_drift_have_no_frequency(void **state)
{
    (void)state;
    Random random = {3};
    int false_peaks = 0;
    for (int trial = 0; trial < 400; trial++) {
        const Process process = {.count = 1000, .correlation = trial % 4 * 20, .noise = 1};
        false_peaks += !isnan(series_frequency(sample(process, &random)));
    }
    print_message("false peaks in noise: %d of 400\n", false_peaks);
    assert_true(false_peaks <= 8);
    for (int rate = 0; rate < 40; rate++) {
        for (int n = 0; n < 500; n++)
            values[n] = 1 + exp(-rate * n / 500.0);
        assert_true(isnan(series_frequency(evenly_spaced(500, 0.02))));
    }
}

static void a_faint_tone_on_a_large_wander_is_not_the_frequency(void **state)
{
    (void)state;
    Random random = {4};
    for (int trial = 0; trial < 20; trial++) {
        const Series series =
            sample((Process){.count = 1000, .correlation = 100, .noise = 1}, &random);
        for (int n = 0; n < 1000; n++) /* smoothed, as a force is */
            values[n] = n ? 0.9 * values[n - 1] + 0.1 * values[n] : values[n];
        for (int n = 0; n < 1000; n++)
            values[n] += 0.005 * sin(2 * M_PI * 18 * times[n]);
        assert_false(series_frequency(series) > 10);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(interval_covers_the_mean_of_autoregressive_series),
        cmocka_unit_test(interval_covers_the_mean_of_periodic_series_with_noise),
        cmocka_unit_test(interval_covers_the_mean_of_narrow_band_series),
        cmocka_unit_test(mean_and_rms_weigh_each_sample_by_its_step),
        cmocka_unit_test(a_small_swing_on_a_large_mean_keeps_its_digits),
        cmocka_unit_test(the_shortest_series_have_sensible_intervals),
        cmocka_unit_test(ten_periods_give_the_frequency_within_half_a_percent),
        cmocka_unit_test(the_frequency_survives_a_change_of_step),
        cmocka_unit_test(noise_and_drift_have_no_frequency),
        cmocka_unit_test(a_faint_tone_on_a_large_wander_is_not_the_frequency),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
