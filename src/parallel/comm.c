#include "burble/parallel/comm_mpi.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

struct Comm {
    MPI_Comm mpi;
    int rank, size;
};

Comm *comm_alone(void)
{
    Comm *comm = NEW(Comm, 1);
    *comm = (Comm){.mpi = MPI_COMM_NULL, .size = 1};
    return comm;
}

Comm *comm_start(void)
{
    Comm *comm = NEW(Comm, 1);
    MPI_Init(NULL, NULL);
    comm->mpi = MPI_COMM_WORLD;
    MPI_Comm_rank(comm->mpi, &comm->rank);
    MPI_Comm_size(comm->mpi, &comm->size);
    return comm;
}

void comm_finish(Comm *comm)
{
    if (comm->mpi != MPI_COMM_NULL) MPI_Finalize();
    free(comm);
}

MPI_Comm comm_mpi(const Comm *comm)
{
    return comm->mpi;
}

int comm_rank(const Comm *comm)
{
    return comm->rank;
}

int comm_size(const Comm *comm)
{
    return comm->size;
}

void comm_barrier(const Comm *comm)
{
    if (comm->size > 1) MPI_Barrier(comm->mpi);
}

void comm_sum(const Comm *comm, double *values, int count)
{
    if (comm->size > 1) MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, comm->mpi);
}

double comm_sum_on_node(const Comm *comm, int group, double value)
{
    if (comm->size == 1) return value;
    MPI_Comm node, members;
    MPI_Comm_split_type(comm->mpi, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_split(node, group, 0, &members);
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, members);
    MPI_Comm_free(&members);
    MPI_Comm_free(&node);
    return value;
}

void comm_max(const Comm *comm, double *values, int count)
{
    if (comm->size > 1) MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_MAX, comm->mpi);
}

void comm_broadcast(const Comm *comm, int root, void *bytes, size_t size)
{
    const size_t max_bytes = (size_t)1 << 30; /* MPI counts are ints */
    for (size_t sent = 0; comm->size > 1 && sent < size; sent += max_bytes) {
        const size_t part = size - sent < max_bytes ? size - sent : max_bytes;
        MPI_Bcast((char *)bytes + sent, (int)part, MPI_BYTE, root, comm->mpi);
    }
}

void *comm_gather_all(const Comm *comm, const void *items, size_t count, size_t item_size,
                      size_t *total)
{
    if (comm->size == 1) {
        void *copy = memory_zeroed(count, item_size);
        *total = count;
        return count ? memcpy(copy, items, count * item_size) : copy;
    }
    const int own = (int)count;
    int *counts = NEW(int, comm->size), *starts = NEW(int, comm->size);
    MPI_Allgather(&own, 1, MPI_INT, counts, 1, MPI_INT, comm->mpi);
    *total = 0;
    for (int rank = 0; rank < comm->size; rank++) {
        starts[rank] = (int)*total;
        *total += (size_t)counts[rank];
    }
    void *all = memory_zeroed(*total, item_size);
    MPI_Datatype item;
    MPI_Type_contiguous((int)item_size, MPI_BYTE, &item);
    MPI_Type_commit(&item);
    MPI_Allgatherv(items, own, item, all, counts, starts, item, comm->mpi);
    MPI_Type_free(&item);
    free(counts);
    free(starts);
    return all;
}

Status comm_agree(const Comm *comm, Status status, Error *error)
{
    if (comm->size == 1) return status;
    int first_failed = status == STATUS_OK ? comm->size : comm->rank;
    MPI_Allreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, comm->mpi);
    if (first_failed == comm->size) return STATUS_OK;
    comm_broadcast(comm, first_failed, &status, sizeof status);
    comm_broadcast(comm, first_failed, error, sizeof *error);
    return status;
}
