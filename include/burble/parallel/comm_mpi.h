/* The communicator itself, for parallel/ and for parallel HDF5. */
#ifndef BURBLE_PARALLEL_COMM_MPI_H
#define BURBLE_PARALLEL_COMM_MPI_H

#include <mpi.h>

#include "burble/parallel/comm.h"

/* MPI_COMM_NULL for comm_alone. */
MPI_Comm comm_mpi(const Comm *comm);

#endif
