#include "particles/plan.h"

#include "util/numeric.h"

enum {
    /* For each time, a path from each node may cross this many frames on average, those of the
     * snapshots included. That costs about what FC's steps do. A series of twice as many is traced
     * whole within it. */
    FRAMES_PER_TIME = 16,
    PATH_SPACING = 8,
    /* A snapshot's errors are passed on, so it gets this many times the frames of another time, or
     * of those to its first stop. */
    SNAPSHOT_FRAMES = 2,
    /* However few paths go on, each frame that they cross has a cost. */
    MOST_FRAMES_FURTHER = 512,
    /* In a steady flow, marks are as far apart as the fastest fluid takes for this many cells. */
    CELLS_PER_MARK = 8
};

/* What further paths may cost, over what FC would: for a time that is traced whole, for all the
 * snapshots together, and for the times between those. */
static const double whole_effort = 1, snapshot_effort = 1.25, time_effort = 0.4;

/* In cells: how far diffusion has spread a jump when interpolating it does little harm, once, and
 * from snapshot to snapshot. */
static const double smoothing_blur = 0.4, passed_blur = 1;

/* Noise can be filtered, but an edge of dye that gets too few paths is a staircase. */
static double effort_of(const fc_measure *m, double effort)
{
    return m->walks ? effort : 2 * effort;
}

/* Unless its dye is switched, a steady flow needs no snapshots. */
static bool continues(const fc_measure *m)
{
    return m->from->problem->timeline.steady &&
           !(m->injected && fc_path_sources_switch(&m->from->sources));
}

long long fc_last_mark(const fc_measure *m)
{
    const fc_problem *problem = m->from->problem;
    if (!problem->timeline.steady)
        return problem->timeline.intervals - 1;
    const double cells = problem->settings.duration * m->from->speed;
    return continues(m) ? 0 : (long long)fc_min(cells / CELLS_PER_MARK, 1e6);
}

static double time_of(const fc_measure *m, long long mark)
{
    const fc_problem *problem = m->from->problem;
    if (problem->timeline.steady)
        return mark > 0 ? problem->settings.duration * ((double)mark / (double)fc_last_mark(m)) : 0;
    return fc_interval_start(&problem->timeline, m->direction < 0 ? mark : fc_last_mark(m) - mark);
}

/* The latest that a time is not before, as marks count. */
static long long mark_at(const fc_measure *m, double time)
{
    long long at = 0, beyond = fc_last_mark(m) + 1;
    while (beyond - at > 1) {
        const long long middle = at + (beyond - at) / 2;
        *(m->direction * (time_of(m, middle) - time) >= 0 ? &at : &beyond) = middle;
    }
    return at;
}

static fc_plan plan_from(const fc_measure *m, double time, long long at, long long stop,
                         double frames)
{
    fc_plan plan = {time, .stops = {stop, stop}, .further = frames - (double)(at - stop)};
    /* The many paths of a sampled measure would cost too much there. */
    while (!fc_measure_is_sampled(m) && plan.stops[1] > 0 &&
           stop - fc_mark_before(plan.stops[1]) <= MOST_FRAMES_FURTHER + at - stop)
        plan.stops[1] = fc_mark_before(plan.stops[1]);
    for (int s = 0; s < 2; s++)
        plan.lengths[s] = m->direction * (time_of(m, plan.stops[s]) - time);
    return plan;
}

static long long spacing_of(const fc_measure *m)
{
    return fc_measure_is_sampled(m) ? FC_LEAST_SPACING : PATH_SPACING;
}

/* The parts of a cell have few walks each, and so are noisy. They count only until diffusion has
 * spread a jump by so many cells. */
static double detail_at(const fc_measure *m, double time, double cells)
{
    const fc_beginning *b = m->from;
    double cell = 0;
    for (int d = 0; d < b->grid->dims; d++)
        cell = fc_max(cell, b->grid->h[d]);
    const double blur = cells * cell;
    const double ratio = 2 * b->diffusivity * (time - b->problem->timeline.start) / (blur * blur);
    return 1 / (1 + ratio);
}

/* The snapshots are traced through so many different numbers of frames, and those with each number
 * cover half of the run. */
static double count_lengths(const fc_measure *m)
{
    return fc_max(log2((double)fc_last_mark(m) / (double)spacing_of(m)), 2);
}

static double frames_per_time(const fc_measure *m)
{
    return fc_max(FRAMES_PER_TIME - count_lengths(m) * SNAPSHOT_FRAMES / 2, PATH_SPACING);
}

fc_plan fc_plan_mark(const fc_measure *m, long long mark)
{
    const long long stop = fc_mark_before(mark);
    fc_plan plan = plan_from(m, time_of(m, mark), mark, stop,
                             SNAPSHOT_FRAMES * fc_max((double)(mark - stop), frames_per_time(m)));
    plan.mark = mark;
    plan.detail = detail_at(m, plan.time, passed_blur);
    plan.effort = effort_of(m, snapshot_effort) * 2 / count_lengths(m) * plan.lengths[0];
    return plan;
}

/* The time that is furthest from mark 0 is the one that is quoted, and costs one pass. */
static bool is_furthest(const fc_measure *m, double time)
{
    const fc_problem *problem = m->from->problem;
    const double start = problem->timeline.start;
    const double furthest = start + (m->direction < 0 ? problem->settings.duration : 0);
    return m->direction * (time - furthest) <= fc_time_tolerance(&problem->timeline, furthest);
}

static bool is_short(const fc_measure *m)
{
    return fc_last_mark(m) <= 2LL * (fc_measure_is_sampled(m) ? FC_LEAST_SPACING : FRAMES_PER_TIME);
}

/* All times together get the same, whether they share their paths or not. */
static double whole_effort_of(const fc_measure *m, double time)
{
    const double others = snapshot_effort + time_effort;
    if (continues(m))
        return whole_effort + others;
    const double marks = fc_max((double)fc_last_mark(m), 2);
    return effort_of(m, is_furthest(m, time) ? whole_effort : 2 * others / marks);
}

fc_plan fc_plan_time(const fc_measure *m, double time)
{
    const fc_problem *problem = m->from->problem;
    const long long at = mark_at(m, time);
    long long stop = at - at % spacing_of(m);
    if (is_short(m) || is_furthest(m, time)) {
        fc_plan plan = plan_from(m, time, at, 0, 0);
        /* A steady flow has no ends, so it looks as far ahead as the run is long. */
        if (problem->timeline.steady && m->direction > 0)
            plan.lengths[0] = plan.lengths[1] = problem->settings.duration;
        plan.effort = whole_effort_of(m, time) * plan.lengths[0];
        plan.whole = true;
        plan.continues = continues(m) && m->direction < 0;
        return plan;
    }
    if (stop > 0 && time == time_of(m, stop)) {
        /* The snapshots of walks hold means of cells, and not values at nodes. */
        if (m->kind != FC_NODE_FIELDS || !m->walks)
            return fc_plan_mark(m, stop);
        stop -= spacing_of(m);
    }
    /* The last of several cycles is the one that is quoted, and may cost as much as all. */
    const bool last_cycle = m->kind == FC_NODE_FIELDS && !problem->timeline.steady &&
                            at + problem->timeline.per_cycle >= fc_last_mark(m) - 1;
    fc_plan plan = plan_from(m, time, at, stop,
                             frames_per_time(m) * (last_cycle ? problem->settings.cycles : 1));
    plan.effort = effort_of(m, time_effort) * plan.lengths[0] / (FC_LEAST_SPACING / 2.0);
    plan.detail = detail_at(m, time, smoothing_blur);
    return plan;
}
