#include "check/difference.h"

#include <string.h>

#include "grid/array.h"
#include "pathlines/trace.h"
#include "pathlines/walk.h"
#include "util/numeric.h"

/* A probe stands for a volume, which changes where the velocity has divergence. Unweighted, those
 * that converge on a front would double the figure of a PIV plane. One that has expanded more than
 * this counts no further, or it would decide the figure alone. */
static const double most_volume = 2;

/* A walk's age is one draw, whose mean the field should be. So walks are put in groups by the
 * field's value, whose limits are these multiples of its mean. Each group's differences are summed,
 * and only what exceeds this many standard errors, in quadrature, counts. */
static const double group_limits[] = {0.5, 1.5};
static const double standard_errors = 3;
/* In divergent flow the weights of forward walks are only rough, so their mean age is biased. In a
 * stream that slows or speeds up tenfold, that is under this much for each unit of expansion. */
static const double bias_per_expansion = 0.3;

/* Along the grid's longest side. A window of two then holds some tens of probes. */
enum { BLOCKS = 10 };

/* One probe, where it is compared with the field. */
typedef struct fc_probe_sample {
    const int32_t *at;
    double volume, age, field, expansion;
} sample;

/* Returns how many there are. */
static size_t take_samples(const fc_comparison *c, const fc_tracing *t, const fc_checked_field *age)
{
    const fc_probes *probes = c->probes;
    const fc_path *ends = c->ends;
    const fc_problem *problem = probes->frames->problem;
    const fc_path *places = problem->timeline.steady ? probes->seeds : ends;
    const double walk_step = fc_longest_walk_step(t->grid, t->frames.from->most_diffusivity);
    fc_sample_field(t, age, places, probes->count, c->values);
    size_t count = 0;
    for (size_t i = 0; i < probes->count; i++)
        if (!isnan(fc_sampled_value(&c->values[i])))
            c->samples[count++] = (sample){.at = places[i].at,
                                           .volume = fc_min(exp(ends[i].expansion), most_volume),
                                           .age = ends[i].age * problem->settings.time_scale,
                                           .field = fc_sampled_value(&c->values[i]),
                                           .expansion = fc_lifetime_expansion(&ends[i], walk_step)};
    return count;
}

static double difference_of(const sample *s)
{
    return s->volume * (s->field - s->age);
}

typedef struct group {
    double members, field, ages, squares, bias;
} group;

/* A few walks often miss the long tail of ages. Their mean is then too low, and their scatter too.
 * So the scatter is scaled up to the field's mean, and gets one walk as far off as `oldest`. */
static double beyond_noise(const group *g, double oldest)
{
    const double sum = g->field - g->ages, scale = fc_clamp(g->field / g->ages, 1, 2);
    const double variance =
        scale * scale * (g->squares - sum * sum / (g->members + 1)) + oldest * oldest;
    return sqrt(
        fc_max(sum * sum - standard_errors * standard_errors * variance - g->bias * g->bias, 0));
}

/* Sets `mean` and `certain` to sums over the groups. */
static void compare_groups(const sample *samples, size_t count, double mean_field, fc_difference *d)
{
    enum { GROUPS = FC_COUNT(group_limits) + 1 };
    group groups[GROUPS] = {{0}};
    double oldest = 0;
    for (const sample *s = samples; s < samples + count; s++) {
        int g = 0;
        while (g + 1 < GROUPS && s->field > group_limits[g] * mean_field)
            g++;
        groups[g].members++;
        groups[g].field += s->volume * s->field;
        groups[g].ages += s->volume * s->age;
        groups[g].squares += difference_of(s) * difference_of(s);
        groups[g].bias += bias_per_expansion * s->expansion * s->volume * s->field;
        oldest = fc_max(oldest, s->field);
    }
    d->mean = d->certain = 0;
    for (int g = 0; g < GROUPS; g++) {
        d->mean += fabs(groups[g].field - groups[g].ages);
        d->certain += beyond_noise(&groups[g], oldest);
    }
}

/* Forward probes all come from inflow in the end. They miss the old fluid that spreads from a
 * source in divergent data, so their mean age can be far too low to compare with. */
static double mean_of_field(const fc_path_grid *grid, const fc_checked_field *age)
{
    double sums[2] = {0};
    for (size_t row = grid->lattice->begin; row < grid->lattice->end; row += fc_path_row(grid)) {
        int32_t at[3];
        fc_path_indices(grid, row, at);
        const double volume = fc_path_volume(grid, at);
        for (size_t point = row; point < row + fc_path_row(grid); point++)
            if (age->unknown_at[point] >= 0) {
                sums[0] += volume * fc_array_at(&age->values, (size_t)age->unknown_at[point]);
                sums[1] += volume;
            }
    }
    fc_comm_reduce(grid->lattice->comm, FC_SUM, sums, 2);
    return sums[0] / sums[1];
}

/* Returns the mean age that they are relative to. */
static double compare_means(const sample *samples, size_t count, double least_age, fc_difference *d)
{
    double volume = 0, ages = 0, field = 0, differences = 0;
    for (const sample *s = samples; s < samples + count; s++) {
        volume += s->volume;
        ages += s->volume * s->age;
        field += s->volume * s->field;
        differences += fabs(difference_of(s));
    }
    if (!(ages > 0))
        return 0;
    d->mean = d->certain = differences;
    if (d->walks)
        compare_groups(samples, count, field / volume, d);
    ages = fc_max(ages, least_age * volume);
    d->mean /= ages;
    d->certain /= ages;
    return ages / volume;
}

/* Errors in young fluid count against the mean age. */
static void compare_regions(const fc_windows *windows, const sample *samples, size_t count,
                            double mean_age, fc_difference *d)
{
    enum { SUM, SQUARES, AGES, VOLUME };
    fc_windows_reset(windows);
    for (const sample *s = samples; s < samples + count; s++) {
        const double difference = difference_of(s);
        fc_windows_add(windows, s->at,
                       (double[FC_WINDOW_SUMS]){difference, difference * difference,
                                                s->volume * s->age, s->volume});
    }
    double most = 0;
    for (size_t i = 0; i < windows->count; i++) {
        const fc_window w = fc_window_at(windows, i);
        const double sum = w.sums[SUM];
        const double mean = sum / fc_max(w.sums[AGES], mean_age * w.sums[VOLUME]);
        if (fabs(sum) > most) {
            most = fabs(sum);
            d->there = mean;
            fc_window_centre(windows, &w, d->place);
        }
        if (!d->walks && fabs(mean) > fabs(d->worst) &&
            fabs(sum) > standard_errors * sqrt(w.sums[SQUARES])) {
            d->worst = mean;
            fc_window_centre(windows, &w, d->worst_place);
        }
    }
}

fc_status fc_comparison_init(fc_comparison *c, const fc_probes *probes, fc_arena *arena,
                             fc_error *error)
{
    const fc_path_grid *grid = &probes->frames->grid;
    const double longest = fc_max(fc_max(grid->nodes[0], grid->nodes[1]), grid->nodes[2]);
    c->ends = FC_ALLOC(arena, probes->count, fc_path);
    c->values = FC_ALLOC(arena, probes->count, fc_field_sample);
    c->samples = FC_ALLOC(arena, probes->count, sample);
    c->probes = probes;
    return fc_windows_init(&c->windows, grid, (int)ceil(longest / BLOCKS), arena, error);
}

fc_status fc_compare_with_probes(const fc_comparison *c, const fc_path *paths,
                                 const fc_checked_field *age, long long interval, double time,
                                 fc_difference *d, fc_error *error)
{
    const fc_probes *probes = c->probes;
    const fc_tracing t = fc_check_tracing(probes->frames, interval);
    memcpy(c->ends, paths, probes->count * sizeof *paths);
    FC_TRY(fc_probes_advance(probes, c->ends, interval, time, FC_TO_TIME, error));
    const size_t count = take_samples(c, &t, age);
    const double least_age =
        probes->frames->problem->timeline.steady ? 0 : mean_of_field(t.grid, age);
    *d = (fc_difference){.walks = t.frames.from->most_diffusivity > 0};
    const double mean_age = compare_means(c->samples, count, least_age, d);
    if (mean_age > 0)
        compare_regions(&c->windows, c->samples, count, mean_age, d);
    return FC_OK;
}
