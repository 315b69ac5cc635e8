#include "burble/base/bytes.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

void bytes_release(Bytes *bytes)
{
    free(bytes->data);
    *bytes = (Bytes){0};
}

void bytes_append(Bytes *bytes, const void *data, size_t size)
{
    if (!bytes->data || bytes->size + size > bytes->capacity) {
        bytes->capacity = bytes->size + size + bytes->size / 2;
        bytes->data = memory_resize(bytes->data, bytes->capacity, 1);
    }
    if (data)
        memcpy(bytes->data + bytes->size, data, size);
    else
        memset(bytes->data + bytes->size, 0, size);
    bytes->size += size;
}

void bytes_append_number(Bytes *bytes, uint64_t number, int size)
{
    bytes_append(bytes, NULL, (size_t)size);
    bytes_set_number(bytes, bytes->size - (size_t)size, number, size);
}

void bytes_set_number(Bytes *bytes, size_t at, uint64_t number, int size)
{
    for (int n = 0; n < size; n++, number >>= 8)
        bytes->data[at++] = (unsigned char)number;
}
