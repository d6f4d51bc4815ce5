#include "particles/crossing.h"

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
    LEAST_BLOCKS = 6,
    /* In frames. A shorter window is traced whole for as little. */
    SHORTEST_WINDOW = 48,
    /* The frames for each node that may be traced where a map is rough, as it is beside a wall. */
    FRAMES_TRACED = 8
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

static const fc_timeline *timeline_of(const fc_crossing *s)
{
    return &s->measure.from->problem->timeline;
}

/* With its sign. */
static double window_of(const fc_problem *problem, bool origins)
{
    return origins ? -problem->settings.duration : fc_ftle_window(problem);
}

fc_status fc_crossing_init(fc_crossing *s, const fc_beginning *beginning, bool origins,
                           fc_pool *pool, fc_error *error)
{
    const fc_problem *problem = beginning->problem;
    *s = (fc_crossing){
        .measure = fc_measure_of(beginning, FC_FLOW_MAP, window_of(problem, origins) > 0 ? 1 : -1),
        .pool = pool,
        .origins = origins,
        .time = NAN};
    s->maps = FC_ALLOC(&s->arena, (size_t)(2 * problem->timeline.intervals / SHORTEST_BLOCK) + 1,
                       fc_entry);
    s->values = FC_ALLOC(&s->arena, problem->lattice->count * (origins ? 3 : 1), double);
    return fc_arena_check(&s->arena, error);
}

static void stop_work(fc_crossing *s)
{
    fc_estimate_clear(&s->estimate);
    fc_ftle_clear(&s->ftle);
    fc_path_set_clear(&s->set);
    fc_arena_free(&s->work);
    s->begun = s->mapped = false;
    s->block = 0;
}

void fc_crossing_clear(fc_crossing *s)
{
    stop_work(s);
    fc_arena_free(&s->arena);
    *s = (fc_crossing){.pool = NULL};
}

/* The last time's origin is traced whole, as its other fields are. */
static long long longest_block(const fc_crossing *s, double time)
{
    const fc_problem *problem = s->measure.from->problem;
    const double window = s->origins ? s->length : fabs(fc_ftle_window(problem));
    const double frames =
        (double)(problem->timeline.intervals - 1) * fc_min(window / problem->settings.duration, 1);
    if (frames < SHORTEST_WINDOW || (s->origins && fc_plan_time(&s->measure, time).whole))
        return 0;
    long long block = SHORTEST_BLOCK;
    while ((double)(2 * LEAST_BLOCKS * block) <= frames)
        block *= 2;
    return block;
}

/* In a steady flow it is the same at all times, and has no ends to be cut at. */
void fc_crossing_aim(fc_crossing *s, double time)
{
    const fc_timeline *timeline = timeline_of(s);
    if (time == s->time || (timeline->steady && !isnan(s->time)))
        return;
    stop_work(s);
    const double data = s->measure.direction > 0 ? timeline->end - time : time - timeline->start;
    s->length = fc_min(fabs(window_of(s->measure.from->problem, s->origins)),
                       timeline->steady ? INFINITY : data);
    s->longest = longest_block(s, time);
    s->time = time;
    s->done = false;
}

/* Blocks */

/* The frame that is so many on from `next`. */
static long long frame_after(const fc_crossing *s, long long frames)
{
    return s->next + (s->measure.direction > 0 ? frames : -frames);
}

static double elapsed_at(const fc_crossing *s, long long frame)
{
    if (frame < 0 || frame >= timeline_of(s)->intervals)
        return INFINITY;
    return s->measure.direction * (fc_interval_start(timeline_of(s), frame) - s->time);
}

/* The longest that starts at `next` and ends within the window, or 0. */
static long long fitting_block(const fc_crossing *s)
{
    long long block = s->longest;
    while (block >= SHORTEST_BLOCK &&
           (s->next % block != 0 || elapsed_at(s, frame_after(s, block)) > s->length))
        block /= 2;
    return block < SHORTEST_BLOCK ? 0 : block;
}

/* No two blocks have the same middle. */
static fc_entry *map_entry(const fc_crossing *s)
{
    return &s->maps[(s->next + frame_after(s, s->block)) / SHORTEST_BLOCK];
}

static fc_status make_map(fc_crossing *s, fc_path_frames frames, double *steps, fc_error *error)
{
    fc_estimate *e = &s->estimate;
    FC_TRY(fc_estimate_advance(e, frames, NULL, steps, error));
    if (e->phase != FC_ESTIMATED)
        return FC_OK;
    return fc_pool_add(s->pool, map_entry(s), fc_estimate_take(e), error);
}

typedef struct mapping {
    const fc_crossing *s;
    const fc_snapshot *map;
    double (*moves)[5]; /* for each path; then how far it has ended, and for how long it lasts */
    uint8_t *bins;
    int least_bin; /* of those that are traced */
} mapping;

static void read_map(const void *context, int thread, size_t begin, size_t end)
{
    const mapping *m = context;
    const int dims = m->s->set.tracing.grid->dims;
    double values[FC_MOST_VALUES];
    (void)thread;
    for (size_t i = begin; i < end; i++) {
        if (m->s->set.paths[i].state != FC_PATH_INSIDE)
            continue;
        const double error = fc_snapshot_read(m->map, &m->s->measure, &m->s->set.paths[i], values);
        /* For FTLE it does not matter where a path has left. */
        m->bins[i] = values[dims] < 1 || m->s->origins ? fc_error_bin(error / least_error) : 0;
        for (int d = 0; d < dims; d++)
            m->moves[i][d] = values[d];
        m->moves[i][3] = values[dims];
        m->moves[i][4] = values[dims + 1];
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
    const fc_crossing *s = m->s;
    const double elapsed = elapsed_at(s, frame_after(s, s->block));
    (void)thread;
    for (size_t i = begin; i < end; i++) {
        fc_path *path = &s->set.paths[i];
        if (path->state != FC_PATH_INSIDE || m->bins[i] >= m->least_bin)
            continue;
        for (int d = 0; d < 3; d++)
            path->x[d] += m->moves[i][d];
        path->elapsed = elapsed;
        const bool stays = m->moves[i][3] <= (s->origins ? 0.5 : 0) &&
                           find_node(s->set.tracing.grid, m->map->end_mask->flags, path);
        path->state = stays ? FC_PATH_PAUSED : FC_PATH_LEFT;
    }
}

/* Each path brings the block's share of its budget, or all the rest if it ends there. */
static int spend_on_rough(fc_crossing *s, const mapping *m)
{
    const fc_path_set *set = &s->set;
    const double rate = (double)(timeline_of(s)->intervals - 1), block = (double)s->block;
    fc_ranking ranking = {{0}};
    double paths[2] = {0}; /* that go on, and that end */
    for (size_t i = 0; i < set->live; i++)
        if (set->paths[i].state == FC_PATH_INSIDE) {
            fc_rank_error(&ranking, m->bins[i], fc_clamp(m->moves[i][4] * rate, 1, block));
            paths[m->moves[i][3] > 0.5]++;
        }
    fc_comm_reduce(s->pool->comm, FC_SUM, paths, 2);
    const double end = elapsed_at(s, frame_after(s, s->block));
    s->budget += FRAMES_TRACED / s->length *
                 (paths[0] * (end - set->reached) + paths[1] * (s->length - set->reached));
    return fc_spend(&ranking, s->pool->comm, &s->budget);
}

static fc_status apply_map(fc_crossing *s, fc_error *error)
{
    fc_path_set *set = &s->set;
    FC_SCRATCH(arena);
    mapping m = {s, map_entry(s)->item, fc_alloc(&arena, set->live, sizeof *m.moves),
                 .bins = FC_ALLOC(&arena, set->live, uint8_t)};
    FC_TRY(fc_arena_check(&arena, error));
    FC_TRY(fc_path_set_remask(set, m.map->mask, error));
    fc_parallel_for(set->threads, set->live, read_map, &m);
    m.least_bin = spend_on_rough(s, &m);
    fc_parallel_for(set->threads, set->live, move_paths, &m);
    fc_path_set_resume(set, set->interval, set->reached);
    s->mapped = true;
    return FC_OK;
}

static fc_status end_block(fc_crossing *s, fc_error *error)
{
    fc_path_set *set = &s->set;
    FC_TRY(fc_path_set_remask(set, ((const fc_snapshot *)map_entry(s)->item)->end_mask, error));
    for (fc_path *path = set->paths; path < set->paths + set->count; path++)
        path->state = path->state == FC_PATH_PAUSED ? FC_PATH_INSIDE : path->state;
    s->next = frame_after(s, s->block);
    s->block = 0;
    s->mapped = false;
    fc_path_set_resume(set, s->next - (s->measure.direction < 0 && s->next > 0),
                       elapsed_at(s, s->next));
    return FC_OK;
}

/* Stages */

static double end_of_stage(const fc_crossing *s)
{
    return s->length * ((double)s->stage / STAGES);
}

static double goal(const fc_crossing *s)
{
    if (s->mapped)
        return elapsed_at(s, frame_after(s, s->block));
    return fc_min(end_of_stage(s), s->longest ? elapsed_at(s, s->next) : INFINITY);
}

static fc_status begin(fc_crossing *s, fc_path_frames frames, fc_error *error)
{
    const fc_problem *problem = s->measure.from->problem;
    const long long interval = fc_interval_at(&problem->timeline, s->time);
    const fc_tracing t = fc_measure_tracing(&s->measure, s->time, interval, frames);
    if (problem->timeline.steady)
        FC_TRY(fc_check_path_steps(problem, &frames.from->fastest, s->length, error));
    FC_TRY(fc_list_nodes(&s->nodes, t.grid, frames.from->mask, &s->work, error));
    FC_TRY(fc_path_set_start(&s->set, problem, &t, interval, false, s->nodes.count, error));
    for (size_t i = 0; i < s->nodes.count; i++)
        s->set.paths[i] = fc_path_start(&t, s->nodes.list[i].at);
    s->next = interval - interval % SHORTEST_BLOCK;
    s->next += elapsed_at(s, s->next) < 0 ? SHORTEST_BLOCK : 0;
    s->stage = s->origins ? STAGES : 1;
    s->budget = 0;
    s->begun = true;
    return s->origins ? FC_OK : fc_ftle_start(&s->ftle, &s->set, &s->nodes, s->values, error);
}

static void take_origins(const fc_crossing *s)
{
    for (size_t i = 0; i < s->nodes.count; i++)
        for (int d = 0; d < 3; d++)
            s->values[3 * s->nodes.list[i].point + d] =
                fc_path_of(&s->set, i)->x[d] - s->nodes.list[i].at[d];
}

/* Call when the paths have reached the goal. */
static fc_status pass_goal(fc_crossing *s, fc_error *error)
{
    if (s->mapped)
        FC_TRY(end_block(s, error));
    const fc_path_set *set = &s->set;
    if (!s->origins && s->length > 0 && fc_path_set_has_reached(set, end_of_stage(s)))
        fc_ftle_add_stage(&s->ftle);
    while (s->stage <= STAGES && fc_path_set_has_reached(set, end_of_stage(s)))
        s->stage++;
    if (s->stage > STAGES) {
        if (s->origins)
            take_origins(s);
        else
            fc_ftle_finish(&s->ftle);
        stop_work(s);
        s->done = true;
    } else if (s->longest && set->reached >= elapsed_at(s, s->next)) {
        s->block = fitting_block(s);
        s->next = s->block ? s->next : frame_after(s, SHORTEST_BLOCK);
    }
    return FC_OK;
}

fc_status fc_crossing_needs(fc_crossing *s, fc_frames_needed *needed, fc_error *error)
{
    *needed = s->begun ? (fc_frames_needed){s->set.interval, true}
                       : fc_frames_at(timeline_of(s), s->time);
    if (!s->block)
        return FC_OK;
    FC_TRY(fc_pool_use(s->pool, map_entry(s), error));
    if (map_entry(s)->item)
        return FC_OK;
    if (s->estimate.phase == FC_NO_ESTIMATE) {
        const double time = fc_interval_start(timeline_of(s), s->next);
        const double length =
            fabs(fc_interval_start(timeline_of(s), frame_after(s, s->block)) - time);
        fc_estimate_start(&s->estimate, &s->measure,
                          (fc_plan){time, .length = length, .whole = true}, NULL, 0);
    }
    *needed = fc_estimate_needs(&s->estimate);
    return FC_OK;
}

fc_status fc_crossing_advance(fc_crossing *s, fc_path_frames frames, double *steps, fc_error *error)
{
    if (s->estimate.phase != FC_NO_ESTIMATE)
        return make_map(s, frames, steps, error);
    FC_TRY(!s->begun                ? begin(s, frames, error)
           : s->block && !s->mapped ? apply_map(s, error)
                                    : fc_path_set_advance(&s->set, frames, goal(s), steps, error));
    while (s->begun && (s->mapped || !s->block) && fc_path_set_has_reached(&s->set, goal(s)))
        FC_TRY(pass_goal(s, error));
    return FC_OK;
}

double fc_crossing_progress(const fc_crossing *s)
{
    return s->done ? 1 : s->begun ? fc_path_set_progress(&s->set) / s->length : 0;
}
