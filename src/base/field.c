#include "burble/base/field.h"

#include <stdlib.h>

#include "burble/base/memory.h"

enum { ALIGNMENT = 8 }; /* doubles in a cache line, and in the widest pack */

Field field_create(FieldShape shape)
{
    /* A row's low ghosts lie in the padding of the row before it. */
    ptrdiff_t lines = (shape.size.i + 2 * GHOSTS + ALIGNMENT - 1) / ALIGNMENT;
    if (lines % 4 == 0) lines++; /* or all variables would compete for the same few cache sets */
    const ptrdiff_t pitch = lines * ALIGNMENT;
    const ptrdiff_t row = pitch * shape.variables;
    const ptrdiff_t rows_in_k = shape.uniform_in_k ? 1 : shape.size.k + 2 * shape.ghosts.k;
    const ptrdiff_t rows_in_j = shape.size.j + 2 * shape.ghosts.j;
    const ptrdiff_t margin = 2 * ALIGNMENT;
    Field field = {.stride = {1, rows_in_k * row, shape.uniform_in_k ? 0 : row},
                   .pitch = pitch,
                   .variables = shape.variables};
    field.storage =
        memory_aligned((size_t)(rows_in_j * rows_in_k * row + 2 * margin), sizeof(Real));
    field.origin =
        field.storage + margin + field_offset(&field, index_of(0, shape.ghosts.j, shape.ghosts.k));
    return field;
}

void field_release(Field *field)
{
    free(field->storage);
    *field = (Field){0};
}
