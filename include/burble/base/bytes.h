/* A list of bytes that grows. It starts zeroed. */
#ifndef BURBLE_BASE_BYTES_H
#define BURBLE_BASE_BYTES_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    unsigned char *data;
    size_t size, capacity;
} Bytes;

void bytes_release(Bytes *bytes);
/* Appends zeros if `data` is null. */
void bytes_append(Bytes *bytes, const void *data, size_t size);
/* Appends the lowest `size` bytes of a number, the least significant first. */
void bytes_append_number(Bytes *bytes, uint64_t number, int size);
/* The same, over bytes that are there already. */
void bytes_set_number(Bytes *bytes, size_t at, uint64_t number, int size);

#endif
