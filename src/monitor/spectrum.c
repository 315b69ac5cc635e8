#include "burble/monitor/spectrum.h"

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "burble/base/memory.h"

enum { PADDING = 4, FEWEST_SAMPLES = 16 };

/* Below this, a window cannot tell a tone from a drift. */
static const double fewest_cycles = 2.5;
/* A peak's power over the median about it. White noise of any length stays under half of this. */
static const double prominence = 30;

typedef struct {
    double *power;
    int count;
    double per_cycle; /* entries for each cycle over the signal */
} Spectrum;

/* Radix 2, in place. */
static void fourier_transform(double complex *values, int count)
{
    for (int n = 1, reversed = 0; n < count; n++) {
        int bit = count / 2;
        for (; reversed & bit; bit /= 2)
            reversed ^= bit;
        reversed ^= bit;
        if (n >= reversed) continue;
        const double complex swapped = values[n];
        values[n] = values[reversed];
        values[reversed] = swapped;
    }
    for (int half = 1; half < count; half *= 2) {
        const double complex turn = cexp(-I * M_PI / half);
        for (int start = 0; start < count; start += 2 * half) {
            double complex twiddle = 1;
            for (int n = start; n < start + half; n++) {
                const double complex odd = twiddle * values[n + half];
                values[n + half] = values[n] - odd;
                values[n] += odd;
                twiddle *= turn;
            }
        }
    }
}

/* The time of a sample, from -1/2 to 1/2 over the signal. */
static double sample_time(int n, int count)
{
    return (n + 0.5) / count - 0.5;
}

static double hann_window(int n, int count)
{
    return 1 + cos(2 * M_PI * sample_time(n, count));
}

static Spectrum spectrum_create(const double *signal, int count)
{
    int padded = 1;
    while (padded < PADDING * count)
        padded *= 2;
    double level = 0;
    for (int n = 0; n < count; n++)
        level += hann_window(n, count) * (signal[n] - signal[0]) / count;
    double complex *values = NEW(double complex, padded);
    for (int n = 0; n < count; n++)
        values[n] = hann_window(n, count) * (signal[n] - signal[0] - level);
    fourier_transform(values, padded);
    const Spectrum spectrum = {NEW(double, padded / 2), padded / 2, (double)padded / count};
    for (int n = 0; n < spectrum.count; n++)
        spectrum.power[n] = creal(values[n] * conj(values[n]));
    free(values);
    return spectrum;
}

/* It tops the octave below it, which no side lobe of a drift does, and most of what lies within an
 * octave, or ten cycles, of it is far lower. */
static bool is_prominent(const Spectrum *spectrum, int peak)
{
    const double height = spectrum->power[peak];
    for (int n = peak - 1; n >= peak / 2; n--)
        if (spectrum->power[n] >= height) return false;
    const int end = (int)fmin(spectrum->count, peak + fmax(peak, 10 * spectrum->per_cycle));
    int far_lower = 0;
    for (int n = peak / 2; n < end; n++)
        far_lower += prominence * spectrum->power[n] < height;
    return 2 * far_lower > end - peak / 2;
}

/* The vertex of a parabola through the logarithms, which suits the window's nearly Gaussian lobe.
 */
static double interpolated_peak(const double *power, int peak)
{
    const double below = log(power[peak - 1] / power[peak]);
    const double above = log(power[peak + 1] / power[peak]);
    const double shift = 0.5 * (below - above) / (below + above);
    return peak + (isfinite(shift) ? shift : 0);
}

double spectrum_peak(const double *signal, int count)
{
    if (count < FEWEST_SAMPLES) return 0;
    const Spectrum spectrum = spectrum_create(signal, count);
    const double *power = spectrum.power;
    int best = 0;
    for (int n = (int)(fewest_cycles * spectrum.per_cycle); n + 1 < spectrum.count; n++) {
        const bool is_higher = power[n] >= power[n + 1] && (!best || power[n] > power[best]);
        if (is_higher && is_prominent(&spectrum, n)) best = n;
    }
    const double cycles = best ? interpolated_peak(power, best) / spectrum.per_cycle : 0;
    free(spectrum.power);
    return cycles;
}

typedef struct {
    double cycles, cosine, sine;
} Tone;

static void add_tone(double *signal, int count, Tone tone, double factor)
{
    for (int n = 0; n < count; n++) {
        const double phase = 2 * M_PI * tone.cycles * sample_time(n, count);
        signal[n] += factor * (tone.cosine * cos(phase) + tone.sine * sin(phase));
    }
}

enum { LEVEL, COSINE, SINE, CYCLES, PARAMETERS };

/* Gauss-Jordan on normal equations, whose last column becomes the solution. A parameter that has
 * no effect gets zero. */
static void solve(double system[PARAMETERS][PARAMETERS + 1])
{
    for (int pivot = 0; pivot < PARAMETERS; pivot++) {
        const double scale = system[pivot][pivot] > 0 ? 1 / system[pivot][pivot] : 0;
        for (int column = 0; column <= PARAMETERS; column++)
            system[pivot][column] *= scale;
        for (int row = 0; row < PARAMETERS; row++) {
            const double factor = row == pivot ? 0 : system[row][pivot];
            for (int column = 0; column <= PARAMETERS; column++)
                system[row][column] -= factor * system[pivot][column];
        }
    }
}

/* One Gauss-Newton step on a tone that has been subtracted from `rest`. */
static void refine_tone(Tone *tone, double *rest, int count)
{
    double system[PARAMETERS][PARAMETERS + 1] = {{0}};
    for (int n = 0; n < count; n++) {
        const double angle = 2 * M_PI * sample_time(n, count);
        const double c = cos(tone->cycles * angle), s = sin(tone->cycles * angle);
        const double terms[] = {1, c, s, angle * (tone->sine * c - tone->cosine * s), rest[n]};
        for (int row = 0; row < PARAMETERS; row++)
            for (int column = 0; column <= PARAMETERS; column++)
                system[row][column] += terms[row] * terms[column];
        rest[n] += tone->cosine * c + tone->sine * s;
    }
    solve(system);
    tone->cosine += system[COSINE][PARAMETERS];
    tone->sine += system[SINE][PARAMETERS];
    tone->cycles += fmax(-0.1, fmin(0.1, system[CYCLES][PARAMETERS]));
    add_tone(rest, count, *tone, -1);
}

int spectrum_remove_tones(double *signal, int count, double cycles[MOST_TONES])
{
    Tone tones[MOST_TONES];
    int found = 0;
    while (found < MOST_TONES) {
        const double peak = spectrum_peak(signal, count);
        if (peak == 0) break;
        tones[found++] = (Tone){.cycles = peak};
        for (int sweep = 0; sweep < 3; sweep++)
            for (int n = found - 1; n >= 0; n--)
                refine_tone(&tones[n], signal, count);
    }
    for (int n = 0; n < found; n++)
        cycles[n] = tones[n].cycles;
    return found;
}
