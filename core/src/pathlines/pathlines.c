/* Each time is reached by a few passes, and each pass traces a set of paths from that time. So a
 * result never depends on which times were asked for before. */
#include "pathlines/pathlines.h"

#include <string.h>

#include "pathlines/cache.h"
#include "pathlines/fields.h"
#include "pathlines/ftle.h"
#include "problem/steps.h"
#include "util/numeric.h"

/* A node whose paths leave loses at most this part of its window. */
enum { FTLE_STAGES = 32 };

/* In a steady flow, the paths back from a later time continue those from an earlier one. So the
 * pass KEPT takes them on by whole steps, and PAST then only finishes a copy. */
typedef enum pass { KEPT, PAST, EXIT, FTLE, PASSES } pass;

typedef struct pathlines {
    fc_run run;
    fc_arena arena;
    const fc_problem *problem;
    bool solves; /* this is the Scheme */
    fc_path_grid grid;
    fc_path_cache cache;

    /* From the first flow. */
    fc_arena start;
    bool started, has_region;
    fc_path_sources sources;
    fc_path_fields fields;

    double target;
    long long interval; /* that holds it */
    bool done[PASSES];
    pass pass;  /* the first that is not */
    bool begun; /* it has its paths */
    int stage;  /* of the FTLE, from 1 */
    fc_path_set kept, set;
    fc_ftle ftle;
    fc_path_frames frames; /* that the next piece of work needs, and at last those of the target */
} pathlines;

/* A steady flow has two sets of paths and one frame, and a series one set and two frames. */
static fc_status foresee(const fc_problem *problem, const fc_forecast *forecast, double *bytes,
                         fc_error *error)
{
    const fc_lattice *lattice = problem->lattice;
    const int sets = problem->timeline.steady ? 2 : 1, frames = 3 - sets;
    *bytes += sets * (double)(sizeof(fc_path) + sizeof(int32_t)) * forecast->fluid_count /
                  fc_comm_size(lattice->comm) +
              (double)lattice->count *
                  (double)(frames * (lattice->dims + 1) * sizeof(float) + 2 * sizeof(double));
    return fc_check_path_steps(problem, &forecast->fastest, problem->settings.duration, error);
}

static fc_status create(const fc_problem *problem, fc_run **run, fc_error *error)
{
    fc_arena arena = {0};
    pathlines *p = FC_ALLOC(&arena, 1, pathlines);
    FC_TRY(fc_arena_check(&arena, error));
    p->arena = arena;
    p->problem = problem;
    p->solves = problem->settings.scheme == FC_SCHEME_PATHLINES;
    p->target = NAN;
    *run = &p->run;
    FC_TRY(fc_path_grid_init(&p->grid, problem->lattice, problem->settings.duration, true, error));
    fc_path_cache_init(&p->cache, &p->grid, problem->timeline.frames, fc_cache_bytes(problem),
                       &p->arena);
    return fc_arena_check(&p->arena, error);
}

static void forget(fc_run *run)
{
    pathlines *p = (pathlines *)run;
    fc_ftle_clear(&p->ftle);
    fc_path_set_clear(&p->set);
    fc_path_set_clear(&p->kept);
    fc_path_cache_clear(&p->cache);
    fc_arena_free(&p->start);
    p->started = false;
    p->target = NAN;
}

static void destroy(fc_run *run)
{
    forget(run);
    fc_arena_free(&((pathlines *)run)->arena);
}

/* The passes */

/* A third of the run is one flow-through of a steady flow with its automatic Duration. */
double fc_ftle_window(const fc_problem *problem)
{
    const fc_settings *s = &problem->settings;
    if (s->ftle_window != 0)
        return s->ftle_window;
    return -fc_min(s->duration / 3, problem->timeline.steady ? INFINITY : problem->timeline.period);
}

static double direction_of(const pathlines *p, pass which)
{
    return which == EXIT || (which == FTLE && fc_ftle_window(p->problem) > 0) ? 1 : -1;
}

/* In elapsed time. A steady flow has no ends, so it looks as far ahead as the run is long. */
static double length_of(const pathlines *p, pass which)
{
    const fc_timeline *timeline = &p->problem->timeline;
    const double data =
        direction_of(p, which) > 0 ? timeline->end - p->target : p->target - timeline->start;
    if (which == FTLE)
        return fc_min(fabs(fc_ftle_window(p->problem)), timeline->steady ? INFINITY : data);
    return which == EXIT && timeline->steady ? p->problem->settings.duration : data;
}

static bool is_wanted(const pathlines *p, pass which)
{
    const fc_settings *s = &p->problem->settings;
    const bool past = p->solves || s->compute_origin;
    const bool wanted[PASSES] = {[KEPT] = past && p->problem->timeline.steady &&
                                          !(p->solves && fc_path_sources_switch(&p->sources)),
                                 [PAST] = past,
                                 [EXIT] = s->compute_exit_time,
                                 [FTLE] = s->compute_ftle};
    return wanted[which];
}

static fc_path_set *set_of(pathlines *p)
{
    return p->pass == KEPT ? &p->kept : &p->set;
}

/* The elapsed time that the present pass goes to next. */
static double goal(const pathlines *p)
{
    const double length = length_of(p, p->pass);
    return p->pass == FTLE ? length * ((double)p->stage / FTLE_STAGES) : length;
}

static fc_tracing tracing_of(const pathlines *p)
{
    const fc_settings *s = &p->problem->settings;
    fc_tracing t = {.grid = &p->grid,
                    .anchor = p->target,
                    .direction = direction_of(p, p->pass),
                    .whole_steps = p->pass == KEPT,
                    .cells = 2 * s->courant,
                    .longest = s->maximum_time_step > 0 ? s->maximum_time_step : INFINITY,
                    .in_proportion = p->pass == FTLE,
                    .has_region = p->has_region,
                    .ends_outside_region = p->has_region && p->pass == EXIT,
                    .sources = p->solves && p->pass <= PAST ? &p->sources : NULL};
    fc_tracing_enter(&t, &p->problem->timeline, p->interval, p->frames);
    return t;
}

static fc_status begin_pass(pathlines *p, fc_error *error)
{
    const fc_timeline *timeline = &p->problem->timeline;
    const fc_tracing tracing = tracing_of(p);
    fc_path_set *set = set_of(p);
    if (timeline->steady)
        FC_TRY(fc_check_path_steps(p->problem, &p->frames.from->fastest, length_of(p, p->pass),
                                   error));
    p->begun = true;
    p->stage = 1;
    if (p->pass == PAST && is_wanted(p, KEPT)) {
        FC_TRY(fc_path_set_copy(set, &p->kept, error));
        set->reached = 0;
    } else if (p->pass != KEPT || !set->paths || set->tracing.anchor > p->target) {
        FC_TRY(fc_path_set_start(set, p->problem, &tracing, p->interval, error));
    }
    set->tracing = tracing;
    set->done = 0;
    set->inside = 0;
    return p->pass == FTLE ? fc_ftle_start(&p->ftle, set, p->fields.ftle, error) : FC_OK;
}

/* Call when the paths have reached the goal. */
static void end_stage(pathlines *p)
{
    if (p->pass == FTLE && goal(p) > 0) {
        fc_ftle_add_stage(&p->ftle);
        if (!p->set.ended && p->stage++ < FTLE_STAGES)
            return;
    }
    if (p->pass == PAST)
        fc_path_fields_set_past(&p->fields, p->problem, &p->set);
    if (p->pass == EXIT)
        fc_path_fields_set_exit(&p->fields, &p->set);
    if (p->pass == FTLE)
        fc_ftle_finish(&p->ftle);
    fc_path_set_clear(&p->set);
    p->done[p->pass] = true;
    p->begun = false;
}

/* Frames */

/* Those of the next piece of work. A result at a frame's own time needs no later frame. */
static void list_frames(pathlines *p, int frames[2])
{
    const fc_timeline *timeline = &p->problem->timeline;
    const long long interval = p->begun ? set_of(p)->interval : p->interval;
    const bool between = p->begun || fc_interval_theta(timeline, interval, p->target) > 0;
    frames[0] = p->started ? fc_interval_frame(timeline, interval) : 0;
    frames[1] = p->started ? fc_interval_frame(timeline, interval + between) : 0;
}

static void plan(pathlines *p)
{
    for (p->pass = 0; p->started && p->pass < PASSES; p->pass++)
        if (!p->done[p->pass] && is_wanted(p, p->pass))
            break;
    int frames[2];
    list_frames(p, frames);
    p->frames = (fc_path_frames){fc_path_cache_use(&p->cache, frames[0]),
                                 fc_path_cache_use(&p->cache, frames[1])};
    p->run.wanted_frame = !p->frames.from ? frames[0] : !p->frames.to ? frames[1] : -1;
}

static fc_status check_flow(const pathlines *p, const fc_prepared *prepared, fc_error *error)
{
    const fc_problem *problem = p->problem;
    const fc_flow *flow = prepared->flow;
    if (p->solves && fc_most_diffusivity(problem->lattice, &problem->settings, flow) > 0)
        return FC_FAIL(
            error, FC_ERROR_DATA,
            "The Pathlines Scheme has no diffusion, and the Diffusivity Array is above 0 "
            "in frame %d. Set Scheme to Bounded, or choose no array.",
            flow->frame);
    /* The first two frames stand for the run, and a later one that is fast only for itself. */
    const double length = problem->settings.duration;
    const double intervals = flow->frame < 2 ? 1 : (double)problem->timeline.intervals - 1;
    return fc_check_path_steps(problem, &prepared->fastest, length / intervals, error);
}

static fc_status load(fc_run *run, const fc_prepared *prepared, bool *again, fc_error *error)
{
    pathlines *p = (pathlines *)run;
    const fc_flow *flow = prepared->flow;
    int frames[2];
    *again = false;
    list_frames(p, frames);
    FC_TRY(check_flow(p, prepared, error));
    if (!p->started) {
        p->has_region = flow->has.region_mask;
        FC_TRY(fc_path_sources_init(&p->sources, p->problem, prepared->geometry, &p->start, error));
        FC_TRY(fc_path_fields_init(&p->fields, p->problem, &p->grid, flow, p->solves, &p->start,
                                   error));
        p->started = true;
    }
    for (size_t i = 0; i < prepared->geometry->node_count; i++)
        run->has_inflow |= prepared->inflow[prepared->geometry->nodes[i].point] > 0;
    FC_TRY(fc_path_cache_add(&p->cache, p->solves ? &p->sources : NULL, prepared,
                             frames[frames[0] == flow->frame], error));
    plan(p);
    return FC_OK;
}

/* Time */

static fc_status aim(fc_run *run, double time, fc_error *error)
{
    pathlines *p = (pathlines *)run;
    const fc_timeline *timeline = &p->problem->timeline;
    const long long interval = fc_interval_at(timeline, time);
    const double frame_time = fc_interval_start(timeline, interval);
    const double target = time - frame_time > fc_time_tolerance(timeline, time) ? time : frame_time;
    (void)error;
    if (target != p->target) {
        /* In a steady flow, exit time and FTLE are the same at all times. */
        const bool lasts = timeline->steady && !isnan(p->target);
        for (pass which = 0; which < PASSES; which++)
            p->done[which] &= lasts && which >= EXIT;
        p->target = run->time = target;
        p->interval = interval;
        p->begun = false;
        p->cache.request++;
    }
    run->arrived = false;
    plan(p);
    return FC_OK;
}

/* The copy that PAST finishes after KEPT is next to no work. */
static double fraction_done(pathlines *p)
{
    double all = FC_TINY, done = 0;
    for (pass which = 0; which < PASSES; which++)
        if (is_wanted(p, which) && !(which == PAST && is_wanted(p, KEPT))) {
            all += length_of(p, which);
            done += p->done[which]                 ? length_of(p, which)
                    : which == p->pass && p->begun ? fc_path_set_progress(set_of(p))
                                                   : 0;
        }
    return done / all;
}

static fc_status advance(fc_run *run, fc_error *error)
{
    pathlines *p = (pathlines *)run;
    if (p->pass == PASSES) {
        run->arrived = true;
        run->time_step = NAN;
        run->speed = p->frames.from->fastest.speed;
        run->steps = fc_max((double)p->interval, ceil(length_of(p, PAST) * run->speed /
                                                      (2 * p->problem->settings.courant)));
        run->fluid_count = p->frames.from->fluid_count;
        return FC_OK;
    }
    double steps = 0;
    FC_TRY(p->begun ? fc_path_set_advance(set_of(p), p->frames, goal(p), &steps, error)
                    : begin_pass(p, error));
    run->steps_taken += steps / (double)p->frames.from->fluid_count;
    while (p->begun && fc_path_set_has_reached(set_of(p), goal(p)))
        end_stage(p);
    run->fraction = fraction_done(p);
    plan(p);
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

static void read_flow(const pathlines *p, fc_reading what, int index, double *points)
{
    const double theta = fc_interval_theta(&p->problem->timeline, p->interval, p->target);
    const size_t count = fc_path_row(&p->grid);
    for (size_t row = p->grid.lattice->begin; row < p->grid.lattice->end; row += count) {
        const size_t node = fc_path_node_of(&p->grid, row);
        for (size_t i = 0; i < count; i++)
            points[row + i] = flow_at(p, what, index, theta, row + i, node + i);
    }
}

static double value_at(const pathlines *p, fc_reading what, int index, size_t point)
{
    const fc_path_fields *f = &p->fields;
    const double time_scale = p->problem->settings.time_scale;
    switch (what) {
    case FC_READ_FIELD:
        return fc_path_field_at(f, p->problem, index, point);
    case FC_READ_EXIT_TIME:
        return f->exit_time[point] * time_scale;
    case FC_READ_ORIGIN:
        return f->origin[index][point];
    default:
        return f->ftle[point] / time_scale;
    }
}

static void read_points(const fc_run *run, fc_reading what, int index, double *points)
{
    const pathlines *p = (const pathlines *)run;
    if (what == FC_READ_TAGS || what == FC_READ_INFLOW || what == FC_READ_VELOCITY)
        read_flow(p, what, index, points);
    else
        for (size_t point = p->grid.lattice->begin; point < p->grid.lattice->end; point++)
            points[point] = value_at(p, what, index, point);
}

const fc_scheme_functions fc_pathlines = {foresee, create,  destroy,     aim,
                                          load,    advance, read_points, forget};
