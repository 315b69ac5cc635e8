#include "burble/grid/import/binary_numbers.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/grid/import/bisection.h"

static uint64_t bits_at(const unsigned char *bytes, int count, bool big_endian)
{
    uint64_t bits = 0;
    for (int n = 0; n < count; n++)
        bits = bits << 8 | bytes[big_endian ? n : count - 1 - n];
    return bits;
}

static double number_at(const unsigned char *bytes, NumberType type, bool big_endian)
{
    if (type == NUMBER_DOUBLE) {
        const union {
            uint64_t bits;
            double real;
        } wide = {bits_at(bytes, 8, big_endian)};
        return wide.real;
    }
    const union {
        uint32_t bits;
        int32_t integer;
        float real;
    } narrow = {(uint32_t)bits_at(bytes, 4, big_endian)};
    return type == NUMBER_FLOAT ? (double)narrow.real : (double)narrow.integer;
}

/* Zero, which no record of a grid has, where there is no mark. */
static int64_t read_mark(const BinaryNumbers *numbers, int64_t offset)
{
    const ByteView view = byte_source_view(numbers->source, offset, (size_t)numbers->mark_bytes);
    if (view.count < (size_t)numbers->mark_bytes) return 0;
    if (numbers->mark_bytes == 4)
        return (int64_t)number_at(view.bytes, NUMBER_INT32, numbers->big_endian);
    const uint64_t length = bits_at(view.bytes, 8, numbers->big_endian);
    return length < (uint64_t)numbers->source->size ? (int64_t)length : 0;
}

/* GNU and Intel Fortran split a long record. A negative leading mark says that it goes on, and a
 * negative trailing mark that it began earlier. */
bool binary_numbers_find_records(BinaryNumbers *numbers, int max_records)
{
    const int64_t size = numbers->source->size;
    if (numbers->mark_bytes == 0) {
        APPEND(numbers->runs, numbers->run_count, (DataRun){0});
        numbers->length = size;
        return true;
    }
    bool goes_on = false;
    for (int64_t offset = 0; offset < size;) {
        const int64_t leading = read_mark(numbers, offset), length = llabs(leading);
        const int64_t data = offset + numbers->mark_bytes;
        if (length == 0 || numbers->run_count == max_records ||
            read_mark(numbers, data + length) != (goes_on ? -length : length))
            return false;
        APPEND(numbers->runs, numbers->run_count, (DataRun){numbers->length, data, !goes_on});
        numbers->length += length;
        goes_on = leading < 0;
        offset = data + length + numbers->mark_bytes;
    }
    return !goes_on;
}

void binary_numbers_release(BinaryNumbers *numbers)
{
    free(numbers->runs);
    numbers->runs = NULL;
    numbers->run_count = 0;
}

static int run_at(const BinaryNumbers *numbers, int64_t position)
{
    return last_item_starting_by(numbers->runs, numbers->run_count, sizeof(DataRun), position);
}

static bool read_data(BinaryNumbers *numbers, int64_t position, unsigned char *bytes, size_t count)
{
    while (count > 0) {
        if (position >= numbers->length) return false;
        const int run = run_at(numbers, position);
        const DataRun *runs = numbers->runs;
        const int64_t end = run + 1 < numbers->run_count ? runs[run + 1].position : numbers->length;
        const size_t part = end - position < (int64_t)count ? (size_t)(end - position) : count;
        const int64_t offset = runs[run].offset + (position - runs[run].position);
        const ByteView view = byte_source_view(numbers->source, offset, part);
        if (view.count < part) return false;
        memcpy(bytes, view.bytes, part);
        bytes += part;
        position += (int64_t)part;
        count -= part;
    }
    return true;
}

bool binary_numbers_read(BinaryNumbers *numbers, int64_t position, NumberType type, int64_t count,
                         double *values)
{
    enum { BATCH = 512 };
    unsigned char bytes[BATCH * sizeof(double)] = {0};
    const int size = number_bytes(type);
    for (int64_t done = 0; done < count; done += BATCH) {
        const int batch = count - done < BATCH ? (int)(count - done) : BATCH;
        if (!read_data(numbers, position + done * size, bytes, (size_t)batch * (size_t)size))
            return false;
        for (int n = 0; n < batch; n++)
            *values++ = number_at(bytes + n * size, type, numbers->big_endian);
    }
    return true;
}

int binary_numbers_count_records(const BinaryNumbers *numbers, int64_t from, int64_t to)
{
    int count = 0;
    for (int run = run_at(numbers, from);
         run < numbers->run_count && numbers->runs[run].position < to; run++)
        count += numbers->runs[run].starts_record && numbers->runs[run].position >= from;
    return count;
}
