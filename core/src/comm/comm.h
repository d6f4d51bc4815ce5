/* A communicator: the ranks that share a solver, and what they do together. A NULL one is one rank
 * alone, and every function here takes it.
 *
 * Each collective call starts with a vote on whether any rank has failed. So a rank that fails just
 * returns, up to the public function, whose fc_comm_finish meets the others' next vote. From then
 * on their collective calls do nothing, and they carry on with their own values until a call that
 * returns a status stops them. */
#ifndef FC_COMM_COMM_H
#define FC_COMM_COMM_H

#include <fc/ranks.h>

#include "util/error.h"
#include "util/memory.h"

typedef struct fc_comm {
    fc_arena arena;
    fc_ranks ranks;
    fc_error failure; /* that all ranks know of, until fc_comm_finish */
    bool broken;      /* the callback has failed, which is final */
    fc_message *sends, *receives;
    int send_count, receive_count;
} fc_comm;

/* On success the caller owns *comm, which is NULL if `ranks` is NULL or counts one. */
fc_status fc_comm_new(const fc_ranks *ranks, fc_comm **comm, fc_error *error);
void fc_comm_destroy(fc_comm *comm);

static inline int fc_comm_rank(const fc_comm *comm)
{
    return comm ? comm->ranks.rank : 0;
}

static inline int fc_comm_size(const fc_comm *comm)
{
    return comm ? comm->ranks.count : 1;
}

static inline bool fc_comm_has_failed(const fc_comm *comm)
{
    return comm && comm->failure.status != FC_OK;
}

/* Votes, and returns the first rank's failure if there is one, or else `status`. FC_NEED_FRAME is
 * no failure. A failure's message is taken from `error`. */
fc_status fc_comm_synchronize(fc_comm *comm, fc_status status, fc_error *error);

/* The same, in a form that lets static analysis see that a failure stays one. */
static inline fc_status fc_comm_agree(fc_comm *comm, fc_status status, fc_error *error)
{
    const fc_status agreed = fc_comm_synchronize(comm, status, error);
    return agreed != FC_OK ? agreed : status;
}

/* The last vote of a public function, whose outcome is `status` and `own`. */
fc_status fc_comm_finish(fc_comm *comm, fc_status status, fc_error *own, fc_error *error);

/* List up to two messages to and from each rank, then exchange them. Empty ones are left out. */
void fc_comm_send(fc_comm *comm, int rank, const void *data, size_t bytes);
void fc_comm_receive(fc_comm *comm, int rank, void *data, size_t bytes);
void fc_comm_exchange(fc_comm *comm);

typedef enum fc_reduction { FC_SUM, FC_MAX } fc_reduction;

/* Every rank gets the same result, to the last bit. */
void fc_comm_reduce(fc_comm *comm, fc_reduction how, double *values, size_t count);

static inline double fc_comm_sum(fc_comm *comm, double value)
{
    fc_comm_reduce(comm, FC_SUM, &value, 1);
    return value;
}

static inline double fc_comm_max(fc_comm *comm, double value)
{
    fc_comm_reduce(comm, FC_MAX, &value, 1);
    return value;
}

static inline bool fc_comm_any(fc_comm *comm, bool value)
{
    return fc_comm_max(comm, value) > 0;
}

static inline bool fc_comm_all(fc_comm *comm, bool value)
{
    return !fc_comm_any(comm, !value) && !fc_comm_has_failed(comm);
}

/* The sum over the ranks before this one. */
double fc_comm_exclusive_sum(fc_comm *comm, double value);

/* Gives every rank the record of the first with the highest score, and returns that score. */
double fc_comm_max_record(fc_comm *comm, double score, void *record, size_t bytes);

/* fc_need_memory for what all the ranks on this machine are about to take. */
fc_status fc_comm_need_memory(fc_comm *comm, double bytes, fc_error *error);

/* Lists every rank's records in the order of the ranks. *all lives in `arena`. */
fc_status fc_comm_gather_all(fc_comm *comm, const void *records, size_t count, size_t size,
                             fc_arena *arena, void **all, size_t *total, fc_error *error);

#endif
