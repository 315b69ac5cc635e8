#include "burble/parallel/halo.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/parallel/comm_mpi.h"

enum { TAG_RUNS = 1, TAG_VALUES = 2 };

/* What goes to, or comes from, one other rank. */
typedef struct {
    int rank;
    CellRun *runs;
    int run_count;
    double *buffer;
    int buffer_variables; /* the buffer is sized for this many */
} Channel;

struct Halo {
    MPI_Comm mpi;
    HaloCopy *local;
    size_t local_count;
    Channel *incoming, *outgoing;
    int incoming_count, outgoing_count;
    MPI_Request *requests;
};

/* The values of a run of cells, in a field or in a buffer. */
typedef struct {
    double *first;
    ptrdiff_t step, pitch;
} Strip;

static Strip strip_in_field(const Field *fields, const CellRun *run)
{
    const Field *field = &fields[run->field];
    return (Strip){field_at(field, 0, run->first), run->step * field->stride[run->axis],
                   field->pitch};
}

static void strip_copy(Strip to, Strip from, int length, int variables)
{
    for (int variable = 0; variable < variables; variable++) {
        double *out = to.first + variable * to.pitch;
        const double *in = from.first + variable * from.pitch;
        if (to.step == 1 && from.step == 1 && length > GHOSTS) {
            memcpy(out, in, (size_t)length * sizeof(double));
            continue;
        }
        for (int cell = 0; cell < length; cell++)
            out[cell * to.step] = in[cell * from.step];
    }
}

/* Sizes the buffer and returns its count of values. */
static int channel_reserve(Channel *channel, int variables)
{
    int values = 0;
    for (int r = 0; r < channel->run_count; r++)
        values += channel->runs[r].length * variables;
    if (channel->buffer_variables != variables)
        channel->buffer = memory_resize(channel->buffer, (size_t)values, sizeof(double));
    channel->buffer_variables = variables;
    return values;
}

static void channel_transfer(const Channel *channel, const Field *fields, bool into_buffer)
{
    double *next = channel->buffer;
    for (int r = 0; r < channel->run_count; r++) {
        const CellRun *run = &channel->runs[r];
        const Strip packed = {next, 1, run->length}, cells = strip_in_field(fields, run);
        strip_copy(into_buffer ? packed : cells, into_buffer ? cells : packed, run->length,
                   channel->buffer_variables);
        next += (ptrdiff_t)run->length * channel->buffer_variables;
    }
}

void halo_exchange(Halo *halo, const Field *fields)
{
    MPI_Request *request = halo->requests;
    for (Channel *in = halo->incoming; in < halo->incoming + halo->incoming_count; in++) {
        const int values = channel_reserve(in, fields->variables);
        MPI_Irecv(in->buffer, values, MPI_DOUBLE, in->rank, TAG_VALUES, halo->mpi, request++);
    }
    for (Channel *out = halo->outgoing; out < halo->outgoing + halo->outgoing_count; out++) {
        const int values = channel_reserve(out, fields->variables);
        channel_transfer(out, fields, true);
        MPI_Isend(out->buffer, values, MPI_DOUBLE, out->rank, TAG_VALUES, halo->mpi, request++);
    }
    for (size_t c = 0; c < halo->local_count; c++) {
        const HaloCopy *copy = &halo->local[c];
        strip_copy(strip_in_field(fields, &copy->ghosts), strip_in_field(fields, &copy->source),
                   copy->ghosts.length, fields->variables);
    }
    if (request == halo->requests) return;
    MPI_Waitall((int)(request - halo->requests), halo->requests, MPI_STATUSES_IGNORE);
    for (int c = 0; c < halo->incoming_count; c++)
        channel_transfer(&halo->incoming[c], fields, false);
}

/* Tells each rank which of its cells to send here, and learns the same from them. `wanted` has an
 * entry for every rank. */
static void trade_requests(Halo *halo, const Channel *wanted, int ranks)
{
    int *asked = NEW(int, ranks), *owed = NEW(int, ranks);
    for (int rank = 0; rank < ranks; rank++)
        asked[rank] = wanted[rank].run_count;
    MPI_Alltoall(asked, 1, MPI_INT, owed, 1, MPI_INT, halo->mpi);
    halo->requests = NEW(MPI_Request, 2 * ranks);
    MPI_Request *request = halo->requests;
    for (int rank = 0; rank < ranks; rank++) {
        if (asked[rank] > 0)
            MPI_Isend(wanted[rank].runs, asked[rank] * (int)sizeof(CellRun), MPI_BYTE, rank,
                      TAG_RUNS, halo->mpi, request++);
        if (owed[rank] == 0) continue;
        Channel *out = &halo->outgoing[halo->outgoing_count++];
        *out = (Channel){.rank = rank, .runs = NEW(CellRun, owed[rank]), .run_count = owed[rank]};
        MPI_Irecv(out->runs, owed[rank] * (int)sizeof(CellRun), MPI_BYTE, rank, TAG_RUNS, halo->mpi,
                  request++);
    }
    MPI_Waitall((int)(request - halo->requests), halo->requests, MPI_STATUSES_IGNORE);
    free(asked);
    free(owed);
}

static void channels_release(Channel *channels, int count)
{
    for (int c = 0; c < count; c++) {
        free(channels[c].runs);
        free(channels[c].buffer);
    }
    free(channels);
}

Halo *halo_create(const Comm *comm, const HaloCopy *copies, size_t count)
{
    const int ranks = comm_size(comm);
    Halo *halo = NEW(Halo, 1);
    *halo = (Halo){
        .mpi = comm_mpi(comm), .incoming = NEW(Channel, ranks), .outgoing = NEW(Channel, ranks)};
    Channel *wanted = NEW(Channel, ranks);
    for (size_t c = 0; c < count; c++) {
        const HaloCopy *copy = &copies[c];
        const int rank = copy->source_rank;
        if (rank == comm_rank(comm)) {
            APPEND(halo->local, halo->local_count, *copy);
            continue;
        }
        APPEND(wanted[rank].runs, wanted[rank].run_count, copy->source);
        APPEND(halo->incoming[rank].runs, halo->incoming[rank].run_count, copy->ghosts);
    }
    for (int rank = 0; rank < ranks; rank++) {
        Channel in = halo->incoming[rank];
        in.rank = rank;
        if (in.run_count > 0) halo->incoming[halo->incoming_count++] = in;
    }
    if (ranks > 1) trade_requests(halo, wanted, ranks);
    channels_release(wanted, ranks);
    return halo;
}

void halo_release(Halo *halo)
{
    if (!halo) return;
    channels_release(halo->incoming, halo->incoming_count);
    channels_release(halo->outgoing, halo->outgoing_count);
    free(halo->local);
    free(halo->requests);
    free(halo);
}
