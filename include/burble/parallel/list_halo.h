/* Fills the ghost items of a plain array with copies of other ranks' items. */
#ifndef BURBLE_PARALLEL_LIST_HALO_H
#define BURBLE_PARALLEL_LIST_HALO_H

#include "burble/parallel/comm.h"

/* What passes between this rank and another, which must list the same in reverse. */
typedef struct {
    int rank;
    int *sent, sent_count;        /* this rank's items */
    int first_ghost, ghost_count; /* where the other's arrive */
} ListChannel;

typedef struct ListHalo ListHalo;

/* Takes over the channels and their lists. */
ListHalo *list_halo_create(const Comm *comm, ListChannel *channels, int count);
void list_halo_release(ListHalo *halo);

/* Collective among the neighbours. */
void list_halo_exchange(ListHalo *halo, void *items, size_t item_size);

#endif
