#include "particles/history.h"

#include "util/numeric.h"

fc_status fc_history_init(fc_history *h, fc_measure measure, fc_pool *pool, fc_error *error)
{
    *h = (fc_history){.measure = measure, .pool = pool, .asked.time = NAN};
    h->marks = FC_ALLOC(&h->arena, (size_t)(fc_last_mark(&measure) / fc_mark_spacing(&measure)) + 1,
                        fc_entry);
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
    return &h->marks[mark / fc_mark_spacing(&h->measure)];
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

/* The earliest snapshot that the time still needs, or 0. */
static long long first_missing(const fc_history *h)
{
    long long missing = 0;
    for (long long mark = h->asked.first_stop; mark > 0 && !entry_at(h, mark)->item;
         mark = fc_mark_before(&h->measure, mark))
        missing = mark;
    return missing;
}

fc_status fc_history_use(fc_history *h, double kept_budget, const fc_snapshot **result,
                         fc_error *error)
{
    fc_estimate *e = &h->estimate;
    FC_TRY(fc_pool_use(h->pool, entry_at(h, h->asked.mark), error));
    *result = entry_at(h, h->asked.mark)->item;
    if (*result)
        return FC_OK;
    if (e->phase == FC_NO_ESTIMATE) {
        const long long missing = first_missing(h);
        fc_estimate_start(e, &h->measure, missing ? fc_plan_mark(&h->measure, missing) : h->asked,
                          &h->kept, kept_budget);
    }
    return e->stop > 0 ? fc_pool_use(h->pool, entry_at(h, e->stop), error) : FC_OK;
}

fc_status fc_history_advance(fc_history *h, fc_path_frames frames, double *steps, fc_error *error)
{
    fc_estimate *e = &h->estimate;
    FC_TRY(fc_estimate_advance(e, frames, e->stop > 0 ? entry_at(h, e->stop)->item : NULL, steps,
                               error));
    if (e->phase != FC_ESTIMATED)
        return FC_OK;
    fc_entry *entry = entry_at(h, e->plan.mark);
    fc_entry made = fc_estimate_take(e);
    made.lasting = true;
    return fc_pool_add(h->pool, entry, made, error);
}

/* By the frames that the snapshots have come through. */
double fc_history_progress(const fc_history *h)
{
    const fc_estimate *e = &h->estimate;
    if (e->phase == FC_NO_ESTIMATE)
        return 0;
    const double end = (double)(h->asked.mark ? h->asked.mark : h->asked.first_stop + 1);
    const double own = e->plan.mark ? (double)e->plan.mark : end;
    return fc_lerp((double)e->plan.first_stop, own, fc_estimate_progress(e)) / end;
}
