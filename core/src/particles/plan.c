#include "particles/plan.h"

#include "particles/slices.h"
#include "util/numeric.h"

enum {
    /* In frames, between the snapshots of single paths, and between those of means. */
    PATH_SPACING = 4,
    MEANS_SPACING = 8,
    /* A path goes on for as long as the fastest fluid takes for this many cells, but within these
     * frames. However few paths go on, each frame that they cross has a cost. */
    CELLS_FURTHER = 1000,
    FEWEST_FRAMES = 128,
    MOST_FRAMES = 512,
    /* In a steady flow, marks are as far apart as the fastest fluid takes for this many cells. */
    CELLS_PER_MARK = 8,
    /* Slices as thin as this part of diffusion's spread add under a hundredth to it. */
    SLICES_PER_SPREAD = 5,
    LEAST_SLICES = 4
};

/* What further paths may cost, over what FC would: for a time that is traced whole, for all the
 * snapshots together, and for the times between those. */
static const double whole_effort = 1, snapshot_effort = 1.25, time_effort = 0.3;

/* In cells. A slice has few walks, and is noisy. So once diffusion has spread a jump this far, a
 * result that is not passed on is better off with the means of whole cells. */
static const double smooth_spread = 2;

/* Noise can be filtered, but an edge of dye that gets too few paths is a staircase. */
static double effort_of(const fc_measure *m, double effort)
{
    return m->kind == FC_CELL_FIELDS ? 2 * effort : effort;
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

double fc_mark_time(const fc_measure *m, long long mark)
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
        *(m->direction * (fc_mark_time(m, middle) - time) >= 0 ? &at : &beyond) = middle;
    }
    return at;
}

long long fc_mark_spacing(const fc_measure *m)
{
    return fc_measure_is_sampled(m) ? MEANS_SPACING : PATH_SPACING;
}

/* Each snapshot of means blurs a little. So it is made from the mark that is its own less the
 * lowest binary digit, and no value passes through more of them than its mark has digits. */
long long fc_mark_before(const fc_measure *m, long long mark)
{
    return fc_measure_is_sampled(m) ? mark & (mark - 1) : mark - fc_mark_spacing(m);
}

/* A multiple of the spacing. */
static long long frames_further(const fc_measure *m)
{
    const double cells = m->from->speed * m->from->problem->settings.duration;
    long long frames = FEWEST_FRAMES;
    while (frames < MOST_FRAMES && (double)frames * cells < CELLS_FURTHER * (double)fc_last_mark(m))
        frames *= 2;
    return frames;
}

/* A single path may go on for so many `frames` beyond its first stop. */
static fc_plan plan_from(const fc_measure *m, double time, long long stop, long long frames)
{
    const long long further = fc_measure_is_sampled(m) ? 0 : frames < stop ? frames : stop;
    return (fc_plan){time, .first_stop = stop, .last_stop = stop - further,
                     .length = m->direction * (fc_mark_time(m, stop) - time)};
}

/* In cells: how far diffusion has spread a jump by then. */
static double spread_at(const fc_measure *m, double time)
{
    const fc_beginning *b = m->from;
    double cell = 0;
    for (int d = 0; d < b->grid->dims; d++)
        cell = fc_max(cell, b->grid->h[d]);
    return sqrt(2 * b->diffusivity * (time - b->problem->timeline.start)) / cell;
}

/* The snapshots are traced through so many different numbers of frames, and those with each number
 * cover half of the run. */
static double count_lengths(const fc_measure *m)
{
    return fc_max(log2((double)fc_last_mark(m) / (double)fc_mark_spacing(m)), 2);
}

/* A path that is stopped at the rim of an eddy blurs it, and later ones would add to that. So the
 * paths of ever fewer snapshots may go ever further, and make it sharp again. */
fc_plan fc_plan_mark(const fc_measure *m, long long mark)
{
    fc_plan plan = plan_from(m, fc_mark_time(m, mark), fc_mark_before(m, mark),
                             (mark & -mark) * frames_further(m) / PATH_SPACING);
    plan.mark = mark;
    plan.slices = (int)fc_clamp(SLICES_PER_SPREAD / fc_max(spread_at(m, plan.time), FC_TINY),
                                LEAST_SLICES, FC_MOST_SLICES);
    plan.detail = 1;
    plan.effort = effort_of(m, snapshot_effort) * 2 / count_lengths(m) * plan.length;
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
    return fc_last_mark(m) <= MEANS_SPACING;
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
    long long stop = at - at % fc_mark_spacing(m);
    if (is_short(m) || is_furthest(m, time)) {
        fc_plan plan = plan_from(m, time, 0, 0);
        /* A steady flow has no ends, so it looks as far ahead as the run is long. */
        if (problem->timeline.steady && m->direction > 0)
            plan.length = problem->settings.duration;
        plan.effort = whole_effort_of(m, time) * plan.length;
        plan.whole = true;
        plan.continues = continues(m) && m->direction < 0;
        return plan;
    }
    if (stop > 0 && time == fc_mark_time(m, stop)) {
        /* The snapshots of walks hold means of cells, and not values at nodes. */
        if (m->kind != FC_NODE_FIELDS || !m->walks)
            return fc_plan_mark(m, stop);
        stop -= fc_mark_spacing(m);
    }
    fc_plan plan = plan_from(m, time, stop, frames_further(m));
    plan.effort = effort_of(m, time_effort) * plan.length / ((double)fc_mark_spacing(m) / 2);
    plan.detail = 1 / (1 + pow(spread_at(m, time) / smooth_spread, 2));
    return plan;
}
