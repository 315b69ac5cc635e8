#include "burble/parallel/exchange.h"

#include <stdbool.h>
#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/parallel/comm_mpi.h"

enum { TAG_PARCEL = 16, MAX_MESSAGE = 1 << 30 /* MPI counts are ints */ };

typedef struct {
    MPI_Request *items;
    int count;
} Requests;

static void post(const Comm *comm, Bytes parcel, int rank, bool is_sent, Requests *requests)
{
    for (size_t done = 0; done < parcel.size; done += MAX_MESSAGE) {
        const int size = (int)(parcel.size - done < MAX_MESSAGE ? parcel.size - done : MAX_MESSAGE);
        requests->items =
            memory_make_room(requests->items, (size_t)requests->count, sizeof(MPI_Request));
        MPI_Request *request = &requests->items[requests->count++];
        if (is_sent)
            MPI_Isend(parcel.data + done, size, MPI_BYTE, rank, TAG_PARCEL, comm_mpi(comm),
                      request);
        else
            MPI_Irecv(parcel.data + done, size, MPI_BYTE, rank, TAG_PARCEL, comm_mpi(comm),
                      request);
    }
}

void comm_exchange(const Comm *comm, Bytes *parcels)
{
    const int ranks = comm_size(comm), own = comm_rank(comm);
    if (ranks == 1) return;
    uint64_t *sizes = NEW(uint64_t, 2 * ranks), *coming = sizes + ranks;
    for (int rank = 0; rank < ranks; rank++)
        sizes[rank] = parcels[rank].size;
    MPI_Alltoall(sizes, 1, MPI_UINT64_T, coming, 1, MPI_UINT64_T, comm_mpi(comm));
    Bytes *sent = NEW(Bytes, ranks);
    Requests requests = {0};
    for (int rank = 0; rank < ranks; rank++) {
        if (rank == own) continue;
        sent[rank] = parcels[rank];
        parcels[rank] = (Bytes){NEW(unsigned char, coming[rank]), coming[rank], coming[rank]};
        post(comm, parcels[rank], rank, false, &requests);
        post(comm, sent[rank], rank, true, &requests);
    }
    for (int n = 0; n < requests.count; n++)
        MPI_Wait(&requests.items[n], MPI_STATUS_IGNORE);
    for (int rank = 0; rank < ranks; rank++)
        bytes_release(&sent[rank]);
    free(requests.items);
    free(sent);
    free(sizes);
}

void *comm_share(const Comm *comm, void *items, size_t count, size_t item_size)
{
    if (comm_rank(comm) != 0) items = memory_zeroed(count, item_size);
    comm_broadcast(comm, 0, items, count * item_size);
    return items;
}
