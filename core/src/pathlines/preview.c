#include "pathlines/preview.h"

#include <string.h>

#include "pathlines/move.h"
#include "pathlines/remask.h"
#include "pathlines/trace.h"

/* Frames */

void fc_preview_clear(fc_preview *p)
{
    for (int frame = 0; frame < p->loaded; frame++)
        fc_path_frame_destroy(p->frames[frame]);
    fc_list_clear(&p->points);
    fc_arena_free(&p->arena);
    *p = (fc_preview){.loaded = 0};
}

/* A path needs two frames, whatever the budget. */
bool fc_preview_wants_frame(const fc_preview *p, const fc_problem *problem)
{
    if (p->loaded < 2 || p->loaded == problem->timeline.frames)
        return p->loaded < problem->timeline.frames;
    const double bytes = fc_path_frame_bytes(&p->grid);
    return fc_comm_all(problem->lattice->comm,
                       (p->loaded + 1) * bytes <= problem->settings.cache_size * 1024 * 1024 / 4 &&
                           fc_memory_fits(8 * bytes));
}

fc_status fc_preview_add(fc_preview *p, const fc_problem *problem, const fc_prepared *prepared,
                         fc_error *error)
{
    if (!p->frames) {
        FC_TRY(fc_path_grid_init(&p->grid, problem->lattice, problem->settings.duration,
                                 FC_PATHS_MULTILINEAR, error));
        p->frames = FC_ALLOC(&p->arena, (size_t)problem->timeline.frames, fc_path_frame *);
        FC_TRY(fc_arena_check(&p->arena, error));
    }
    fc_path_mask *known = p->loaded > 0 ? p->frames[p->loaded - 1]->mask : NULL;
    FC_TRY(fc_path_frame_new(&p->grid, NULL, prepared, known, &p->frames[p->loaded], error));
    p->loaded++;
    return FC_OK;
}

/* Points */

static fc_status add_point(fc_preview *p, const double position[3], fc_error *error)
{
    double *room = fc_list_append(&p->points, 3 * sizeof *position);
    if (!room)
        return fc_list_failure(&p->points, error);
    memcpy(room, position, 3 * sizeof *position);
    return FC_OK;
}

/* A point's projection on the grid, as paths count. */
static void locate(const fc_path_grid *grid, const double position[3], double x[3])
{
    double index[3];
    fc_lattice_locate(grid->lattice, position, index);
    for (int d = 0; d < 3; d++)
        x[d] = d < grid->dims ? index[grid->lattice->axis[d]] : 0;
}

/* Finds the node nearest to x, and returns whether that is in the grid, and fluid. */
static bool is_fluid(const fc_path_grid *grid, const fc_path_frame *frame, const double x[3],
                     int32_t at[3])
{
    for (int d = 0; d < 3; d++) {
        if (!(x[d] > -0.5 && x[d] < grid->nodes[d] - 0.5))
            return false;
        at[d] = (int32_t)lround(x[d]);
    }
    return frame->mask->flags[fc_path_node(grid, at)] != 0;
}

static void between(const double ends[6], double share, double position[3])
{
    for (int c = 0; c < 3; c++)
        position[c] = fc_lerp(ends[c], ends[3 + c], share);
}

/* -1 outside the fluid. */
static double speed_at(const fc_path_grid *grid, const fc_path_frame *frame,
                       const double position[3])
{
    double x[3], v[3] = {0};
    int32_t at[3];
    locate(grid, position, x);
    if (!is_fluid(grid, frame, x, at))
        return -1;
    for (int d = 0; d < grid->dims; d++)
        v[d] =
            frame->values[0][(size_t)grid->dims * fc_path_node(grid, at) + (size_t)d] * grid->h[d];
    return fc_norm(v);
}

static const fc_path_frame *frame_shown(const fc_preview *p, int shown)
{
    return p->frames[shown < p->loaded ? shown : 0];
}

/* The line of sight */

/* The share of the way at which it meets a flat grid's plane. A grid that is a line is given the
 * plane through it that faces the viewer most. */
static double meet_plane(const fc_lattice *lattice, const double ends[6])
{
    double along[3], normal[3], to_origin[3];
    for (int c = 0; c < 3; c++) {
        normal[c] = along[c] = ends[3 + c] - ends[c];
        to_origin[c] = lattice->origin[c] - ends[c];
    }
    for (int d = 0; d < lattice->dims; d++) {
        const double *axis = lattice->direction[lattice->axis[d]], part = fc_dot(along, axis);
        for (int c = 0; c < 3; c++)
            normal[c] -= part * axis[c];
    }
    return fc_dot(to_origin, normal) / fc_dot(along, normal);
}

/* The middle of the first stretch that is within a tenth of the fastest. NaN if there is none. */
static double meet_fastest(const fc_path_grid *grid, const fc_path_frame *frame,
                           const double ends[6])
{
    double from[3], to[3], first = -INFINITY, last = INFINITY, cells = 0;
    locate(grid, ends, from);
    locate(grid, ends + 3, to);
    for (int d = 0; d < 3; d++) {
        const double rate = to[d] - from[d];
        const double low = (-0.5 - from[d]) / rate, high = (grid->nodes[d] - 0.5 - from[d]) / rate;
        first = fc_max(fc_min(low, high), first);
        last = fc_min(fc_max(low, high), last);
        cells = fc_max(cells, fabs(rate));
    }
    /* Four samples to a cell. */
    const double samples = ceil(4 * cells * (last - first)), step = (last - first) / samples;
    if (!(samples > 0 && samples < INT32_MAX))
        return NAN;
    double fastest = -1, position[3];
    for (int k = 0; k < samples; k++) {
        between(ends, first + (k + 0.5) * step, position);
        fastest = fc_max(fastest, speed_at(grid, frame, position));
    }
    int begin = 0, end = 0;
    for (; end < samples; end++) {
        between(ends, first + (end + 0.5) * step, position);
        if (speed_at(grid, frame, position) >= 0.9 * fastest)
            continue;
        if (end > begin)
            break;
        begin = end + 1;
    }
    return end > begin ? first + (begin + end) / 2.0 * step : NAN;
}

fc_status fc_find_sighted(fc_preview *p, int shown, const double ends[6], fc_error *error)
{
    const fc_path_grid *grid = &p->grid;
    const fc_path_frame *frame = frame_shown(p, shown);
    double position[3], x[3] = {0};
    between(ends,
            grid->dims < 3 ? meet_plane(grid->lattice, ends) : meet_fastest(grid, frame, ends),
            position);
    if (speed_at(grid, frame, position) < 0)
        return FC_OK;
    /* It is then exactly in a flat grid's plane, and not in the half cell round the grid. */
    locate(grid, position, x);
    for (int d = 0; d < grid->dims; d++)
        x[d] = fc_clamp(x[d], 0, grid->nodes[d] - 1);
    fc_path_place(grid, x, position);
    return add_point(p, position, error);
}

/* The rake */

enum { MOST_RAKE_POINTS = 32 };

/* In radii. The gaps are then half as wide as the streaks, which so stay apart. */
static const double rake_spacing = 3;

fc_status fc_lay_rake(fc_preview *p, int shown, const double ends[6], double radius,
                      fc_error *error)
{
    const double along[3] = {ends[3] - ends[0], ends[4] - ends[1], ends[5] - ends[2]};
    const int gaps =
        (int)fc_clamp(fc_norm(along) / (rake_spacing * radius), 1, MOST_RAKE_POINTS - 1);
    for (int k = 0; k <= gaps; k++) {
        double position[3];
        between(ends, (double)k / gaps, position);
        if (speed_at(&p->grid, frame_shown(p, shown), position) >= 0)
            FC_TRY(add_point(p, position, error));
    }
    return FC_OK;
}

/* Paths */

enum {
    RELEASES = 12,
    /* Of a path, which is then cut short. One that keeps circling would add nothing to see. */
    MOST_STEPS = 1500
};

/* The frames round an interval, or NULLs unless both are loaded. */
static fc_path_frames frames_of(const fc_preview *p, const fc_timeline *timeline,
                                long long interval)
{
    const int from = fc_interval_frame(timeline, interval);
    const int to = fc_interval_frame(timeline, interval + 1);
    return from < p->loaded && to < p->loaded ? (fc_path_frames){p->frames[from], p->frames[to]}
                                              : (fc_path_frames){NULL, NULL};
}

/* A path that crosses a periodic side ends there, and another starts on the opposite one. */
static fc_status add_step(fc_preview *p, const double before[3], const double x[3], fc_error *error)
{
    for (int d = 0; d < p->grid.dims; d++) {
        const int period = p->grid.period[d];
        if (period && floor(before[d] / period) != floor(x[d] / period))
            FC_TRY(add_point(p, (double[]){NAN, NAN, NAN}, error));
    }
    double position[3];
    fc_path_place(&p->grid, x, position);
    return add_point(p, position, error);
}

static fc_status trace_one(fc_preview *p, const fc_problem *problem, const double x[3], double time,
                           fc_error *error)
{
    const fc_timeline *timeline = &problem->timeline;
    const double end = timeline->start + problem->settings.duration;
    long long interval = fc_interval_at(timeline, time);
    fc_path_frames frames = frames_of(p, timeline, interval);
    int32_t at[3];
    if (!frames.from || !is_fluid(&p->grid, frames.from, x, at))
        return FC_OK;
    fc_tracing t = {&p->grid, time, 1, .cells = 1, .longest = INFINITY};
    fc_tracing_enter(&t, timeline, interval, frames);
    fc_path path = fc_path_start(&t, at);
    for (int d = 0; d < p->grid.dims; d++)
        path.x[d] = fc_clamp(x[d], 0, p->grid.nodes[d] - 1);
    FC_TRY(add_step(p, path.x, path.x, error));
    for (int step = 0; step < MOST_STEPS && path.state == FC_PATH_INSIDE; step++) {
        const fc_path before = path;
        const double next = fc_interval_start(timeline, interval + 1);
        t.until = fc_min(next, end) - time;
        const bool arrived = fc_trace(&t, &path, 1, 1).unfinished == 0;
        FC_TRY(add_step(p, before.x, path.x, error));
        if (!arrived)
            continue;
        if (next >= end || !(frames = frames_of(p, timeline, ++interval)).from)
            break;
        FC_TRY(fc_path_remask(&p->grid, t.frames.from->mask, frames.from->mask, &path, 1, error));
        fc_tracing_enter(&t, timeline, interval, frames);
    }
    return add_point(p, (double[]){NAN, NAN, NAN}, error);
}

/* The releases cover the first injection, or the first cycle if that is shorter. */
fc_status fc_trace_preview(fc_preview *p, const fc_problem *problem, const double point[3],
                           fc_error *error)
{
    const fc_timeline *timeline = &problem->timeline;
    const fc_settings *s = &problem->settings;
    const double delay = fc_max(s->injection_start, 0);
    double length = fc_min(s->duration - delay, timeline->steady ? INFINITY : timeline->period);
    if (s->injection_duration > 0 && s->injection_period == 0)
        length = fc_min(length, s->injection_duration);
    double x[3];
    locate(&p->grid, point, x);
    for (int k = 0; length > 0 && k < (timeline->steady ? 1 : RELEASES); k++)
        FC_TRY(trace_one(p, problem, x, timeline->start + delay + length * k / RELEASES, error));
    return FC_OK;
}
