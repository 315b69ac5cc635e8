#include "burble/parallel/layout.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/parallel/comm_mpi.h"

Layout layout_create(const Comm *comm, const Box *own, int count)
{
    Layout layout = {.comm = comm};
    Tile *tiles = NEW(Tile, count);
    for (int n = 0; n < count; n++) {
        tiles[n] = (Tile){own[n], comm_rank(comm), layout.own_cells};
        layout.own_cells += box_count(own[n]);
    }
    layout.tiles = comm_gather_all(comm, tiles, (size_t)count, sizeof *tiles, &layout.tile_count);
    free(tiles);
    return layout;
}

void layout_release(Layout *layout)
{
    free(layout->tiles);
    *layout = (Layout){0};
}

/* A run of cells along i that two tiles share, by its place in this rank's array. */
typedef struct {
    int64_t start;
    int count;
} Run;

/* What this rank sends to all ranks, or receives from them, in the order of the messages. */
typedef struct {
    Run *runs;
    size_t run_count;
    int *counts, *starts; /* for each rank */
} Traffic;

static void add_overlap(Traffic *traffic, const Tile *own, const Tile *other)
{
    Box firsts = box_intersection(own->cells, other->cells);
    if (box_is_empty(firsts)) return;
    const int length = box_size(firsts, 0);
    traffic->counts[other->rank] += (int)box_count(firsts);
    firsts.hi.i = firsts.lo.i + 1;
    FOR_EACH_INDEX (first, firsts)
        APPEND(traffic->runs, traffic->run_count,
               (Run){own->start + box_offset(own->cells, first), length});
}

/* The tiles of one rank. */
typedef struct {
    const Tile *first, *end;
} Holding;

/* Searches on from `first`. */
static Holding holding_of(const Layout *layout, const Tile *first, int rank)
{
    const Tile *last = layout->tiles + layout->tile_count;
    while (first < last && first->rank < rank)
        first++;
    const Tile *end = first;
    while (end < last && end->rank == rank)
        end++;
    return (Holding){first, end};
}

/* Both ends of a message take its overlaps by the sender's tile, then by the receiver's. */
static Traffic traffic_create(const Layout *here, const Layout *there, bool sends)
{
    const int ranks = comm_size(here->comm);
    Traffic traffic = {.counts = NEW(int, ranks), .starts = NEW(int, ranks + 1)};
    const Holding own = holding_of(here, here->tiles, comm_rank(here->comm));
    Holding other = {.end = there->tiles};
    for (int rank = 0; rank < ranks; rank++) {
        other = holding_of(there, other.end, rank);
        const Holding sender = sends ? own : other, receiver = sends ? other : own;
        for (const Tile *from = sender.first; from < sender.end; from++)
            for (const Tile *to = receiver.first; to < receiver.end; to++)
                add_overlap(&traffic, sends ? from : to, sends ? to : from);
        traffic.starts[rank + 1] = traffic.starts[rank] + traffic.counts[rank];
    }
    return traffic;
}

static void traffic_release(Traffic *traffic)
{
    free(traffic->runs);
    free(traffic->counts);
    free(traffic->starts);
}

static char *pack_runs(const Traffic *out, const char *items, int64_t count, size_t item_size)
{
    char *packed = memory_zeroed((size_t)count, item_size), *next = packed;
    for (size_t n = 0; n < out->run_count; n++) {
        const size_t bytes = (size_t)out->runs[n].count * item_size;
        memcpy(next, items + (size_t)out->runs[n].start * item_size, bytes);
        next += bytes;
    }
    return packed;
}

static char *unpack_runs(const Traffic *in, const char *packed, int64_t count, size_t item_size)
{
    char *items = memory_zeroed((size_t)count, item_size);
    for (size_t n = 0; n < in->run_count; n++) {
        const size_t bytes = (size_t)in->runs[n].count * item_size;
        memcpy(items + (size_t)in->runs[n].start * item_size, packed, bytes);
        packed += bytes;
    }
    return items;
}

/* Takes over `sent`. */
static char *exchange(const Layout *to, const Traffic *out, const Traffic *in, char *sent,
                      size_t item_size)
{
    if (comm_size(to->comm) == 1) return sent;
    char *received = memory_zeroed((size_t)to->own_cells, item_size);
    MPI_Datatype item;
    MPI_Type_contiguous((int)item_size, MPI_BYTE, &item);
    MPI_Type_commit(&item);
    MPI_Alltoallv(sent, out->counts, out->starts, item, received, in->counts, in->starts, item,
                  comm_mpi(to->comm));
    MPI_Type_free(&item);
    free(sent);
    return received;
}

void *layout_move(const Layout *from, const Layout *to, const void *items, size_t item_size)
{
    Traffic out = traffic_create(from, to, true), in = traffic_create(to, from, false);
    char *packed =
        exchange(to, &out, &in, pack_runs(&out, items, from->own_cells, item_size), item_size);
    void *moved = unpack_runs(&in, packed, to->own_cells, item_size);
    free(packed);
    traffic_release(&out);
    traffic_release(&in);
    return moved;
}
