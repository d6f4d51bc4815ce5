#include "particles/window.h"

#include "particles/pathlines.h"
#include "particles/ranking.h"
#include "pathlines/interpolate.h"
#include "pathlines/move.h"
#include "util/threads.h"

enum {
    /* A node whose paths leave loses at most one of these parts of its window, or one block. */
    STAGES = 32,
    /* Blocks are a power of two long, and start at a multiple of that. A shorter one would cost
     * more than tracing, and a longer part of the window would have a map too rough to read. */
    SHORTEST_BLOCK = 4,
    LEAST_BLOCKS = 12,
    /* The frames for each node that may be traced where a map is rough, as it is beside a wall. */
    FRAMES_TRACED = 12
};

/* In cells. No path is traced for an error of the map under this. */
static const double least_error = 1e-3;

/* A third of the run is one flow-through of a steady flow with its automatic Duration. */
double fc_ftle_window(const fc_problem *problem)
{
    const fc_settings *s = &problem->settings;
    if (s->ftle_window != 0)
        return s->ftle_window;
    return -fc_min(s->duration / 3, problem->timeline.steady ? INFINITY : problem->timeline.period);
}

static const fc_timeline *timeline_of(const fc_window *w)
{
    return &w->measure.from->problem->timeline;
}

fc_status fc_window_init(fc_window *w, const fc_beginning *beginning, fc_pool *pool,
                         fc_error *error)
{
    const fc_problem *problem = beginning->problem;
    const double window = fc_ftle_window(problem), intervals = (double)problem->timeline.intervals;
    const double frames = (intervals - 1) * fc_min(fabs(window) / problem->settings.duration, 1);
    *w = (fc_window){.measure = fc_measure_of(beginning, FC_FLOW_MAP, window > 0 ? 1 : -1),
                     .pool = pool,
                     .time = NAN};
    for (long long block = SHORTEST_BLOCK; (double)(LEAST_BLOCKS * block) <= frames; block *= 2)
        w->longest = block;
    w->maps = FC_ALLOC(&w->arena, (size_t)(2 * intervals / SHORTEST_BLOCK) + 1, fc_entry);
    w->values = FC_ALLOC(&w->arena, problem->lattice->count, double);
    return fc_arena_check(&w->arena, error);
}

static void stop_work(fc_window *w)
{
    fc_estimate_clear(&w->estimate);
    fc_ftle_clear(&w->ftle);
    fc_path_set_clear(&w->set);
    fc_arena_free(&w->work);
    w->begun = w->mapped = false;
    w->block = 0;
}

void fc_window_clear(fc_window *w)
{
    stop_work(w);
    fc_arena_free(&w->arena);
    *w = (fc_window){.pool = NULL};
}

/* In a steady flow it is the same at all times, and has no ends to be cut at. */
void fc_window_aim(fc_window *w, double time)
{
    const fc_timeline *timeline = timeline_of(w);
    if (time == w->time || (timeline->steady && !isnan(w->time)))
        return;
    stop_work(w);
    const double data = w->measure.direction > 0 ? timeline->end - time : time - timeline->start;
    w->length =
        fc_min(fabs(fc_ftle_window(w->measure.from->problem)), timeline->steady ? INFINITY : data);
    w->time = time;
    w->done = false;
}

/* Blocks */

/* The frame that is so many on from `next`. */
static long long frame_after(const fc_window *w, long long frames)
{
    return w->next + (w->measure.direction > 0 ? frames : -frames);
}

static double elapsed_at(const fc_window *w, long long frame)
{
    if (frame < 0 || frame >= timeline_of(w)->intervals)
        return INFINITY;
    return w->measure.direction * (fc_interval_start(timeline_of(w), frame) - w->time);
}

/* The longest that starts at `next` and ends within the window, or 0. */
static long long fitting_block(const fc_window *w)
{
    long long block = w->longest;
    while (block >= SHORTEST_BLOCK &&
           (w->next % block != 0 || elapsed_at(w, frame_after(w, block)) > w->length))
        block /= 2;
    return block < SHORTEST_BLOCK ? 0 : block;
}

/* No two blocks have the same middle. */
static fc_entry *map_entry(const fc_window *w)
{
    return &w->maps[(w->next + frame_after(w, w->block)) / SHORTEST_BLOCK];
}

static fc_status make_map(fc_window *w, fc_path_frames frames, double *steps, fc_error *error)
{
    fc_estimate *e = &w->estimate;
    FC_TRY(fc_estimate_advance(e, frames, (const fc_snapshot *[2]){NULL}, steps, error));
    if (e->phase != FC_ESTIMATED)
        return FC_OK;
    const fc_entry made = fc_snapshot_entry(e->result);
    e->result = NULL;
    fc_estimate_clear(e);
    return fc_pool_add(w->pool, map_entry(w), made, error);
}

typedef struct mapping {
    const fc_window *w;
    const fc_snapshot *map;
    double (*moves)[4]; /* for each path, and then how far it has ended */
    uint8_t *bins;
    int least_bin; /* of those that are traced */
} mapping;

static void read_map(const void *context, int thread, size_t begin, size_t end)
{
    const mapping *m = context;
    const int dims = m->w->set.tracing.grid->dims;
    double values[FC_MOST_VALUES];
    (void)thread;
    for (size_t i = begin; i < end; i++) {
        if (m->w->set.paths[i].state != FC_PATH_INSIDE)
            continue;
        const double error = fc_snapshot_read(m->map, &m->w->measure, &m->w->set.paths[i], values);
        m->bins[i] = values[dims] < 1 ? fc_error_bin(error / least_error) : 0;
        for (int d = 0; d < dims; d++)
            m->moves[i][d] = values[d];
        m->moves[i][3] = values[dims];
    }
}

/* Gives a path that has been moved the nearest fluid node. Returns whether there is one. */
static bool find_node(const fc_path_grid *grid, const uint8_t *flags, fc_path *path)
{
    for (int d = 0; d < grid->dims; d++) {
        if (!grid->period[d])
            path->x[d] = fc_clamp(path->x[d], -0.5, grid->nodes[d] - 0.5);
        path->at[d] = (int32_t)floor(path->x[d] + 0.5);
    }
    if (flags[fc_path_node(grid, path->at)])
        return true;
    fc_corners corners;
    fc_find_corners(grid, flags, path->at, path->x, &corners);
    double most = -1;
    for (int c = 0; c < corners.count; c++)
        if (corners.fluid >> c & 1 && corners.weight[c] > most) {
            most = corners.weight[c];
            memcpy(path->at, corners.at[c], sizeof path->at);
        }
    for (int d = 0; d < grid->dims; d++)
        path->x[d] = fc_clamp(path->x[d], path->at[d] - 0.5, path->at[d] + 0.5);
    return most >= 0;
}

static void move_paths(const void *context, int thread, size_t begin, size_t end)
{
    const mapping *m = context;
    const fc_window *w = m->w;
    const double elapsed = elapsed_at(w, frame_after(w, w->block));
    (void)thread;
    for (size_t i = begin; i < end; i++) {
        fc_path *path = &w->set.paths[i];
        if (path->state != FC_PATH_INSIDE || m->bins[i] >= m->least_bin)
            continue;
        for (int d = 0; d < 3; d++)
            path->x[d] += m->moves[i][d];
        path->elapsed = elapsed;
        const bool stays =
            m->moves[i][3] == 0 && find_node(w->set.tracing.grid, m->map->end_mask->flags, path);
        path->state = stays ? FC_PATH_PAUSED : FC_PATH_LEFT;
    }
}

static fc_status apply_map(fc_window *w, fc_error *error)
{
    fc_path_set *set = &w->set;
    fc_comm *comm = w->pool->comm;
    FC_SCRATCH(arena);
    mapping m = {w, map_entry(w)->item, fc_alloc(&arena, set->live, sizeof *m.moves),
                 .bins = FC_ALLOC(&arena, set->live, uint8_t)};
    FC_TRY(fc_arena_check(&arena, error));
    FC_TRY(fc_path_set_remask(set, m.map->mask, error));
    fc_parallel_for(set->threads, set->live, read_map, &m);
    fc_ranking ranking = {{0}};
    for (size_t i = 0; i < set->live; i++)
        fc_rank_error(&ranking, m.bins[i], (double)w->block);
    const double share = (elapsed_at(w, frame_after(w, w->block)) - set->reached) / w->length;
    double budget = FRAMES_TRACED * share * fc_comm_sum(comm, (double)set->count);
    m.least_bin = fc_spend(&ranking, comm, &budget);
    fc_parallel_for(set->threads, set->live, move_paths, &m);
    fc_path_set_resume(set, set->interval, set->reached);
    w->mapped = true;
    return FC_OK;
}

static fc_status end_block(fc_window *w, fc_error *error)
{
    fc_path_set *set = &w->set;
    FC_TRY(fc_path_set_remask(set, ((const fc_snapshot *)map_entry(w)->item)->end_mask, error));
    for (fc_path *path = set->paths; path < set->paths + set->count; path++)
        path->state = path->state == FC_PATH_PAUSED ? FC_PATH_INSIDE : path->state;
    w->next = frame_after(w, w->block);
    w->block = 0;
    w->mapped = false;
    fc_path_set_resume(set, w->next - (w->measure.direction < 0 && w->next > 0),
                       elapsed_at(w, w->next));
    return FC_OK;
}

/* Stages */

static double end_of_stage(const fc_window *w)
{
    return w->length * ((double)w->stage / STAGES);
}

static double goal(const fc_window *w)
{
    if (w->mapped)
        return elapsed_at(w, frame_after(w, w->block));
    return fc_min(end_of_stage(w), w->longest ? elapsed_at(w, w->next) : INFINITY);
}

static fc_status begin(fc_window *w, fc_path_frames frames, fc_error *error)
{
    const fc_problem *problem = w->measure.from->problem;
    const long long interval = fc_interval_at(&problem->timeline, w->time);
    const fc_tracing t = fc_measure_tracing(&w->measure, w->time, interval, frames);
    if (problem->timeline.steady)
        FC_TRY(fc_check_path_steps(problem, &frames.from->fastest, w->length, error));
    FC_TRY(fc_list_nodes(&w->nodes, t.grid, frames.from->mask, &w->work, error));
    FC_TRY(fc_path_set_start(&w->set, problem, &t, interval, false, w->nodes.count, error));
    for (size_t i = 0; i < w->nodes.count; i++)
        w->set.paths[i] = fc_path_start(&t, w->nodes.list[i].at);
    w->next = interval - interval % SHORTEST_BLOCK;
    w->next += elapsed_at(w, w->next) < 0 ? SHORTEST_BLOCK : 0;
    w->stage = 1;
    w->begun = true;
    return fc_ftle_start(&w->ftle, &w->set, &w->nodes, w->values, error);
}

/* Call when the paths have reached the goal. */
static fc_status pass_goal(fc_window *w, fc_error *error)
{
    if (w->mapped)
        FC_TRY(end_block(w, error));
    const fc_path_set *set = &w->set;
    if (w->length > 0 && fc_path_set_has_reached(set, end_of_stage(w)))
        fc_ftle_add_stage(&w->ftle);
    while (w->stage <= STAGES && fc_path_set_has_reached(set, end_of_stage(w)))
        w->stage++;
    if (w->stage > STAGES) {
        fc_ftle_finish(&w->ftle);
        stop_work(w);
        w->done = true;
    } else if (w->longest && set->reached >= elapsed_at(w, w->next)) {
        w->block = fitting_block(w);
        w->next = w->block ? w->next : frame_after(w, SHORTEST_BLOCK);
    }
    return FC_OK;
}

fc_status fc_window_needs(fc_window *w, fc_frames_needed *needed, fc_error *error)
{
    *needed = w->begun ? (fc_frames_needed){w->set.interval, true}
                       : fc_frames_at(timeline_of(w), w->time);
    if (!w->block)
        return FC_OK;
    FC_TRY(fc_pool_use(w->pool, map_entry(w), error));
    if (map_entry(w)->item)
        return FC_OK;
    if (w->estimate.phase == FC_NO_ESTIMATE) {
        const double time = fc_interval_start(timeline_of(w), w->next);
        const double length =
            fabs(fc_interval_start(timeline_of(w), frame_after(w, w->block)) - time);
        fc_estimate_start(&w->estimate, &w->measure,
                          (fc_plan){time, .lengths = {length, length}, .whole = true}, NULL, 0);
    }
    *needed = fc_estimate_needs(&w->estimate);
    return FC_OK;
}

fc_status fc_window_advance(fc_window *w, fc_path_frames frames, double *steps, fc_error *error)
{
    if (w->estimate.phase != FC_NO_ESTIMATE)
        return make_map(w, frames, steps, error);
    FC_TRY(!w->begun                ? begin(w, frames, error)
           : w->block && !w->mapped ? apply_map(w, error)
                                    : fc_path_set_advance(&w->set, frames, goal(w), steps, error));
    while (w->begun && (w->mapped || !w->block) && fc_path_set_has_reached(&w->set, goal(w)))
        FC_TRY(pass_goal(w, error));
    return FC_OK;
}

double fc_window_progress(const fc_window *w)
{
    return w->done ? 1 : w->begun ? fc_path_set_progress(&w->set) / w->length : 0;
}
