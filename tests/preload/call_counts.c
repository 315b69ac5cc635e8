/* Loaded with LD_PRELOAD, this prints how many collective calls, reads and writes each rank made.
 */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for syscall */
#include <mpi.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

static long collectives, reads, writes;

ssize_t pread(int descriptor, void *bytes, size_t size, off_t offset)
{
    reads++;
    return syscall(SYS_pread64, descriptor, bytes, size, offset);
}

ssize_t pwrite(int descriptor, const void *bytes, size_t size, off_t offset)
{
    writes++;
    return syscall(SYS_pwrite64, descriptor, bytes, size, offset);
}

int MPI_Allreduce(const void *own, void *result, int count, MPI_Datatype type, MPI_Op operation,
                  MPI_Comm comm)
{
    collectives++;
    return PMPI_Allreduce(own, result, count, type, operation, comm);
}

int MPI_Bcast(void *items, int count, MPI_Datatype type, int root, MPI_Comm comm)
{
    collectives++;
    return PMPI_Bcast(items, count, type, root, comm);
}

int MPI_Alltoall(const void *sent, int sent_count, MPI_Datatype sent_type, void *received,
                 int count, MPI_Datatype type, MPI_Comm comm)
{
    collectives++;
    return PMPI_Alltoall(sent, sent_count, sent_type, received, count, type, comm);
}

int MPI_Allgather(const void *sent, int sent_count, MPI_Datatype sent_type, void *received,
                  int count, MPI_Datatype type, MPI_Comm comm)
{
    collectives++;
    return PMPI_Allgather(sent, sent_count, sent_type, received, count, type, comm);
}

int MPI_Barrier(MPI_Comm comm)
{
    collectives++;
    return PMPI_Barrier(comm);
}

int MPI_Finalize(void)
{
    int rank = 0;
    PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
    fprintf(stderr, "[rank %d: %ld collectives, %ld reads, %ld writes]\n", rank, collectives, reads,
            writes);
    return PMPI_Finalize();
}
