#include "particles/set.h"

#include <string.h>

#include "pathlines/remask.h"
#include "pathlines/walk.h"
#include "util/numeric.h"
#include "util/threads.h"

enum {
    /* One piece of work, per thread. It takes about a twentieth of a second. */
    PATHS_AT_ONCE = 8192,
    STEPS_AT_ONCE = 128,
    /* A path in one interval is about as much work as this many nodes in a sweep. */
    NODES_PER_PATH = 8
};

void fc_path_set_clear(fc_path_set *set)
{
    fc_path_mask_release(set->mask);
    fc_arena_free(&set->arena);
    *set = (fc_path_set){.count = 0};
}

fc_status fc_path_set_start(fc_path_set *set, const fc_problem *problem, const fc_tracing *tracing,
                            long long interval, bool walks, size_t count, fc_error *error)
{
    fc_path_set_clear(set);
    *set = (fc_path_set){
        .problem = problem,
        .tracing = *tracing,
        .walks = walks,
        .threads = fc_thread_count(problem->settings.threads, NODES_PER_PATH * count),
        .count = count,
        .live = count,
        .mask = fc_path_mask_retain(tracing->frames.from->mask),
        .interval = interval - (tracing->direction < 0 && tracing->theta == 0 && interval > 0)};
    FC_TRY(fc_comm_need_memory(problem->lattice->comm, (double)count * sizeof(fc_path), error));
    set->paths = FC_ALLOC(&set->arena, count, fc_path);
    set->numbers = FC_ALLOC(&set->arena, count, int32_t);
    set->places = FC_ALLOC(&set->arena, count, int32_t);
    set->tallies = FC_ALLOC(&set->arena, (size_t)set->threads, fc_trace_tally);
    FC_TRY(fc_arena_check(&set->arena, error));
    for (size_t i = 0; i < count; i++)
        set->numbers[i] = set->places[i] = (int32_t)i;
    return FC_OK;
}

static void swap_paths(fc_path_set *set, size_t a, size_t b)
{
    const fc_path path = set->paths[a];
    const int32_t number = set->numbers[a];
    set->paths[a] = set->paths[b];
    set->numbers[a] = set->numbers[b];
    set->paths[b] = path;
    set->numbers[b] = number;
    set->places[set->numbers[a]] = (int32_t)a;
    set->places[number] = (int32_t)b;
}

/* Puts those that go on first, so that a few long paths do not pass all the others at each frame.
 */
static void gather_live(fc_path_set *set)
{
    size_t live = 0;
    for (size_t i = 0; i < set->live; i++)
        if (set->paths[i].state == FC_PATH_INSIDE && live++ < i)
            swap_paths(set, live - 1, i);
    set->live = live;
}

double fc_path_set_thin(fc_path_set *set)
{
    gather_live(set);
    const double live = fc_comm_sum(set->problem->lattice->comm, (double)set->live);
    set->ended = live == 0;
    return live;
}

void fc_path_set_resume(fc_path_set *set, long long interval, double reached)
{
    set->live = set->count;
    set->interval = interval;
    set->reached = reached;
    fc_path_set_thin(set);
}

fc_status fc_path_set_remask(fc_path_set *set, fc_path_mask *mask, fc_error *error)
{
    FC_TRY(fc_path_remask(set->tracing.grid, set->mask, mask, set->paths, set->live, error));
    fc_path_mask_retain(mask);
    fc_path_mask_release(set->mask);
    set->mask = mask;
    return FC_OK;
}

/* In elapsed time. */
static double end_of_interval(const fc_path_set *set)
{
    const fc_tracing *t = &set->tracing;
    if (set->problem->timeline.steady)
        return INFINITY;
    return t->direction *
           (fc_interval_start(&set->problem->timeline, set->interval + (t->direction > 0)) -
            t->anchor);
}

static void trace_paths(const void *context, int thread, size_t begin, size_t end)
{
    const fc_path_set *set = context;
    const fc_trace_tally tally =
        fc_trace(&set->tracing, set->paths + set->done + begin, end - begin, STEPS_AT_ONCE);
    set->tallies[thread].steps += tally.steps;
    set->tallies[thread].unfinished += tally.unfinished;
    set->tallies[thread].inside += tally.inside;
}

/* Works on the next few paths, and moves on once those are done. Returns their steps. */
static double trace_some(fc_path_set *set)
{
    const size_t most = PATHS_AT_ONCE * (size_t)set->threads, left = set->live - set->done;
    const size_t count = left < most ? left : most;
    memset(set->tallies, 0, (size_t)set->threads * sizeof *set->tallies);
    fc_parallel_for(fc_thread_count(set->threads, NODES_PER_PATH * count), count, trace_paths, set);
    fc_trace_tally all = {0};
    for (int thread = 0; thread < set->threads; thread++) {
        all.steps += set->tallies[thread].steps;
        all.unfinished += set->tallies[thread].unfinished;
        all.inside += set->tallies[thread].inside;
    }
    if (all.unfinished == 0) {
        set->done += count;
        set->inside += all.inside;
    }
    return all.steps;
}

fc_status fc_path_set_advance(fc_path_set *set, fc_path_frames frames, double elapsed,
                              double *steps, fc_error *error)
{
    fc_tracing *t = &set->tracing;
    FC_TRY(fc_path_set_remask(set, frames.from->mask, error));
    const double end = end_of_interval(set);
    fc_tracing_enter(t, &set->problem->timeline, set->interval, frames);
    const double longest = set->problem->settings.maximum_time_step;
    t->longest = longest > 0 ? longest : INFINITY;
    if (set->walks)
        fc_walk_enter(t);
    t->until = fc_min(elapsed, end);
    enum { STEPS, LEFT, INSIDE, SUMS };
    double sums[SUMS] = {[STEPS] = trace_some(set)};
    sums[LEFT] = (double)(set->live - set->done);
    sums[INSIDE] = set->inside;
    fc_comm_reduce(t->grid->lattice->comm, FC_SUM, sums, SUMS);
    *steps += sums[STEPS];
    if (sums[LEFT] == 0) {
        set->reached = t->until;
        set->interval += t->until < end ? 0 : t->direction > 0 ? 1 : -1;
        set->ended = sums[INSIDE] == 0;
        if (set->inside < (double)set->live / 2)
            gather_live(set);
        set->done = 0;
        set->inside = 0;
    }
    return FC_OK;
}

double fc_path_set_progress(const fc_path_set *set)
{
    const size_t most = set->done + PATHS_AT_ONCE * (size_t)set->threads;
    const size_t end = most < set->live ? most : set->live;
    const double until = fc_max(set->tracing.until, set->reached);
    double slowest = until; /* of those that are being worked on; every 16th stands for them */
    for (size_t i = set->done; i < end; i += 16)
        if (set->paths[i].state == FC_PATH_INSIDE)
            slowest = fc_min(slowest, set->paths[i].elapsed);
    const double further = (double)set->done * (until - set->reached) +
                           (double)(end - set->done) * fc_max(slowest - set->reached, 0);
    return set->reached + further / fc_max((double)set->live, 1);
}
