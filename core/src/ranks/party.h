/* The ranks that share a solver, and what they do together. A NULL party is one rank alone, and
 * every function here takes it.
 *
 * Each collective call starts with a vote on whether any rank has failed. So a rank that fails just
 * returns, up to the public function, whose fc_party_close meets the others' next vote. From then
 * on their collective calls do nothing, and they carry on with their own values until a call that
 * returns a status stops them. */
#ifndef FC_RANKS_PARTY_H
#define FC_RANKS_PARTY_H

#include <fc/ranks.h>

#include "base/fail.h"
#include "base/memory.h"

typedef struct fc_party {
    fc_arena arena;
    fc_ranks ranks;
    fc_error failure; /* that all ranks know of, until fc_party_close */
    bool broken;      /* the callback has failed, which is final */
    fc_message *sends, *receives;
    int send_count, receive_count;
} fc_party;

/* On success the caller owns *party, which is NULL if `ranks` is NULL or counts one. */
fc_status fc_party_new(const fc_ranks *ranks, fc_party **party, fc_error *error);
void fc_party_destroy(fc_party *party);

static inline int fc_party_rank(const fc_party *party)
{
    return party ? party->ranks.rank : 0;
}

static inline int fc_party_size(const fc_party *party)
{
    return party ? party->ranks.count : 1;
}

static inline bool fc_party_has_failed(const fc_party *party)
{
    return party && party->failure.status != FC_OK;
}

/* Votes, and returns the first rank's failure if there is one, or else `status`. FC_NEED_FRAME is
 * no failure. A failure's message is taken from `error`. */
fc_status fc_party_vote(fc_party *party, fc_status status, fc_error *error);

/* The same, in a form that lets static analysis see that a failure stays one. */
static inline fc_status fc_party_agree(fc_party *party, fc_status status, fc_error *error)
{
    const fc_status agreed = fc_party_vote(party, status, error);
    return agreed != FC_OK ? agreed : status;
}

/* The last vote of a public function, whose outcome is `status` and `own`. */
fc_status fc_party_close(fc_party *party, fc_status status, fc_error *own, fc_error *error);

/* List up to two messages to and from each rank, then trade them. Empty ones are left out. */
void fc_party_send(fc_party *party, int rank, const void *data, size_t bytes);
void fc_party_receive(fc_party *party, int rank, void *data, size_t bytes);
void fc_party_trade(fc_party *party);

typedef enum fc_reduction { FC_SUM, FC_MOST } fc_reduction;

/* Every rank gets the same result, to the last bit. */
void fc_party_reduce(fc_party *party, fc_reduction how, double *values, size_t count);

static inline double fc_party_sum(fc_party *party, double value)
{
    fc_party_reduce(party, FC_SUM, &value, 1);
    return value;
}

static inline double fc_party_most(fc_party *party, double value)
{
    fc_party_reduce(party, FC_MOST, &value, 1);
    return value;
}

static inline bool fc_party_any(fc_party *party, bool value)
{
    return fc_party_most(party, value) > 0;
}

static inline bool fc_party_all(fc_party *party, bool value)
{
    return !fc_party_any(party, !value) && !fc_party_has_failed(party);
}

/* The sum over the ranks before this one. */
double fc_party_sum_before(fc_party *party, double value);

/* Gives every rank the record of the first with the highest score, and returns that score. */
double fc_party_pick(fc_party *party, double score, void *record, size_t bytes);

/* fc_need_memory for what all the ranks on this machine are about to take. */
fc_status fc_party_need_memory(fc_party *party, double bytes, fc_error *error);

/* Lists every rank's records in the order of the ranks. *all lives in `arena`. */
fc_status fc_party_collect(fc_party *party, const void *records, size_t count, size_t size,
                           fc_arena *arena, void **all, size_t *total, fc_error *error);

#endif
