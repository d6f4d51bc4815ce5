/* One solver on several processes. The core knows no MPI: it sends through a callback.
 *
 * Give every rank the whole grid and the same options, with `ranks` set. Each then holds and solves
 * one slab of the grid. Every call that takes an fc_error is collective: all ranks make it, in the
 * same order, and all get the same status, message and warnings. */
#ifndef FC_RANKS_H
#define FC_RANKS_H

#include <fc/grid.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fc_message {
    int rank; /* the other one, never the caller */
    void *data;
    size_t bytes; /* never 0, and the same at both ends */
} fc_message;

/* Sends and receives these messages at once, and returns 0 when all are through. Those between two
 * ranks arrive in the order in which they were sent. */
typedef int fc_exchange_function(void *user, const fc_message *sends, int send_count,
                                 const fc_message *receives, int receive_count);

/* Start from fc_one_rank(). Fields are only ever appended. */
typedef struct fc_ranks {
    size_t size;
    int rank, count;
    fc_exchange_function *exchange;
    void *user;
} fc_ranks;

/* What fc_one_rank does, for languages that cannot call an inline function. */
FC_API void fc_ranks_init(fc_ranks *ranks, size_t size);

static inline fc_ranks fc_one_rank(void)
{
    const fc_ranks ranks = {sizeof ranks, 0, 1, NULL, NULL};
    return ranks;
}

/* The box of the grid that one rank's arrays cover. It need not be the rank's slab. Pieces may
 * overlap or be empty. Those of a frame must together hold every node, and for arrays on cells
 * every cell. */
typedef struct fc_piece {
    int first[3], nodes[3];
    int ghosts[6]; /* layers at the low and high end of each axis whose values are not to be used */
} fc_piece;

/* Gives every rank the status and message of the first that has failed, or FC_OK. It lets a failure
 * in the caller's own work stop all ranks. */
FC_API fc_status fc_ranks_agree(const fc_ranks *ranks, fc_status status, fc_error *error);

#ifdef __cplusplus
}
#endif

#endif
