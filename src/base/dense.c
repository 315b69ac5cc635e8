#include "burble/base/dense.h"

#include <math.h>

static void bring_up_largest(double *rows, int size, int width, int pivot)
{
    int best = pivot;
    for (int row = pivot + 1; row < size; row++)
        if (fabs(rows[row * width + pivot]) > fabs(rows[best * width + pivot])) best = row;
    for (int column = pivot; column < width; column++) {
        const double held = rows[pivot * width + column];
        rows[pivot * width + column] = rows[best * width + column];
        rows[best * width + column] = held;
    }
}

void dense_solve(double *rows, int size, int width)
{
    for (int pivot = 0; pivot < size; pivot++) {
        bring_up_largest(rows, size, width, pivot);
        double *lead = rows + pivot * width;
        const double scale = 1 / lead[pivot];
        for (int column = pivot; column < width; column++)
            lead[column] *= scale;
        for (int row = 0; row < size; row++) {
            const double factor = row == pivot ? 0 : rows[row * width + pivot];
            for (int column = pivot; column < width; column++)
                rows[row * width + column] -= factor * lead[column];
        }
    }
}
