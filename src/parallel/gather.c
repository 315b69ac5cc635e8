#include "burble/parallel/gather.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/parallel/comm_mpi.h"

void *comm_gather_to_root(const Comm *comm, const void *items, size_t count, size_t item_size,
                          size_t *total)
{
    const int ranks = comm_size(comm), own = (int)count;
    if (ranks == 1) return comm_gather_all(comm, items, count, item_size, total);
    int *counts = NEW(int, ranks), *starts = NEW(int, ranks);
    MPI_Gather(&own, 1, MPI_INT, counts, 1, MPI_INT, 0, comm_mpi(comm));
    *total = 0;
    for (int rank = 0; rank < ranks; rank++) {
        starts[rank] = (int)*total;
        *total += (size_t)counts[rank];
    }
    void *all = comm_rank(comm) == 0 ? memory_zeroed(*total, item_size) : NULL;
    MPI_Datatype item;
    MPI_Type_contiguous((int)item_size, MPI_BYTE, &item);
    MPI_Type_commit(&item);
    MPI_Gatherv(items, own, item, all, counts, starts, item, 0, comm_mpi(comm));
    MPI_Type_free(&item);
    free(counts);
    free(starts);
    return all;
}
