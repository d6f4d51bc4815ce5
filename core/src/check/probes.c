#include "check/probes.h"

#include "pathlines/move.h"
#include "pathlines/trace.h"
#include "pathlines/walk.h"
#include "util/numeric.h"

/* Fewer say too little, and more would make the figure no more useful. */
enum { FEWEST_PROBES = 32, FEWEST_WALKS = 128, MOST_PROBES = 1024 };

/* The steps that all probes together may take, for each that FC takes at one node. */
static const double affordable_steps = 0.01;

static fc_tracing tracing_of(const fc_probes *p, long long interval)
{
    const bool steady = p->frames->problem->timeline.steady;
    fc_tracing t = fc_check_tracing(p->frames, interval);
    t.direction = steady ? -1 : 1;
    t.carries_age = !steady;
    fc_walk_enter(&t);
    return t;
}

/* Seeds */

/* FC's steps are set by the fastest flow, and a probe's by its own speed. In a steady flow, one
 * that passes through is soon done. The inflow times the grid's length tells how many of them do.
 */
static size_t choose_count(const fc_probes *p, const fc_prepared *prepared)
{
    const fc_lattice *lattice = p->frames->grid.lattice;
    const int *n = p->frames->grid.nodes;
    double speeds = 0, inflow = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        double v[3];
        fc_velocity_at(prepared->flow, point, v);
        const double speed = fc_max(fc_max(fabs(v[0]), fabs(v[1])), fabs(v[2]));
        speeds += speed;
        inflow += fc_clamp(prepared->inflow[point], 0, speed);
    }
    speeds = fc_comm_sum(lattice->comm, speeds);
    const double passing = fc_comm_sum(lattice->comm, inflow) * fc_max(fc_max(n[0], n[1]), n[2]);
    if (p->frames->problem->timeline.steady)
        speeds = fc_max(speeds - passing, speeds / 4);

    const double nodes = (double)prepared->geometry->fluid_count;
    const double walk_rate =
        1 / fc_longest_walk_step(&p->frames->grid,
                                 fc_check_frame_at(p->frames, 0, 0)->frame->most_diffusivity);
    const double probe_rate = fc_max(speeds / nodes, walk_rate);
    /* A flow that starts from rest may become anything, and a plug is the worst. */
    const double steps =
        probe_rate > 0 ? probe_rate / (2 * prepared->fastest.speed + lattice->dims * walk_rate)
                       : 0.5;
    /* In a series each frame costs a step too. */
    const double count =
        affordable_steps * nodes / fc_max(steps, p->frames->problem->timeline.steady ? 0.02 : 0.1);
    return (size_t)fc_clamp(round(count), walk_rate > 0 ? FEWEST_WALKS : FEWEST_PROBES,
                            MOST_PROBES);
}

static double volume_at(const fc_path_grid *grid, const fc_geometry *geometry, size_t point)
{
    if (!geometry->fluid[point] || grid->lattice->radial < 0)
        return geometry->fluid[point];
    int32_t at[3];
    fc_path_indices(grid, point, at);
    return fc_path_volume(grid, at);
}

/* The fluid is cut into equal volumes in the order of its nodes, and each gets a probe somewhere.
 * Returns how many are this rank's. */
static size_t place_seeds(fc_probes *p, const fc_geometry *geometry, fc_path *seeds)
{
    const fc_lattice *lattice = p->frames->grid.lattice;
    const fc_tracing t = tracing_of(p, 0);
    double own = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++)
        own += volume_at(&p->frames->grid, geometry, point);
    p->volume = fc_comm_sum(lattice->comm, own);
    const double share = p->volume / (double)p->count;
    double passed = fc_comm_exclusive_sum(lattice->comm, own);
    size_t placed = 0, point = lattice->begin;
    uint64_t draws = 0;
    for (size_t k = 0; k < p->count; k++) {
        const double place = ((double)k + fc_random(&draws)) * share;
        const uint64_t random = (uint64_t)(fc_random(&draws) * 0x1p63);
        for (;
             point < lattice->end && passed + volume_at(&p->frames->grid, geometry, point) <= place;
             point++)
            passed += volume_at(&p->frames->grid, geometry, point);
        if (place < passed || point == lattice->end)
            continue;
        int32_t at[3];
        fc_path_indices(&p->frames->grid, point, at);
        seeds[placed] = fc_path_start(&t, at);
        seeds[placed++].random = random;
    }
    return placed;
}

static fc_status seed(fc_probes *p, const fc_prepared *prepared, fc_error *error)
{
    p->count = choose_count(p, prepared);
    fc_path *own = FC_ALLOC(&p->arena, p->count, fc_path);
    FC_TRY(fc_arena_check(&p->arena, error));
    const size_t placed = place_seeds(p, prepared->geometry, own);
    return fc_comm_gather_all(p->frames->grid.lattice->comm, own, placed, sizeof *own, &p->arena,
                              (void **)&p->seeds, &p->count, error);
}

/* Frames */

static fc_status list_entries(const fc_path_grid *grid, const fc_prepared *prepared,
                              fc_check_frame *f, fc_error *error)
{
    const fc_lattice *lattice = grid->lattice;
    fc_arena *arena = &f->frame->arena;
    size_t count = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++)
        count += prepared->inflow[point] > 0;
    fc_probe_entry *own = FC_ALLOC(arena, count, fc_probe_entry);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t point = lattice->begin, e = 0; e < count; point++)
        if (prepared->inflow[point] > 0) {
            double v[3];
            fc_velocity_at(prepared->flow, point, v);
            fc_path_indices(grid, point, own[e].at);
            /* Inflow that the user has set is 1, whatever its speed. */
            const double speed =
                prepared->inflow[point] == 1 ? fc_norm(v) : prepared->inflow[point];
            own[e].flow = speed * fc_path_volume(grid, own[e].at);
            e++;
        }
    FC_TRY(fc_comm_gather_all(lattice->comm, own, count, sizeof *own, arena, (void **)&f->entries,
                              &f->entry_count, error));
    for (size_t e = 1; e < f->entry_count; e++)
        f->entries[e].flow += f->entries[e - 1].flow;
    return FC_OK;
}

fc_status fc_probes_load(fc_probes *p, const fc_check_frames *frames, const fc_prepared *prepared,
                         fc_check_frame *added, fc_error *error)
{
    p->frames = frames;
    if (!frames->problem->timeline.steady)
        FC_TRY(list_entries(&frames->grid, prepared, added, error));
    return p->seeds ? FC_OK : seed(p, prepared, error);
}

void fc_probes_clear(fc_probes *p)
{
    fc_arena_free(&p->arena);
    *p = (fc_probes){.frames = NULL};
}

/* Moving them */

static double total_flow(const fc_check_frame *f)
{
    return f->entry_count > 0 ? f->entries[f->entry_count - 1].flow : 0;
}

static double mean_flow(const fc_check_frame *const ends[2])
{
    return (total_flow(ends[0]) + total_flow(ends[1])) / 2;
}

static const int32_t *pick_entry(const fc_check_frame *f, double flow)
{
    size_t low = 0, high = f->entry_count - 1;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (f->entries[middle].flow > flow)
            high = middle;
        else
            low = middle + 1;
    }
    return f->entries[low].at;
}

/* Brings a probe that has left in again, if that falls before `until`. It waits a moment, so that
 * one that leaves at once cannot hold up the time. `begin` is the interval's, in elapsed time. */
static bool reenter(const fc_tracing *t, const fc_check_frame *const ends[2], double begin,
                    fc_path *path)
{
    const double speed = fc_max(ends[0]->frame->fastest.speed, ends[1]->frame->fastest.speed);
    const double queued = path->age < 0 ? -path->age / mean_flow(ends) : 0;
    const double elapsed = fc_max(path->elapsed + 0.5 / speed, begin + queued);
    const double theta = fc_clamp(fc_path_theta(t, elapsed), FC_TINY, 1);
    const double flows[2] = {(1 - theta) * total_flow(ends[0]), theta * total_flow(ends[1])};
    if (!(elapsed < t->until && flows[0] + flows[1] > 0))
        return false;
    uint64_t random = path->random;
    const fc_check_frame *f = ends[fc_random(&random) * (flows[0] + flows[1]) >= flows[0]];
    const int32_t *at = pick_entry(f, fc_random(&random) * total_flow(f));
    *path = (fc_path){{at[0], at[1], at[2]},
                      elapsed,
                      .step = INFINITY,
                      .random = random,
                      .at = {at[0], at[1], at[2]}};
    return true;
}

/* Call at the end of an interval. Probes that leave while nothing comes in would all come back
 * together, on the front between old and new fluid. So each waits for a volume of inflow, which its
 * age holds with a minus sign. */
static void queue_for_inflow(const fc_probes *p, const fc_check_frame *const ends[2], double length,
                             fc_path *paths)
{
    for (fc_path *path = paths; path < paths + p->count; path++) {
        if (path->state == FC_PATH_INSIDE)
            continue;
        if (path->age < 0)
            path->age = fc_min(path->age + length * mean_flow(ends), 0);
        else if (mean_flow(ends) == 0)
            path->age = -fc_random(&path->random) * p->volume;
    }
}

fc_status fc_probes_advance(const fc_probes *p, fc_path *paths, long long interval, double time,
                            fc_probe_goal goal, fc_error *error)
{
    const fc_timeline *timeline = &p->frames->problem->timeline;
    const fc_check_frame *const ends[2] = {fc_check_frame_at(p->frames, interval, 0),
                                           fc_check_frame_at(p->frames, interval, 1)};
    fc_tracing t = tracing_of(p, interval);
    t.until = time - timeline->start;
    t.whole_steps = goal == FC_TOWARDS_TIME;
    const double begin = fc_interval_start(timeline, interval) - timeline->start;
    for (bool unfinished = t.until > begin; unfinished;) {
        FC_TRY(fc_check_trace(&t, paths, p->count, &unfinished, error));
        for (fc_path *path = paths; t.carries_age && path < paths + p->count; path++)
            unfinished |= path->state != FC_PATH_INSIDE && reenter(&t, ends, begin, path);
    }
    if (goal == FC_TO_NEXT_FRAME && t.carries_age)
        queue_for_inflow(p, ends, t.until - begin, paths);
    return goal == FC_TO_NEXT_FRAME ? fc_check_remask(&t, paths, p->count, error) : FC_OK;
}
