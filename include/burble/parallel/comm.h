/* The ranks of a run. Every call but comm_alone, comm_rank and comm_size is collective. */
#ifndef BURBLE_PARALLEL_COMM_H
#define BURBLE_PARALLEL_COMM_H

#include <stddef.h>

#include "burble/base/error.h"

typedef struct Comm Comm;

/* Starts MPI; comm_finish ends it. Once a process. */
Comm *comm_start(void);
/* One rank that never touches MPI, for commands and tests that need no other. */
Comm *comm_alone(void);
void comm_finish(Comm *comm);

int comm_rank(const Comm *comm);
int comm_size(const Comm *comm);

void comm_barrier(const Comm *comm);
/* In place; every rank gets the same result. */
void comm_sum(const Comm *comm, double *values, int count);
void comm_max(const Comm *comm, double *values, int count);
/* The sum over the ranks of this node that give the same `group`, which is not negative. */
double comm_sum_on_node(const Comm *comm, int group, double value);
void comm_broadcast(const Comm *comm, int root, void *bytes, size_t size);
/* A new array of every rank's items, in rank order, on every rank. */
void *comm_gather_all(const Comm *comm, const void *items, size_t count, size_t item_size,
                      size_t *total);

/* Makes one rank's failure everyone's: returns the status, and copies the message, of the lowest
 * rank that failed. */
Status comm_agree(const Comm *comm, Status status, Error *error);

#endif
