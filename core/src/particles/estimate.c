#include "particles/estimate.h"

#include "pathlines/walk.h"
#include "util/numeric.h"
#include "util/threads.h"

enum {
    /* A later round's paths go in batches of this many, or of two for each node. */
    LEAST_BATCH = 1 << 16,
    /* Starting a path or reading its end is about as much work as this many nodes in a sweep. */
    NODES_PER_PATH = 4,
    /* The frames that single paths may cross beyond their first stop, on average. */
    FRAMES_FURTHER = 48,
    /* Dye is in dots where cells have only their first paths. Those take a step at each frame,
     * however slow the flow, so for dye a frame counts for at least this many of FC's steps. */
    DYE_STEPS_PER_FRAME = 12
};

/* Of a time: the error that snapshots may leave. */
static const double tolerance = 0.003;
/* Those of the snapshots along a path add up, but for a part that cancels. So each may have this
 * many times the share of the tolerance that it has of the path. */
static const double error_share = 4;
/* For a whole run, a twentieth of a second. A small problem is worth that, whatever FC would take.
 */
static const double least_steps = 4e6;

void fc_estimate_clear(fc_estimate *e)
{
    fc_path_set_clear(&e->set);
    fc_sampling_clear(&e->sampling);
    fc_snapshot_destroy(e->result);
    *e = (fc_estimate){.phase = FC_NO_ESTIMATE};
}

void fc_estimate_start(fc_estimate *e, const fc_measure *m, fc_plan plan, fc_kept *kept,
                       double kept_budget)
{
    fc_estimate_clear(e);
    *e = (fc_estimate){FC_STARTING,
                       m,
                       plan.continues ? kept : NULL,
                       kept_budget,
                       plan,
                       .stop = plan.first_stop,
                       .interval = fc_interval_at(&m->from->problem->timeline, plan.time)};
    if (e->kept && e->kept->time > plan.time)
        fc_kept_clear(e->kept);
    if (e->kept)
        e->kept->time = plan.time;
}

fc_entry fc_estimate_take(fc_estimate *e)
{
    const fc_entry made = fc_snapshot_entry(e->result);
    e->result = NULL;
    fc_estimate_clear(e);
    return made;
}

fc_frames_needed fc_frames_at(const fc_timeline *timeline, double time)
{
    const long long interval = fc_interval_at(timeline, time);
    return (fc_frames_needed){interval, fc_interval_theta(timeline, interval, time) > 0};
}

fc_frames_needed fc_estimate_needs(const fc_estimate *e)
{
    if (e->phase == FC_STARTING)
        return fc_frames_at(&e->measure->from->problem->timeline, e->plan.time);
    return (fc_frames_needed){e->set.interval, true};
}

/* The paths of a batch */

typedef struct batch {
    fc_estimate *e;
    const fc_snapshot *stop;
} batch;

static size_t place_of(const fc_estimate *e, size_t node)
{
    return (size_t)e->sampling.chosen[e->first + node];
}

static void for_each(const batch *b, size_t count, size_t paths, fc_task *task)
{
    const int threads = b->e->measure->from->problem->settings.threads;
    fc_parallel_for(fc_thread_count(threads, NODES_PER_PATH * paths), count, task, b);
}

/* Snapshots are averaged by those made from them, so their walks must differ. Those of other times
 * stay alike, and a movie does not flicker. */
static void start_paths(const void *context, int thread, size_t begin, size_t end)
{
    const fc_estimate *e = ((const batch *)context)->e;
    const size_t paths = fc_sampling_paths(&e->sampling);
    (void)thread;
    for (size_t node = begin; node < end; node++) {
        const fc_path *kept =
            e->kept ? fc_kept_find(e->kept, &e->sampling, place_of(e, node)) : NULL;
        for (size_t k = 0; k < paths; k++)
            e->set.paths[node * paths + k] =
                kept ? kept[k]
                     : fc_sampling_path(&e->sampling, &e->set.tracing,
                                        (uint64_t)(e->plan.mark / fc_mark_spacing(e->measure)),
                                        place_of(e, node), k);
    }
}

static fc_status start_batch(fc_estimate *e, fc_path_frames frames, fc_error *error)
{
    const fc_measure *m = e->measure;
    fc_tracing t = fc_measure_tracing(m, e->plan.time, e->interval, frames);
    t.whole_steps = e->kept;
    /* The error of steps twice as long is small beside a walk's noise, or a snapshot's error. */
    if (m->walks || !e->plan.whole)
        t.cells = fc_min(2 * t.cells, 2);
    if (!e->result) {
        FC_TRY(fc_snapshot_new(m, frames.from->mask, &e->result, error));
        FC_TRY(fc_sampling_start(&e->sampling, m, &t, e->plan.slices, e->result, error));
    }
    const fc_sampling *s = &e->sampling;
    const size_t paths = fc_sampling_paths(s), left = s->chosen_count - e->first;
    const size_t most = (size_t)fc_max(LEAST_BATCH, 2 * (double)s->nodes.count) / paths;
    e->count = s->round == 0 || left < most ? left : most;
    FC_TRY(fc_path_set_start(&e->set, m->from->problem, &t, e->interval, m->walks, e->count * paths,
                             error));
    for_each(&(batch){.e = e}, e->count, e->set.count, start_paths);
    e->phase = e->kept ? FC_WHOLE_STEPS : FC_TO_STOP;
    return FC_OK;
}

static void keep_paths(fc_estimate *e)
{
    const size_t paths = fc_sampling_paths(&e->sampling);
    for (size_t node = 0; node < e->count; node++) {
        fc_path *kept = fc_kept_add(e->kept, &e->sampling, place_of(e, node), e->kept_budget);
        for (size_t k = 0; kept && k < paths; k++)
            kept[k] = *fc_path_of(&e->set, node * paths + k);
    }
    e->set.tracing.whole_steps = false;
    fc_path_set_resume(&e->set, e->interval, 0);
    e->phase = FC_TO_STOP;
}

/* Single paths at a stop */

static double elapsed_at(const fc_estimate *e, long long mark)
{
    return mark == e->plan.first_stop
               ? e->plan.length
               : e->measure->direction * (fc_mark_time(e->measure, mark) - e->plan.time);
}

static double *at_stop(const fc_estimate *e, size_t number)
{
    return e->at_stop + number * (size_t)e->measure->count;
}

/* Once the budget is spent, all stop. To choose among them by their errors, which go with their
 * values, would bias the mean. */
static void stop_smooth_paths(const void *context, int thread, size_t begin, size_t end)
{
    const batch *b = context;
    const fc_estimate *e = b->e;
    const fc_measure *m = e->measure;
    /* Times are over the run's duration, as errors are. */
    const double unit = 1 / e->set.problem->settings.duration, per_range = 1 / m->range;
    const double elapsed = elapsed_at(e, e->stop) * unit, longest = elapsed_at(e, 0) * unit;
    const double most = e->plan.mark ? fc_min(error_share * elapsed, longest) : longest;
    const bool last = e->stop == e->plan.last_stop || e->frames <= 0;
    (void)thread;
    for (size_t i = begin; i < end; i++) {
        fc_path *path = &e->set.paths[i];
        if (path->state != FC_PATH_INSIDE)
            continue;
        double *values = at_stop(e, (size_t)e->set.numbers[i]);
        const double error = fc_snapshot_read(b->stop, m, path, values);
        if (last || error <= tolerance * fc_min(elapsed + values[m->count - 1] * per_range, most))
            path->state = FC_PATH_PAUSED;
    }
}

/* Those for which the snapshot is too rough go on to the next. Every node's path is in the one
 * batch. */
static fc_status stop_paths(fc_estimate *e, const fc_snapshot *stop, fc_error *error)
{
    fc_path_set *set = &e->set;
    if (e->stop == e->plan.first_stop) {
        e->at_stop = FC_ALLOC(&set->arena, set->count * (size_t)e->measure->count, double);
        e->frames = FRAMES_FURTHER * fc_comm_sum(set->problem->lattice->comm, (double)set->count);
    }
    FC_TRY(fc_arena_check(&set->arena, error));
    for_each(&(batch){e, stop}, set->live, set->live, stop_smooth_paths);
    const long long spacing = fc_mark_spacing(e->measure);
    e->frames -= (double)spacing * fc_path_set_thin(set);
    e->stop -= spacing;
    return FC_OK;
}

/* At their ends */

typedef struct node_paths {
    const batch *b;
    size_t node;
} node_paths;

static const fc_path *read_path(const void *context, size_t k, double *values, double *blur)
{
    const node_paths *n = context;
    const fc_estimate *e = n->b->e;
    const fc_measure *m = e->measure;
    const size_t number = n->node * fc_sampling_paths(&e->sampling) + k;
    const fc_path *path = fc_path_of(&e->set, number);
    const int32_t *start = e->sampling.nodes.list[place_of(e, n->node)].at;
    const fc_snapshot *stop = path->state == FC_PATH_INSIDE ? n->b->stop : NULL;
    double read[FC_MOST_VALUES], blurred[FC_MOST_VALUES];
    if (stop)
        fc_snapshot_read(stop, m, path, read);
    const double *further = path->state == FC_PATH_PAUSED ? at_stop(e, number) : stop ? read : NULL;
    fc_measure_path(m, &e->set.tracing, e->set.mask, start, path, further, values);
    for (int v = 0; blur && v < m->count; v++)
        blurred[v] = values[v];
    if (stop && fc_slices_read(stop, m, path, e->plan.detail, blur, read))
        fc_measure_path(m, &e->set.tracing, e->set.mask, start, path, read, values);
    for (int v = 0; blur && v < m->count; v++)
        blur[v] = blurred[v] - values[v];
    return path;
}

static void add_nodes(const void *context, int thread, size_t begin, size_t end)
{
    const batch *b = context;
    (void)thread;
    for (size_t node = begin; node < end; node++)
        fc_sampling_add(&b->e->sampling, place_of(b->e, node), read_path, &(node_paths){b, node});
}

/* FC's steps are set by the fastest flow, and a path's by its own speed. */
static void set_budget(fc_estimate *e)
{
    const fc_problem *problem = e->measure->from->problem;
    const fc_settings *s = &problem->settings;
    const fc_timeline *timeline = &problem->timeline;
    const double frame_rate = (double)(timeline->intervals - 1) / s->duration;
    const double fc_rate = e->speed / s->courant + problem->lattice->dims * e->walk_rate;
    const double nodes = fc_comm_sum(problem->lattice->comm, (double)e->sampling.nodes.count);
    const bool dye = e->measure->kind == FC_CELL_FIELDS;
    const double rate = fc_max(fc_rate, frame_rate * (dye ? DYE_STEPS_PER_FRAME : 1));
    e->budget = e->plan.effort * fc_max(nodes * rate, least_steps / s->duration);
    e->costs =
        (fc_step_costs){e->budget, e->speed / (2 * s->courant), fc_max(e->walk_rate, frame_rate)};
}

static fc_status end_batch(fc_estimate *e, const fc_snapshot *stop, fc_error *error)
{
    fc_comm *comm = e->set.problem->lattice->comm;
    for_each(&(batch){e, .stop = stop}, e->count, e->set.count, add_nodes);
    if (e->sampling.round == 0) {
        e->result->end_mask = fc_path_mask_retain(e->set.mask);
        set_budget(e);
    }
    fc_path_set_clear(&e->set);
    e->first += e->count;
    e->phase = FC_STARTING;
    if (fc_comm_any(comm, e->first < e->sampling.chosen_count))
        return FC_OK;
    bool more;
    e->first = 0;
    e->spent = e->budget - e->costs.budget;
    FC_TRY(fc_sampling_next(&e->sampling, &e->costs, &more, error));
    e->phase = more ? FC_STARTING : FC_ESTIMATED;
    return fc_comm_agree(comm, FC_OK, error);
}

/* All of it */

static double goal(const fc_estimate *e)
{
    return elapsed_at(e, e->stop);
}

static fc_status end_phase(fc_estimate *e, const fc_snapshot *stop, fc_error *error)
{
    if (e->phase == FC_WHOLE_STEPS) {
        keep_paths(e);
        return FC_OK;
    }
    if (stop && !e->set.ended)
        FC_TRY(fc_path_set_remask(&e->set, stop->mask, error));
    if (stop && !e->set.ended && !fc_measure_is_sampled(e->measure))
        return stop_paths(e, stop, error);
    return end_batch(e, stop, error);
}

fc_status fc_estimate_advance(fc_estimate *e, fc_path_frames frames, const fc_snapshot *stop,
                              double *steps, fc_error *error)
{
    if (e->sampling.round == 0) {
        fc_tracing t = {.grid = e->measure->from->grid, .frames = frames, .longest = INFINITY};
        if (e->measure->walks)
            fc_walk_enter(&t);
        e->walk_rate = fc_max(e->walk_rate, 1 / t.longest);
        e->speed = fc_max(e->speed, frames.from->fastest.speed);
    }
    FC_TRY(e->phase == FC_STARTING ? start_batch(e, frames, error)
                                   : fc_path_set_advance(&e->set, frames, goal(e), steps, error));
    while (e->phase != FC_STARTING && e->phase != FC_ESTIMATED &&
           fc_path_set_has_reached(&e->set, goal(e)))
        FC_TRY(end_phase(e, stop, error));
    return FC_OK;
}

/* Later rounds take most of the time, if there are any. */
double fc_estimate_progress(const fc_estimate *e)
{
    const double first_share = fc_measure_is_sampled(e->measure) ? 0.1 : 1;
    const double traced = e->phase == FC_STARTING ? 0
                          : e->stop != e->plan.first_stop || (e->kept && e->phase != FC_WHOLE_STEPS)
                              ? 1
                              : fc_path_set_progress(&e->set) / fc_max(goal(e), FC_TINY);
    if (e->sampling.round == 0)
        return first_share * traced;
    const double round = ((double)e->first + traced * (double)e->count) /
                         fc_max((double)e->sampling.chosen_count, 1);
    const double spent = fc_lerp(e->spent, e->budget - e->costs.budget, round);
    return fc_lerp(first_share, 1, spent / e->budget);
}
