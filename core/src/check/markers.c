#include "check/markers.h"

#include "check/eddies.h"
#include "util/numeric.h"

/* A sum of differences is no chance of the markers' places if it is this many times the root of
 * their squares. With few markers, it is enough that it is this share of the sum of their sizes. */
static const double standard_errors = 3, one_sided = 0.75;

/* In a series, an eddy may be passing through, or be washed out as the near wake of a body is. It
 * traps fluid if it has kept the first share of its markers for as long as the flow takes to cross
 * the grid. That is plain after one turn if the second share is still where it was, give or take
 * the third of its size. */
static const double least_kept = 0.25, least_in_place = 0.9, sway = 0.2;

typedef struct fc_marker {
    int eddy;
    double first[FC_GROUPS]; /* NaN if it is not known */
} marker;

typedef struct fc_marked_eddy {
    fc_orbit rim;
    double count;               /* of the markers that were set in it */
    fc_mixing mixed[FC_GROUPS]; /* at those in this rank's slab, since then */
} marked_eddy;

typedef struct fc_eddy_tally {
    double count, in_place, sum, sizes, squares;
    fc_mixing mixed;
} tally;

static double elapsed_at(const fc_moment *m)
{
    return m->time - m->frames->problem->timeline.start;
}

fc_tracing fc_tracing_at(const fc_moment *m)
{
    fc_tracing t = fc_check_tracing(m->frames, m->interval);
    t.theta = fc_interval_theta(&m->frames->problem->timeline, m->interval, m->time);
    return t;
}

/* Setting and moving them */

void fc_markers_clear(fc_markers *m)
{
    fc_arena_free(&m->arena);
    *m = (fc_markers){.count = 0};
}

static void take_orbits(fc_markers *m, const fc_eddies *found)
{
    for (size_t i = 0; i < found->orbit_count; i++) {
        const fc_orbit *o = &found->orbits[i];
        m->paths[i] = o->path;
        m->paths[i].state = FC_PATH_INSIDE;
        m->paths[i].elapsed = m->set_at;
        m->paths[i].age = 0;
        m->notes[i] = (marker){o->eddy, {NAN, NAN}};
        if (m->eddies[o->eddy].count++ == 0)
            m->eddies[m->eddy_count++].rim = *o;
    }
    m->count = found->orbit_count;
}

/* Eddies come and go in a series. The markers are set anew each time that the run has doubled in
 * length, so that a slow leak has time to show, or after one crossing if there are none. */
static void plan(fc_markers *m, const fc_problem *problem, double crossing)
{
    const bool steady = problem->timeline.steady;
    m->crossed_at = steady ? 0 : m->set_at + crossing;
    /* A flow that starts slowly does not say how fast it will be. */
    const double wait = fc_min(crossing, problem->settings.duration / 8);
    m->renewal = steady         ? INFINITY
                 : m->count > 0 ? m->set_at + fc_max(crossing, m->set_at)
                                : m->set_at + wait;
}

fc_status fc_markers_set(fc_markers *m, const fc_moment *now, fc_error *error)
{
    const fc_tracing t = fc_tracing_at(now);
    FC_SCRATCH(arena);
    fc_eddies found;
    fc_markers_clear(m);
    FC_TRY(fc_find_eddies(&t, &arena, &found, error));
    m->paths = FC_ALLOC(&m->arena, found.orbit_count, fc_path);
    m->notes = FC_ALLOC(&m->arena, found.orbit_count, marker);
    m->eddies = FC_ALLOC(&m->arena, (size_t)found.count, marked_eddy);
    m->samples = FC_ALLOC(&m->arena, found.orbit_count, fc_field_sample);
    m->tallies = FC_ALLOC(&m->arena, (size_t)found.count, tally);
    FC_TRY(fc_arena_check(&m->arena, error));
    m->set_at = m->looked_at = elapsed_at(now);
    take_orbits(m, &found);
    plan(m, now->frames->problem, found.crossing);
    for (fc_group g = 0; m->count > 0 && g < FC_GROUPS; g++) {
        if (!now->fields[g].terms)
            continue;
        fc_sample_field(&t, &now->fields[g], m->paths, m->count, m->samples);
        for (size_t i = 0; i < m->count; i++)
            m->notes[i].first[g] = fc_sampled_value(&m->samples[i]);
    }
    return FC_OK;
}

fc_status fc_markers_advance(fc_markers *m, const fc_moment *to, fc_error *error)
{
    fc_tracing t = fc_check_tracing(to->frames, to->interval);
    t.until = elapsed_at(to);
    t.sources = &to->frames->sources;
    for (bool unfinished = m->count > 0; unfinished;)
        FC_TRY(fc_check_trace(&t, m->paths, m->count, &unfinished, error));
    return FC_OK;
}

fc_status fc_markers_remask(fc_markers *m, const fc_moment *now, fc_error *error)
{
    const fc_tracing t = fc_check_tracing(now->frames, now->interval);
    return m->count > 0 ? fc_check_remask(&t, m->paths, m->count, error) : FC_OK;
}

/* Judging a field */

typedef struct judging {
    fc_markers *markers;
    const fc_moment *now;
    fc_tracing t;
    fc_group group;
} judging;

static double expected_value(const judging *j, size_t i)
{
    const fc_field_terms *terms = j->now->fields[j->group].terms;
    const fc_path *path = &j->markers->paths[i];
    const double scale = j->now->frames->problem->settings.time_scale;
    const bool dyed = terms->injection && path->dyes;
    const double since = path->elapsed - (dyed ? path->dyed : j->markers->set_at);
    return (dyed ? 1 : j->markers->notes[i].first[j->group]) * exp(-terms->decay * scale * since) +
           terms->growth * scale * (j->t.has_region ? path->age : since);
}

static void add_mixing(const judging *j, double *points)
{
    const fc_markers *m = j->markers;
    const double lapse = elapsed_at(j->now) - m->looked_at;
    fc_spread_field(&j->t, &j->now->fields[j->group], points);
    for (size_t i = 0; i < m->count; i++) {
        if (m->paths[i].state != FC_PATH_INSIDE || !fc_path_grid_covers(j->t.grid, m->paths[i].at))
            continue;
        const fc_mixing rate = fc_mixing_at(&j->t, points, m->paths[i].at);
        fc_mixing *mixed = &m->eddies[m->notes[i].eddy].mixed[j->group];
        mixed->by_grid += lapse * rate.by_grid;
        mixed->by_diffusion += lapse * rate.by_diffusion;
    }
}

static bool is_in_place(const fc_orbit *rim, const fc_path *path)
{
    bool within = true;
    for (int d = 0; d < 3; d++)
        within &= fabs(path->x[d] - (rim->low[d] + rim->high[d]) / 2) <=
                  (0.5 + sway) * (rim->high[d] - rim->low[d]) + 0.5;
    return within;
}

static void fill_tallies(const judging *j)
{
    const fc_markers *m = j->markers;
    for (int e = 0; e < m->eddy_count; e++)
        j->markers->tallies[e] = (tally){.mixed = m->eddies[e].mixed[j->group]};
    fc_comm_reduce(j->t.grid->lattice->comm, FC_SUM, (double *)j->markers->tallies,
                   (size_t)m->eddy_count * sizeof(tally) / sizeof(double));
    for (size_t i = 0; i < m->count; i++) {
        const double difference = fc_sampled_value(&m->samples[i]) - expected_value(j, i);
        if (m->paths[i].state != FC_PATH_INSIDE || isnan(difference))
            continue;
        tally *sums = &j->markers->tallies[m->notes[i].eddy];
        sums->count++;
        sums->in_place += is_in_place(&m->eddies[m->notes[i].eddy].rim, &m->paths[i]);
        sums->sum += difference;
        sums->sizes += fabs(difference);
        sums->squares += difference * difference;
    }
}

static bool diffuses(const fc_tracing *t)
{
    return t->frames.from->most_diffusivity > 0;
}

static bool has_crossed(const judging *j)
{
    return elapsed_at(j->now) >= j->markers->crossed_at;
}

/* An orbit is about two turns long. */
static bool traps(const judging *j, int e)
{
    const marked_eddy *eddy = &j->markers->eddies[e];
    if (has_crossed(j))
        return j->markers->tallies[e].count >= least_kept * eddy->count;
    return elapsed_at(j->now) - j->markers->set_at >= eddy->rim.path.elapsed / 2 &&
           j->markers->tallies[e].in_place >= least_in_place * eddy->count;
}

/* The change in an eddy's mean that is the grid's doing, as a part of the field's range. */
static double leak_of(const judging *j, int eddy)
{
    const tally *sums = &j->markers->tallies[eddy];
    const double chance = fc_min(standard_errors * sqrt(sums->squares), one_sided * sums->sizes);
    if (!traps(j, eddy) || fabs(sums->sum) <= chance)
        return 0;
    return fc_share_of_grid(sums->mixed) * sums->sum /
           (sums->count * j->now->fields[j->group].width);
}

static fc_verdict find_worst(const judging *j, double tolerance)
{
    fc_verdict verdict = {FC_NO_FAULT};
    float worst = (float)tolerance; /* rounding must not choose between two that are alike */
    fill_tallies(j);
    for (int e = 0; e < j->markers->eddy_count; e++) {
        const fc_orbit *rim = &j->markers->eddies[e].rim;
        const double leak = leak_of(j, e);
        if (!((float)fabs(leak) > worst))
            continue;
        worst = (float)fabs(leak);
        verdict = (fc_verdict){FC_EDDY_LEAKS, .error = diffuses(&j->t) ? NAN : leak};
        double centre[3];
        for (int d = 0; d < 3; d++)
            centre[d] = round((rim->low[d] + rim->high[d]) / 2);
        fc_path_place(j->t.grid, centre, verdict.place);
    }
    return verdict;
}

/* In a series, a marker may have left its eddy and not yet the grid. */
static fc_status drop_strays(const judging *j, fc_error *error)
{
    const fc_markers *m = j->markers;
    FC_SCRATCH(arena);
    fc_orbit *orbits = FC_ALLOC(&arena, m->count, fc_orbit);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t i = 0; i < m->count; i++)
        orbits[i].path = m->paths[i];
    FC_TRY(fc_follow_orbits(&j->t, orbits, m->count, error));
    for (size_t i = 0; i < m->count; i++)
        if (orbits[i].eddy < 0)
            m->paths[i].state = FC_PATH_LOST;
    return FC_OK;
}

static fc_status judge_group(const judging *j, const fc_layers *layers, double tolerance,
                             fc_verdict *verdict, fc_error *error)
{
    const fc_markers *m = j->markers;
    const fc_checked_field *field = &j->now->fields[j->group];
    if (!(field->width > 0))
        return FC_OK;
    if (diffuses(&j->t))
        add_mixing(j, layers->points);
    fc_sample_field(&j->t, field, m->paths, m->count, m->samples);
    *verdict = find_worst(j, tolerance);
    if (verdict->fault == FC_NO_FAULT || !has_crossed(j) ||
        j->now->frames->problem->timeline.steady)
        return FC_OK;
    FC_TRY(drop_strays(j, error));
    *verdict = find_worst(j, tolerance);
    return FC_OK;
}

static bool are_washed_out(const fc_markers *m)
{
    size_t inside = 0;
    for (size_t i = 0; i < m->count; i++)
        inside += m->paths[i].state == FC_PATH_INSIDE;
    return m->count > 0 && inside == 0;
}

fc_status fc_judge_eddies(fc_markers *m, const fc_layers *layers, const fc_moment *now,
                          double tolerance, fc_verdict verdicts[FC_GROUPS], fc_error *error)
{
    for (fc_group g = 0; m->count > 0 && g < FC_GROUPS; g++)
        if (now->fields[g].terms)
            FC_TRY(judge_group(&(judging){m, now, fc_tracing_at(now), g}, layers, tolerance,
                               &verdicts[g], error));
    m->looked_at = elapsed_at(now);
    if (isfinite(m->renewal) && are_washed_out(m))
        m->renewal = m->crossed_at;
    return FC_OK;
}
