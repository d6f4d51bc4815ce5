/* What a run keeps to save time: frames, and fields at earlier times. What is beyond the budget
 * goes to a temporary file, so that no frame is read or worked out twice. All ranks keep the same,
 * and all functions that give a status are collective. */
#ifndef FC_PARTICLES_POOL_H
#define FC_PARTICLES_POOL_H

#include <stdio.h>

#include "comm/comm.h"
#include "util/held.h"

/* Starts as {0}, which is empty. */
typedef struct fc_entry {
    void *item;
    fc_held *held; /* the item's */
    void (*destroy)(void *item);
    double other_bytes; /* that the item has beside those, and that stay in memory */
    bool lasting;       /* it cannot be made again, so it stays in memory if the disk is full */

    double bytes;            /* of its held arrays, on the rank that has most */
    bool in_memory, on_disk; /* one that is lasting may be put away with neither */
    fpos_t place;
    long long turn; /* in which it was last used */
    struct fc_entry *older, *newer;
} fc_entry;

/* Starts as {0} with a comm and a budget. */
typedef struct fc_pool {
    fc_comm *comm;
    double budget, bytes;
    long long turn;
    fc_entry *oldest[2], *newest[2]; /* of those that are only on disk, and of those in memory */
    FILE *file;
    bool full; /* the disk takes no more */
} fc_pool;

/* What is added or used from now on stays in memory for this turn and the next, whatever the
 * budget. */
static inline void fc_pool_next_turn(fc_pool *pool)
{
    pool->turn++;
}

/* Takes over the item of `given`, even if it fails, and puts it in an empty entry, which must not
 * move. Others that fit neither the memory nor the disk are emptied, unless they are lasting. */
fc_status fc_pool_add(fc_pool *pool, fc_entry *entry, fc_entry given, fc_error *error);

/* Brings an entry into memory, unless it is empty. */
fc_status fc_pool_use(fc_pool *pool, fc_entry *entry, fc_error *error);

void fc_pool_drop(fc_pool *pool, fc_entry *entry);
/* Empties all. */
void fc_pool_clear(fc_pool *pool);

#endif
