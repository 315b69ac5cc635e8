#include "burble/io/checkpoint_format.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/random.h"

static uint64_t mix(uint64_t bits)
{
    return random_bits(&(Random){bits});
}

uint64_t checkpoint_hash(const Mesh *mesh, int piece, const double *values)
{
    const int block = mesh->pieces[piece].block;
    const Box cells = mesh->pieces[piece].cells;
    const Box whole = box_of_size(mesh->grid->blocks[block].cells);
    Box row_starts = cells;
    row_starts.hi.i = cells.lo.i + 1;
    uint64_t sum = 0;
    FOR_EACH_INDEX (start, row_starts) {
        const uint64_t first = (uint64_t)box_offset(whole, start);
        for (int i = 0; i < box_size(cells, 0); i++) {
            uint64_t bits = 0;
            memcpy(&bits, values++, sizeof bits);
            sum += mix(bits ^ mix(first + (uint64_t)i));
        }
    }
    return sum;
}

Checksum checkpoint_checksum(uint64_t own, const Comm *comm)
{
    size_t count = 0;
    uint64_t *terms = comm_gather_all(comm, &own, 1, sizeof own, &count), sum = 0;
    for (size_t rank = 0; rank < count; rank++)
        sum += terms[rank];
    free(terms);
    Checksum checksum;
    snprintf(checksum.digits, sizeof checksum.digits, "%016" PRIx64, sum);
    return checksum;
}
