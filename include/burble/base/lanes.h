/* Lanes is a register of floats: the same place on several independent grid lines. */
#ifndef BURBLE_BASE_LANES_H
#define BURBLE_BASE_LANES_H

#include <stdint.h>

#include "burble/base/simd.h"

enum { LANES = SIMD_BYTES / sizeof(float) };

typedef float Lanes __attribute__((vector_size(SIMD_BYTES)));
typedef int32_t LaneMask __attribute__((vector_size(SIMD_BYTES)));
typedef float UnalignedLanes __attribute__((vector_size(SIMD_BYTES), aligned(4)));

INLINE Lanes lanes_of(float value)
{
    return value - (Lanes){0};
}

/* Lane n gets lane n + shift of `from`; lanes past its ends get whatever lies beside it. */
INLINE Lanes lanes_shifted(const Lanes *from, int shift)
{
    return *(const UnalignedLanes *)((const float *)from + shift);
}

/* The value where the condition holds, and zero elsewhere. */
INLINE Lanes lanes_where(LaneMask condition, Lanes value)
{
    return (Lanes)(condition & (LaneMask)value);
}

INLINE Lanes lanes_select(LaneMask condition, Lanes if_true, Lanes if_false)
{
    return (Lanes)((condition & (LaneMask)if_true) | (~condition & (LaneMask)if_false));
}

INLINE Lanes lanes_abs(Lanes value)
{
    return (Lanes)((LaneMask)value & INT32_MAX);
}

INLINE Lanes lanes_max(Lanes a, Lanes b)
{
#ifdef X86
    return X86(max_ps)(a, b);
#else
    return lanes_select(a > b, a, b);
#endif
}

INLINE Lanes lanes_dot(const Lanes a[3], const Lanes b[3], int dims)
{
    const Lanes in_plane = a[0] * b[0] + a[1] * b[1];
    return dims == 2 ? in_plane : in_plane + a[2] * b[2];
}

#if SIMD_BYTES == 64
#define LANES_ZIP_LOW 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23
#define LANES_ZIP_HIGH 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31
#elif SIMD_BYTES == 32
#define LANES_ZIP_LOW 0, 8, 1, 9, 2, 10, 3, 11
#define LANES_ZIP_HIGH 4, 12, 5, 13, 6, 14, 7, 15
#else
#define LANES_ZIP_LOW 0, 4, 1, 5
#define LANES_ZIP_HIGH 2, 6, 3, 7
#endif

#ifdef __clang__
#define LANES_SHUFFLE(a, b, places) __builtin_shufflevector(a, b, places)
#else
#define LANES_SHUFFLE(a, b, places) __builtin_shuffle(a, b, (LaneMask){places})
#endif

/* Transposes a square of floats by repeated perfect shuffles. */
INLINE void lanes_transpose(Lanes square[LANES])
{
    UNROLL
    for (int round = 0; round < __builtin_ctz(LANES); round++) {
        Lanes zipped[LANES];
        UNROLL
        for (int row = 0; row < LANES; row += 2) {
            const Lanes a = square[row / 2], b = square[(row + LANES) / 2];
            zipped[row] = LANES_SHUFFLE(a, b, LANES_ZIP_LOW);
            zipped[row + 1] = LANES_SHUFFLE(a, b, LANES_ZIP_HIGH);
        }
        UNROLL
        for (int row = 0; row < LANES; row++)
            square[row] = zipped[row];
    }
}

#endif
