/* The order of the work. Each output has its own paths, and they share the frames. */
#include "particles/pathlines.h"

#include "particles/cache.h"
#include "particles/crossing.h"
#include "particles/history.h"
#include "pathlines/walk.h"
#include "util/numeric.h"

/* Each kind of measure is an output. That of the flow map is the FTLE. */
enum { FTLE = FC_FLOW_MAP, OUTPUTS };

typedef struct pathlines {
    fc_run run;
    fc_arena arena;
    const fc_problem *problem;
    fc_path_grid grid;
    fc_pool pool;
    fc_path_cache cache;

    /* From the first flow. */
    fc_arena start;
    bool started;
    fc_beginning beginning;
    /* Each output has one or the other, which is set up when it is first wanted. */
    fc_history histories[OUTPUTS];
    fc_crossing crossings[OUTPUTS];

    double target;
    const fc_snapshot *results[OUTPUTS];
    int output;            /* the first that is not done */
    fc_path_frames frames; /* that the next piece of work needs, and at last those of the target */
} pathlines;

static bool may_solve(const fc_settings *s)
{
    return s->scheme == FC_SCHEME_PATHLINES || s->scheme == FC_SCHEME_AUTOMATIC;
}

/* Two frames, a few snapshots, and up to three paths from each node, which a steady flow keeps. */
static fc_status foresee(const fc_problem *problem, const fc_forecast *forecast, double *bytes,
                         fc_error *error)
{
    const fc_lattice *lattice = problem->lattice;
    const fc_settings *s = &problem->settings;
    const int sets = problem->timeline.steady ? 2 : 1, frames = 3 - sets;
    const int paths = may_solve(s) ? 1 + fc_solves_dye(s) + (forecast->diffusivity > 0) : 1;
    const int values = (may_solve(s) ? problem->fields.count : 0) + 2;
    const double per_node = (double)(sets * paths) * (sizeof(fc_path) + 2 * sizeof(int32_t)) +
                            sizeof(fc_start_node) + sizeof(fc_node_sample);
    fc_path_grid grid;
    FC_TRY(fc_path_grid_init(&grid, lattice, s->duration, FC_PATHS_BALANCED, error));
    *bytes += per_node * forecast->fluid_count / fc_comm_size(lattice->comm) +
              frames * (fc_path_frame_bytes(&grid) +
                        (double)grid.count * (double)(2 * (size_t)values * sizeof(double)));
    return fc_check_path_steps(problem, &forecast->fastest, s->duration, error);
}

static fc_status create(const fc_problem *problem, fc_run **run, fc_error *error)
{
    fc_arena arena = {0};
    pathlines *p = FC_ALLOC(&arena, 1, pathlines);
    FC_TRY(fc_arena_check(&arena, error));
    p->arena = arena;
    p->problem = problem;
    p->pool = (fc_pool){problem->lattice->comm, .budget = fc_cache_bytes(problem)};
    p->cache =
        (fc_path_cache){problem, &p->grid, &p->pool,
                        .entries = FC_ALLOC(&p->arena, (size_t)problem->timeline.frames, fc_entry)};
    *run = &p->run;
    FC_TRY(fc_arena_check(&p->arena, error));
    return fc_path_grid_init(&p->grid, problem->lattice, problem->settings.duration,
                             FC_PATHS_BALANCED, error);
}

static void forget(fc_run *run)
{
    pathlines *p = (pathlines *)run;
    fc_pool_clear(&p->pool);
    fc_path_cache_clear(&p->cache);
    for (int kind = 0; kind < OUTPUTS; kind++) {
        fc_history_clear(&p->histories[kind]);
        fc_crossing_clear(&p->crossings[kind]);
    }
    fc_arena_free(&p->start);
    p->started = false;
}

static void destroy(fc_run *run)
{
    forget(run);
    fc_arena_free(&((pathlines *)run)->arena);
}

/* The next piece of work */

static bool is_wanted(const pathlines *p, int output)
{
    const fc_settings *s = &p->problem->settings;
    const fc_fields fields = p->problem->fields;
    for (int f = 0; f < fields.count; f++)
        if ((int)fc_group_of(&fields.list[f]) == output)
            return p->run.groups >> output & 1;
    return output == FC_ORIGINS ? s->compute_origin
           : output == FC_EXITS ? s->compute_exit_time
                                : output == FTLE && s->compute_ftle;
}

static bool crosses(const pathlines *p, int output)
{
    return output == FTLE || (output == FC_ORIGINS && !p->problem->timeline.steady);
}

/* A steady flow has one frame, which leaves the cache to the paths that are kept. */
static double kept_budget(const pathlines *p)
{
    const bool both = is_wanted(p, FC_NODE_FIELDS) && is_wanted(p, FC_CELL_FIELDS);
    return p->pool.budget / (1 + both);
}

/* Aims it too, and sets *done. */
static fc_status use_output(pathlines *p, int output, bool *done, fc_error *error)
{
    if (crosses(p, output)) {
        fc_crossing *w = &p->crossings[output];
        if (!w->pool)
            FC_TRY(fc_crossing_init(w, &p->beginning, output == FC_ORIGINS, &p->pool, error));
        fc_crossing_aim(w, p->target);
        *done = w->done;
        return FC_OK;
    }
    fc_history *h = &p->histories[output];
    if (!h->pool)
        FC_TRY(fc_history_init(h, fc_measure_of(&p->beginning, output, output == FC_EXITS ? 1 : -1),
                               &p->pool, error));
    fc_history_aim(h, p->target);
    FC_TRY(fc_history_use(h, kept_budget(p), &p->results[output], error));
    *done = p->results[output];
    return FC_OK;
}

static fc_status find_frames(pathlines *p, fc_frames_needed needed, fc_error *error)
{
    const int from = fc_interval_frame(&p->problem->timeline, needed.interval);
    const int to = fc_interval_frame(&p->problem->timeline, needed.interval + needed.both);
    FC_TRY(fc_path_cache_use(&p->cache, from, &p->frames.from, error));
    FC_TRY(fc_path_cache_use(&p->cache, to, &p->frames.to, error));
    p->run.wanted_frame = !p->frames.from ? from : !p->frames.to ? to : -1;
    return FC_OK;
}

static fc_status plan(pathlines *p, fc_error *error)
{
    if (!p->started) {
        p->run.wanted_frame = 0;
        return FC_OK;
    }
    fc_pool_next_turn(&p->pool);
    p->output = OUTPUTS;
    for (int output = OUTPUTS - 1; output >= 0; output--) {
        bool done = true;
        if (is_wanted(p, output))
            FC_TRY(use_output(p, output, &done, error));
        p->output = done ? p->output : output;
    }
    fc_frames_needed needed = fc_frames_at(&p->problem->timeline, p->target);
    if (crosses(p, p->output))
        FC_TRY(fc_crossing_needs(&p->crossings[p->output], &needed, error));
    else if (p->output < OUTPUTS)
        needed = fc_estimate_needs(&p->histories[p->output].estimate);
    return find_frames(p, needed, error);
}

/* The first two frames stand for the run, and a later one that is fast only for itself. */
static fc_status check_steps(const pathlines *p, const fc_prepared *prepared, fc_error *error)
{
    const fc_problem *problem = p->problem;
    const fc_settings *s = &problem->settings;
    const double length =
        s->duration / (prepared->flow->frame < 2 ? 1 : (double)problem->timeline.intervals - 1);
    FC_TRY(fc_check_path_steps(problem, &prepared->fastest, length, error));
    const double diffusivity = fc_most_diffusivity(problem->lattice, s, prepared->flow);
    const double step = fc_longest_walk_step(&p->grid, diffusivity * s->time_scale);
    if (!p->run.groups || length / step <= s->maximum_steps)
        return FC_OK;
    char reason[FC_REASON_SIZE];
    snprintf(reason, sizeof reason,
             "a Diffusivity of %g allows a walk's steps to last only %.3g. Check its units "
             "(length² per time) and Time Scale",
             diffusivity, step);
    return fc_refuse_steps(s, length / step, length, reason, error);
}

static fc_status load(fc_run *run, const fc_prepared *prepared, bool *again, fc_error *error)
{
    pathlines *p = (pathlines *)run;
    *again = false;
    FC_TRY(check_steps(p, prepared, error));
    if (!p->started)
        FC_TRY(fc_beginning_init(&p->beginning, p->problem, &p->grid, prepared, &p->start, error));
    p->started = true;
    for (size_t i = 0; i < prepared->geometry->node_count; i++)
        run->has_inflow |= prepared->inflow[prepared->geometry->nodes[i].point] > 0;
    const bool dyes = may_solve(&p->problem->settings);
    FC_TRY(fc_path_cache_add(&p->cache, dyes ? &p->beginning.sources : NULL, prepared, error));
    return plan(p, error);
}

/* Time */

static fc_status aim(fc_run *run, double time, fc_error *error)
{
    pathlines *p = (pathlines *)run;
    const fc_timeline *timeline = &p->problem->timeline;
    const double frame_time = fc_interval_start(timeline, fc_interval_at(timeline, time));
    p->target = time - frame_time > fc_time_tolerance(timeline, time) ? time : frame_time;
    run->time = p->target;
    run->arrived = false;
    run->fraction = 0;
    return plan(p, error);
}

/* Each output counts for as much. */
static double fraction_done(const pathlines *p)
{
    double all = FC_TINY, done = 0;
    for (int output = 0; output < OUTPUTS; output++)
        if (is_wanted(p, output)) {
            all++;
            done += output != p->output  ? output < p->output
                    : crosses(p, output) ? fc_crossing_progress(&p->crossings[output])
                                         : fc_history_progress(&p->histories[output]);
        }
    return done / all;
}

static void arrive(pathlines *p)
{
    const fc_problem *problem = p->problem;
    fc_run *run = &p->run;
    run->arrived = true;
    run->time_step = NAN;
    run->speed = p->frames.from->fastest.speed;
    const double cells = (p->target - problem->timeline.start) * run->speed;
    run->steps = fc_max((double)fc_interval_at(&problem->timeline, p->target),
                        ceil(cells / (2 * problem->settings.courant)));
    run->fluid_count = p->frames.from->fluid_count;
}

static fc_status advance(fc_run *run, fc_error *error)
{
    pathlines *p = (pathlines *)run;
    if (p->output == OUTPUTS) {
        arrive(p);
        return FC_OK;
    }
    double steps = 0;
    const double nodes = (double)p->frames.from->fluid_count;
    FC_TRY(crosses(p, p->output)
               ? fc_crossing_advance(&p->crossings[p->output], p->frames, &steps, error)
               : fc_history_advance(&p->histories[p->output], p->frames, &steps, error));
    run->steps_taken += steps / nodes;
    FC_TRY(plan(p, error));
    run->fraction = fc_max(run->fraction, fraction_done(p));
    return FC_OK;
}

/* Results */

static double flow_at(const pathlines *p, fc_reading what, int index, double theta, size_t point,
                      size_t node)
{
    const fc_path_frames frames = p->frames;
    if (!(frames.from->tags[point] & FC_TAG_FLUID))
        return 0;
    /* A node that a wall is about to cover keeps its values. */
    const bool stays = frames.to->tags[point] & FC_TAG_FLUID;
    if (what == FC_READ_TAGS)
        return frames.from->tags[point] | (stays ? frames.to->tags[point] : 0);
    return what == FC_READ_INFLOW ? fc_path_inflow(frames, theta * stays, node)
                                  : fc_path_velocity(&p->grid, frames, theta * stays, node, index);
}

static double origin_at(const pathlines *p, const double *moved, int c, size_t point)
{
    int32_t at[3];
    double x[3] = {0}, position[3];
    fc_path_indices(&p->grid, point, at);
    for (int d = 0; d < p->grid.dims; d++)
        x[d] = at[d] + moved[d];
    fc_path_place(&p->grid, x, position);
    return position[c];
}

static double measured_at(const pathlines *p, fc_reading what, int index, size_t point, size_t node)
{
    const int kind = what == FC_READ_FIELD    ? (int)fc_group_of(&p->problem->fields.list[index])
                     : what == FC_READ_ORIGIN ? FC_ORIGINS
                                              : FC_EXITS;
    if (!p->frames.from->mask->flags[node])
        return 0;
    const fc_measure *m = &p->histories[kind].measure;
    const double *values = crosses(p, kind) ? p->crossings[kind].values + 3 * point
                                            : p->results[kind]->values + node * (size_t)m->count;
    if (what == FC_READ_ORIGIN)
        return origin_at(p, values, index, point);
    if (what == FC_READ_EXIT_TIME)
        return values[1] ? values[0] * p->problem->settings.time_scale : NAN;
    int v = 0;
    while (m->fields[v] != index)
        v++;
    /* Sums of times and means of values may have rounded past the most that there can be. */
    const fc_field_terms *terms = &p->problem->fields.list[index];
    const double elapsed =
        (p->target - p->problem->timeline.start) * p->problem->settings.time_scale;
    if (terms->general && p->beginning.initial_dye)
        return fc_clamp(values[v], p->beginning.least_dye, p->beginning.most_dye);
    return fc_clamp(values[v], 0, fc_highest_given(terms) + terms->growth * elapsed);
}

static void read_points(const fc_run *run, fc_reading what, int index, double *points)
{
    const pathlines *p = (const pathlines *)run;
    const fc_timeline *timeline = &p->problem->timeline;
    const double theta =
        fc_interval_theta(timeline, fc_interval_at(timeline, p->target), p->target);
    const bool of_flow = what == FC_READ_TAGS || what == FC_READ_INFLOW || what == FC_READ_VELOCITY;
    const size_t count = fc_path_row(&p->grid);
    for (size_t row = p->grid.lattice->begin; row < p->grid.lattice->end; row += count)
        for (size_t point = row, node = fc_path_node_of(&p->grid, row); point < row + count;
             point++, node++)
            points[point] = of_flow ? flow_at(p, what, index, theta, point, node)
                            : what == FC_READ_FTLE
                                ? p->crossings[FTLE].values[point] / p->problem->settings.time_scale
                                : measured_at(p, what, index, point, node);
}

const fc_scheme_functions fc_pathlines = {foresee, create,  destroy,     aim,
                                          load,    advance, read_points, forget};
