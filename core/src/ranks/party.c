#include "ranks/party.h"

#include "base/numeric.h"
#include "base/sized.h"

enum { CHUNK = 256 };

static void exchange(fc_party *party, const fc_message *sends, int send_count,
                     const fc_message *receives, int receive_count)
{
    const fc_ranks *ranks = &party->ranks;
    if (party->broken || send_count + receive_count == 0 ||
        ranks->exchange(ranks->user, sends, send_count, receives, receive_count) == 0)
        return;
    party->broken = true;
    fc_set_error(&party->failure, FC_ERROR_EXCHANGE,
                 "Rank %d could not exchange data with the others. Check that all are running, and "
                 "start again.",
                 ranks->rank);
}

/* Down a binomial tree. */
static void broadcast(fc_party *party, int root, void *data, size_t bytes)
{
    const int count = party->ranks.count, place = (party->ranks.rank - root + count) % count;
    for (int reach = 1; reach < count; reach *= 2) {
        const bool sends = place < reach;
        const fc_message message = {(place + (sends ? reach : -reach) + root) % count, data, bytes};
        if (sends ? place + reach < count : place < 2 * reach)
            exchange(party, &message, sends, &message, !sends);
    }
}

/* Up a binomial tree, and down again. */
static void reduce(fc_party *party, fc_reduction how, double *values, size_t count)
{
    const int rank = party->ranks.rank;
    for (int reach = 1; reach < party->ranks.count; reach *= 2) {
        double theirs[CHUNK];
        const bool sends = rank & reach;
        const fc_message message = {rank ^ reach, sends ? values : theirs, count * sizeof *values};
        if (message.rank >= party->ranks.count)
            continue;
        exchange(party, &message, sends, &message, !sends);
        if (sends || party->broken)
            break;
        for (size_t i = 0; i < count; i++)
            values[i] = how == FC_SUM ? values[i] + theirs[i] : fc_max(values[i], theirs[i]);
    }
    broadcast(party, 0, values, count * sizeof *values);
}

/* The first rank that says yes, or -1. */
static int first_rank(fc_party *party, bool yes)
{
    double key = yes ? party->ranks.count - party->ranks.rank : 0;
    reduce(party, FC_MOST, &key, 1);
    return key > 0 && !party->broken ? party->ranks.count - (int)key : -1;
}

fc_status fc_party_vote(fc_party *party, fc_status status, fc_error *error)
{
    if (!party)
        return status;
    const bool failed = status != FC_OK && status != FC_NEED_FRAME;
    const int first = fc_party_has_failed(party) ? -1 : first_rank(party, failed);
    if (first == party->ranks.rank) {
        party->failure = error ? *error : (fc_error){status, "A rank has failed."};
        party->failure.status = status;
    }
    if (first >= 0)
        broadcast(party, first, &party->failure, sizeof party->failure);
    if (!fc_party_has_failed(party))
        return status;
    if (error)
        *error = party->failure;
    return party->failure.status;
}

fc_status fc_party_close(fc_party *party, fc_status status, fc_error *own, fc_error *error)
{
    status = fc_party_vote(party, status, own);
    if (party && !party->broken)
        party->failure.status = FC_OK;
    if (error && status != FC_OK)
        *error = *own;
    return status;
}

static bool goes_on(fc_party *party)
{
    return party && fc_party_vote(party, FC_OK, NULL) == FC_OK;
}

static fc_status accept(const fc_ranks *given, fc_ranks *ranks, fc_error *error)
{
    *ranks = fc_one_rank();
    if (given)
        FC_TRY(fc_copy_sized(ranks, given, "fc_one_rank", error));
    if (ranks->rank < 0 || ranks->rank >= ranks->count || (ranks->count > 1 && !ranks->exchange))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "This is rank %d of %d. Number the ranks from 0, and give several an "
                       "exchange function.",
                       ranks->rank, ranks->count);
    return FC_OK;
}

fc_status fc_party_new(const fc_ranks *ranks, fc_party **party, fc_error *error)
{
    fc_party made = {0};
    *party = NULL;
    FC_TRY(accept(ranks, &made.ranks, error));
    if (made.ranks.count == 1)
        return FC_OK;
    fc_party *place = FC_TAKE(&made.arena, 1, fc_party);
    made.sends = FC_TAKE(&made.arena, 2 * (size_t)made.ranks.count, fc_message);
    made.receives = FC_TAKE(&made.arena, 2 * (size_t)made.ranks.count, fc_message);
    fc_error own = {0};
    const fc_status status = fc_party_close(&made, fc_arena_check(&made.arena, &own), &own, error);
    if (status != FC_OK || !place) {
        fc_arena_free(&made.arena);
        return status;
    }
    *place = made;
    *party = place;
    return FC_OK;
}

void fc_party_destroy(fc_party *party)
{
    if (party)
        fc_arena_free(&party->arena);
}

fc_status fc_ranks_agree(const fc_ranks *ranks, fc_status status, fc_error *error)
{
    fc_party party = {0};
    FC_TRY(accept(ranks, &party.ranks, error));
    return fc_party_vote(&party, status, error);
}

void fc_party_send(fc_party *party, int rank, const void *data, size_t bytes)
{
    if (bytes > 0)
        party->sends[party->send_count++] = (fc_message){rank, (void *)data, bytes};
}

void fc_party_receive(fc_party *party, int rank, void *data, size_t bytes)
{
    if (bytes > 0)
        party->receives[party->receive_count++] = (fc_message){rank, data, bytes};
}

void fc_party_trade(fc_party *party)
{
    if (!party)
        return;
    if (goes_on(party))
        exchange(party, party->sends, party->send_count, party->receives, party->receive_count);
    party->send_count = party->receive_count = 0;
}

void fc_party_reduce(fc_party *party, fc_reduction how, double *values, size_t count)
{
    if (!goes_on(party))
        return;
    for (size_t first = 0; first < count; first += CHUNK)
        reduce(party, how, values + first, count - first < CHUNK ? count - first : CHUNK);
}

/* Hillis and Steele's scan. */
double fc_party_sum_before(fc_party *party, double value)
{
    double before = 0;
    if (!goes_on(party))
        return before;
    for (int reach = 1; reach < party->ranks.count; reach *= 2) {
        double own = before + value, theirs = 0;
        const fc_message send = {party->ranks.rank + reach, &own, sizeof own};
        const fc_message receive = {party->ranks.rank - reach, &theirs, sizeof theirs};
        exchange(party, &send, send.rank < party->ranks.count, &receive, receive.rank >= 0);
        before += theirs;
    }
    return before;
}

double fc_party_pick(fc_party *party, double score, void *record, size_t bytes)
{
    const double best = fc_party_most(party, score);
    const int first = party && !fc_party_has_failed(party) ? first_rank(party, score == best) : -1;
    if (first >= 0)
        broadcast(party, first, record, bytes);
    return best;
}

fc_status fc_party_collect(fc_party *party, const void *records, size_t count, size_t size,
                           fc_arena *arena, void **all, size_t *total, fc_error *error)
{
    const int ranks = fc_party_size(party), own = fc_party_rank(party);
    double *counts = FC_TAKE(arena, (size_t)ranks, double);
    FC_TRY(fc_arena_check(arena, error));
    counts[own] = (double)count;
    fc_party_reduce(party, FC_SUM, counts, (size_t)ranks);
    *total = 0;
    for (int rank = 0; rank < ranks; rank++)
        *total += (size_t)counts[rank];
    char *place = *all = fc_take(arena, *total, size);
    FC_TRY(fc_arena_check(arena, error));
    for (int rank = 0; rank < ranks; place += (size_t)counts[rank++] * size)
        if (rank == own) {
            memcpy(place, records, count * size);
        } else {
            fc_party_send(party, rank, records, count * size);
            fc_party_receive(party, rank, place, (size_t)counts[rank] * size);
        }
    fc_party_trade(party);
    return fc_party_agree(party, FC_OK, error);
}
