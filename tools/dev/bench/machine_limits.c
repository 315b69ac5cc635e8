/* Prints one core's memory bandwidth and peak arithmetic rate, as JSON. Each is the best of
 * several trials, since other work on the machine can only lower it. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "burble/base/clock.h"
#include "burble/base/memory.h"

#if defined(__AVX512F__)
enum { LANES = 8 };
#elif defined(__AVX__)
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif
typedef double Lanes __attribute__((vector_size(LANES * sizeof(double))));

enum {
    TRIALS = 10,
    STREAM_LENGTH = 1 << 25, /* 256 MB an array, well beyond a core's share of any cache */
    CHAINS = 12,             /* enough to hide the latency, and few enough for 16 registers */
    CHAIN_LENGTH = 1 << 23
};

/* Reads two arrays and writes one of them back, so no hidden read precedes a write. */
static double bytes_a_second(double *restrict sum, const double *restrict term)
{
    const double start = clock_seconds();
#pragma omp simd
    for (size_t at = 0; at < STREAM_LENGTH; at++)
        sum[at] += 3 * term[at];
    return 3.0 * sizeof(double) * STREAM_LENGTH / (clock_seconds() - start);
}

/* Independent chains of multiply-adds. The volatile keeps the compiler from working them out. */
static double flops_a_second(void)
{
    volatile double opaque = 0.5;
    const double start = clock_seconds();
    const Lanes factor = (Lanes){0} + opaque;
    Lanes chains[CHAINS];
    for (int chain = 0; chain < CHAINS; chain++)
        chains[chain] = factor * (double)chain;
    for (int step = 0; step < CHAIN_LENGTH; step++) {
#pragma GCC unroll 12
        for (int chain = 0; chain < CHAINS; chain++)
            chains[chain] = chains[chain] * factor + factor;
    }
    for (int chain = 0; chain < CHAINS; chain++)
        for (int lane = 0; lane < LANES; lane++)
            opaque += chains[chain][lane];
    return 2.0 * LANES * CHAINS * CHAIN_LENGTH / (clock_seconds() - start);
}

int main(void)
{
    double *sum = memory_aligned(STREAM_LENGTH, sizeof(double));
    double *term = memory_aligned(STREAM_LENGTH, sizeof(double));
    double bandwidth = 0, rate = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        bandwidth = fmax(bandwidth, bytes_a_second(sum, term));
        rate = fmax(rate, flops_a_second());
    }
    printf("{\"bytes_a_second\": %.4g, \"flops_a_second\": %.4g}\n", bandwidth, rate);
    free(sum);
    free(term);
    return 0;
}
