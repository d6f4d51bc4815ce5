#include "particles/history.h"

#include "util/numeric.h"

fc_status fc_history_init(fc_history *h, fc_measure measure, fc_pool *pool, fc_error *error)
{
    *h = (fc_history){.measure = measure, .pool = pool, .asked.time = NAN};
    h->marks =
        FC_ALLOC(&h->arena, (size_t)(fc_last_mark(&measure) / FC_LEAST_SPACING) + 1, fc_entry);
    return fc_arena_check(&h->arena, error);
}

void fc_history_clear(fc_history *h)
{
    fc_estimate_clear(&h->estimate);
    fc_kept_clear(&h->kept);
    fc_arena_free(&h->arena);
    *h = (fc_history){.pool = NULL};
}

static fc_entry *entry_at(const fc_history *h, long long mark)
{
    return &h->marks[mark / FC_LEAST_SPACING];
}

/* In a steady flow, what looks ahead is the same at all times. */
void fc_history_aim(fc_history *h, double time)
{
    const bool lasts = h->measure.from->problem->timeline.steady && h->measure.direction > 0;
    if (time == h->asked.time || (lasts && !isnan(h->asked.time)))
        return;
    fc_estimate_clear(&h->estimate);
    fc_pool_drop(h->pool, entry_at(h, 0));
    h->asked = fc_plan_time(&h->measure, time);
}

fc_status fc_history_use(fc_history *h, const fc_snapshot **result, fc_error *error)
{
    FC_TRY(fc_pool_use(h->pool, entry_at(h, h->asked.mark), error));
    *result = entry_at(h, h->asked.mark)->item;
    for (long long mark = h->asked.stops[0]; !*result && mark > 0; mark = fc_mark_before(mark))
        FC_TRY(fc_pool_use(h->pool, entry_at(h, mark), error));
    return FC_OK;
}

fc_frames_needed fc_history_needs(fc_history *h, double kept_budget)
{
    if (h->estimate.phase == FC_NO_ESTIMATE) {
        long long missing = 0;
        for (long long mark = h->asked.stops[0]; mark > 0; mark = fc_mark_before(mark))
            missing = entry_at(h, mark)->item ? missing : mark;
        fc_estimate_start(&h->estimate, &h->measure,
                          missing ? fc_plan_mark(&h->measure, missing) : h->asked, &h->kept,
                          kept_budget);
    }
    return fc_estimate_needs(&h->estimate);
}

fc_status fc_history_advance(fc_history *h, fc_path_frames frames, double *steps, fc_error *error)
{
    fc_estimate *e = &h->estimate;
    const fc_snapshot *stops[2];
    for (int s = 0; s < 2; s++)
        stops[s] = e->plan.stops[s] > 0 ? entry_at(h, e->plan.stops[s])->item : NULL;
    FC_TRY(fc_estimate_advance(e, frames, stops, steps, error));
    if (e->phase != FC_ESTIMATED)
        return FC_OK;
    fc_entry *entry = entry_at(h, e->plan.mark);
    return fc_pool_add(h->pool, entry, fc_estimate_take(e), error);
}

/* Each snapshot counts for the frames that it is traced through. */
double fc_history_progress(const fc_history *h)
{
    const fc_estimate *e = &h->estimate;
    const fc_plan *asked = &h->asked;
    double all = (double)(asked->mark ? asked->mark - asked->stops[0] : FC_LEAST_SPACING);
    double done = 0, present = all;
    for (long long mark = asked->stops[0]; mark > 0; mark = fc_mark_before(mark)) {
        const double frames = (double)(mark - fc_mark_before(mark));
        all += frames;
        done += entry_at(h, mark)->item ? frames : 0;
        present = e->plan.mark == mark ? frames : present;
    }
    return (done + (e->phase == FC_NO_ESTIMATE ? 0 : present * fc_estimate_progress(e))) / all;
}
