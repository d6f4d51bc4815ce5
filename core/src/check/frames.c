#include "check/frames.h"

#include <limits.h>
#include <string.h>

#include "pathlines/remask.h"
#include "pathlines/trace.h"
#include "pathlines/walk.h"

static bool holds(const fc_check_frame *f, int frame)
{
    return f->frame && f->frame->frame == frame;
}

static void drop_frame(fc_check_frame *f)
{
    fc_path_frame_destroy(f->frame);
    *f = (fc_check_frame){.frame = NULL};
}

static fc_status start(fc_check_frames *f, const fc_problem *problem, const fc_prepared *prepared,
                       fc_error *error)
{
    FC_TRY(fc_path_grid_init(&f->grid, problem->lattice, problem->settings.duration,
                             FC_PATHS_IN_SLABS, error));
    FC_TRY(fc_path_sources_init(&f->sources, problem, prepared->geometry, &f->arena, error));
    f->has_region = prepared->flow->has.region_mask;
    f->problem = problem;
    return FC_OK;
}

fc_status fc_check_frames_load(fc_check_frames *f, const fc_problem *problem,
                               const fc_prepared *prepared, int kept, fc_check_frame **added,
                               fc_error *error)
{
    *added = NULL;
    if (holds(&f->held[0], prepared->flow->frame) || holds(&f->held[1], prepared->flow->frame))
        return FC_OK;
    if (!f->problem)
        FC_TRY(start(f, problem, prepared, error));
    const int slot = holds(&f->held[0], kept);
    const fc_path_frame *other = f->held[!slot].frame;
    *added = &f->held[slot];
    drop_frame(*added);
    FC_TRY(fc_path_frame_new(&f->grid, &f->sources, prepared, other ? other->mask : NULL,
                             &(*added)->frame, error));
    return fc_walk_prepare(&f->grid, &problem->settings, prepared->flow, (*added)->frame, error);
}

void fc_check_frames_forget(fc_check_frames *f)
{
    drop_frame(&f->held[0]);
    drop_frame(&f->held[1]);
}

void fc_check_frames_clear(fc_check_frames *f)
{
    fc_check_frames_forget(f);
    fc_arena_free(&f->arena);
    *f = (fc_check_frames){.problem = NULL};
}

const fc_check_frame *fc_check_frame_at(const fc_check_frames *f, long long interval, int end)
{
    const int wanted = fc_interval_frame(&f->problem->timeline, interval + end);
    for (const fc_check_frame *held = f->held; held < f->held + 2; held++)
        if (holds(held, wanted))
            return held;
    return &f->held[holds(&f->held[1], fc_interval_frame(&f->problem->timeline, interval))];
}

fc_tracing fc_check_tracing(const fc_check_frames *f, long long interval)
{
    const fc_timeline *timeline = &f->problem->timeline;
    fc_tracing t = {.grid = &f->grid,
                    .anchor = timeline->start,
                    .direction = 1,
                    .cells = 1,
                    .longest = INFINITY,
                    .has_region = f->has_region};
    fc_tracing_enter(&t, timeline, interval,
                     (fc_path_frames){fc_check_frame_at(f, interval, 0)->frame,
                                      fc_check_frame_at(f, interval, 1)->frame});
    return t;
}

/* Several ranks */

static fc_path *item_at(fc_path_items items, size_t i)
{
    return (fc_path *)((char *)items.first + i * items.size);
}

/* An item is sent after its number. */
fc_status fc_work_in_slabs(const fc_tracing *t, fc_slab_work *work, fc_path_items items,
                           bool *unfinished, fc_error *error)
{
    fc_comm *comm = t->grid->lattice->comm;
    if (!comm)
        return work(t, items, unfinished, error);
    FC_SCRATCH(arena);
    const size_t words = 1 + items.size / sizeof(uint64_t);
    uint64_t *own = FC_ALLOC(&arena, items.count * words, uint64_t), *all;
    FC_TRY(fc_arena_check(&arena, error));
    size_t owned = 0, total;
    for (size_t i = 0; i < items.count; i++) {
        const fc_path *path = item_at(items, i);
        if (path->state == FC_PATH_INSIDE && fc_path_grid_covers(t->grid, path->at))
            own[words * owned++] = i;
    }
    FC_TRY(work(t, items, unfinished, error));
    for (uint64_t *sent = own; sent < own + words * owned; sent += words)
        memcpy(sent + 1, item_at(items, *sent), items.size);
    FC_TRY(fc_comm_gather_all(comm, own, owned, words * sizeof *own, &arena, (void **)&all, &total,
                              error));
    for (const uint64_t *sent = all; sent < all + words * total; sent += words)
        memcpy(item_at(items, *sent), sent + 1, items.size);
    *unfinished = fc_comm_any(comm, *unfinished);
    return FC_OK;
}

static fc_status trace(const fc_tracing *t, fc_path_items items, bool *unfinished, fc_error *error)
{
    fc_path *paths = items.first;
    (void)error;
    /* One that has come in at the next frame's inflow may be in this frame's solid. */
    for (fc_path *path = paths; path < paths + items.count; path++)
        if (t->frames.from->mask != t->frames.to->mask && fc_path_grid_covers(t->grid, path->at) &&
            !fc_path_flags(t)[fc_path_node(t->grid, path->at)])
            path->state = FC_PATH_LOST;
    *unfinished = fc_trace(t, paths, items.count, INT_MAX).unfinished > 0;
    return FC_OK;
}

fc_status fc_check_trace(const fc_tracing *t, fc_path *paths, size_t count, bool *unfinished,
                         fc_error *error)
{
    return fc_work_in_slabs(t, trace, (fc_path_items){paths, count, sizeof *paths}, unfinished,
                            error);
}

static fc_status remask(const fc_tracing *t, fc_path_items items, bool *unfinished, fc_error *error)
{
    *unfinished = false;
    return fc_path_remask(t->grid, t->frames.from->mask, t->frames.to->mask, items.first,
                          items.count, error);
}

fc_status fc_check_remask(const fc_tracing *t, fc_path *paths, size_t count, fc_error *error)
{
    if (t->frames.from->mask == t->frames.to->mask)
        return FC_OK;
    return fc_work_in_slabs(t, remask, (fc_path_items){paths, count, sizeof *paths}, &(bool){false},
                            error);
}
