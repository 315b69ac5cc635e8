/* One cell's unknowns, and the blocks of the operator that act on them, in single precision. The
 * fluid's are a dense system of `size` = dims + 2; each of a model's scalars stands by itself. */
#ifndef BURBLE_MARCH_STEADY_BLOCK_H
#define BURBLE_MARCH_STEADY_BLOCK_H

#include <stddef.h>

#include "burble/base/simd.h"

/* The places of an Octet beyond `size` hold whatever lay beside it in memory, and are never read.
 */
typedef float Octet __attribute__((vector_size(32), aligned(4)));
typedef float Quartet __attribute__((vector_size(16), aligned(4)));

typedef struct {
    Octet fluid;
    Quartet scalars;
} CellVector;

typedef struct {
    Octet columns[5];
    Quartet scalars;
} CellBlock;

/* A stored block is its columns without gaps, and then the scalars' coefficients. */
INLINE ptrdiff_t block_floats(int size)
{
    return size * size + 4;
}

INLINE Quartet block_scalars(const float *stored, int size)
{
    return *(const Quartet *)(stored + size * size);
}

INLINE CellBlock block_load(const float *stored, int size)
{
    CellBlock block = {.scalars = block_scalars(stored, size)};
    UNROLL
    for (int column = 0; column < size; column++)
        block.columns[column] = *(const Octet *)(stored + column * size);
    return block;
}

/* Each store overwrites the excess of the one before. */
INLINE void block_store(float *stored, const CellBlock *block, int size)
{
    UNROLL
    for (int column = 0; column < size; column++)
        *(Octet *)(stored + column * size) = block->columns[column];
    *(Quartet *)(stored + size * size) = block->scalars;
}

INLINE void block_add(float *sum, const float *stored, int size)
{
    CellBlock total = block_load(sum, size);
    const CellBlock term = block_load(stored, size);
    UNROLL
    for (int column = 0; column < size; column++)
        total.columns[column] += term.columns[column];
    total.scalars += term.scalars;
    block_store(sum, &total, size);
}

/* In two sums, to keep the chain of dependence short. */
INLINE Octet block_times(const float *stored, Octet vector, int size)
{
    Octet sums[2];
    UNROLL
    for (int column = 0; column < size; column++) {
        const Octet term = *(const Octet *)(stored + column * size) * vector[column];
        sums[column % 2] = column < 2 ? term : sums[column % 2] + term;
    }
    return sums[0] + sums[1];
}

/* Gauss-Jordan. An upwind block is similar to a positive definite one: no pivoting. */
INLINE void block_invert(CellBlock *block, int size)
{
    Octet *columns = block->columns;
    UNROLL
    for (int pivot = 0; pivot < size; pivot++) {
        const float scale = 1 / columns[pivot][pivot];
        columns[pivot][pivot] = 1;
        columns[pivot] *= scale;
        UNROLL
        for (int column = 0; column < size; column++) {
            if (column == pivot) continue;
            const float factor = columns[column][pivot];
            columns[column][pivot] = 0;
            columns[column] -= factor * columns[pivot];
        }
    }
    block->scalars = 1 / block->scalars;
}

#endif
