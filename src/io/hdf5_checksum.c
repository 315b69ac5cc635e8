#include "burble/io/hdf5_checksum.h"

static uint32_t rotated(uint32_t word, int bits)
{
    return word << bits | word >> (32 - bits);
}

/* Adds up to 12 bytes to the three words, the least significant first. */
static void absorb(uint32_t words[3], const unsigned char *bytes, size_t count)
{
    for (size_t n = 0; n < count; n++)
        words[n / 4] += (uint32_t)bytes[n] << 8 * (n % 4);
}

static void mix(uint32_t words[3])
{
    static const int rotations[] = {4, 6, 8, 16, 19, 4};
    for (int n = 0; n < 6; n++) {
        uint32_t *word = &words[n % 3], *before = &words[(n + 2) % 3];
        *word = (*word - *before) ^ rotated(*before, rotations[n]);
        *before += words[(n + 1) % 3];
    }
}

static uint32_t finish(uint32_t words[3])
{
    static const int rotations[] = {14, 11, 25, 16, 4, 14, 24};
    for (int n = 0; n < 7; n++) {
        uint32_t *word = &words[(n + 2) % 3];
        const uint32_t before = words[(n + 1) % 3];
        *word = (*word ^ before) - rotated(before, rotations[n]);
    }
    return words[2];
}

uint32_t hdf5_checksum(const void *data, size_t size)
{
    const unsigned char *bytes = data;
    const uint32_t start = 0xdeadbeefU + (uint32_t)size;
    if (size == 0) return start;
    uint32_t words[3] = {start, start, start};
    for (; size > 12; size -= 12, bytes += 12) {
        absorb(words, bytes, 12);
        mix(words);
    }
    absorb(words, bytes, size);
    return finish(words);
}

void hdf5_append_checksum(Bytes *bytes, size_t first)
{
    bytes_append_number(bytes, hdf5_checksum(bytes->data + first, bytes->size - first), 4);
}
