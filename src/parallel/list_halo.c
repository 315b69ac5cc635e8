#include "burble/parallel/list_halo.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/parallel/comm_mpi.h"

enum { TAG_LIST = 20 };

struct ListHalo {
    MPI_Comm mpi;
    ListChannel *channels;
    int count;
    size_t sent_count, buffer_size;
    char *buffer;
    MPI_Request *requests;
};

ListHalo *list_halo_create(const Comm *comm, ListChannel *channels, int count)
{
    ListHalo *halo = NEW(ListHalo, 1);
    *halo = (ListHalo){comm_mpi(comm), channels, count, .requests = NEW(MPI_Request, 2 * count)};
    for (int c = 0; c < count; c++)
        halo->sent_count += (size_t)channels[c].sent_count;
    return halo;
}

void list_halo_release(ListHalo *halo)
{
    if (!halo) return;
    for (int c = 0; c < halo->count; c++)
        free(halo->channels[c].sent);
    free(halo->channels);
    free(halo->buffer);
    free(halo->requests);
    free(halo);
}

void list_halo_exchange(ListHalo *halo, void *items, size_t item_size)
{
    if (halo->count == 0) return;
    if (halo->buffer_size < halo->sent_count * item_size) {
        halo->buffer_size = halo->sent_count * item_size;
        halo->buffer = memory_resize(halo->buffer, halo->buffer_size, 1);
    }
    char *all = items, *out = halo->buffer;
    for (int c = 0; c < halo->count; c++) {
        const ListChannel *channel = &halo->channels[c];
        MPI_Irecv(all + (size_t)channel->first_ghost * item_size,
                  channel->ghost_count * (int)item_size, MPI_BYTE, channel->rank, TAG_LIST,
                  halo->mpi, &halo->requests[2 * c]);
        for (int n = 0; n < channel->sent_count; n++)
            memcpy(out + (size_t)n * item_size, all + (size_t)channel->sent[n] * item_size,
                   item_size);
        MPI_Isend(out, channel->sent_count * (int)item_size, MPI_BYTE, channel->rank, TAG_LIST,
                  halo->mpi, &halo->requests[2 * c + 1]);
        out += (size_t)channel->sent_count * item_size;
    }
    MPI_Waitall(2 * halo->count, halo->requests, MPI_STATUSES_IGNORE);
}
