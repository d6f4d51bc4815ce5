#include "pathlines/check.h"

#include <string.h>

#include "grid/array.h"
#include "pathlines/interpolate.h"
#include "pathlines/trace.h"
#include "pathlines/walk.h"

static const double most_difference = 0.1;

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

/* Of the grid's longest side: how far apart probes may be, and still count towards one place. */
static const double neighbourhood = 0.1;

/* One probe, where it is compared with the field. */
typedef struct fc_check_sample {
    double position[3];
    double volume, age, field, expansion;
} sample;

/* The sums over the corners round a probe. */
typedef struct fc_check_sums {
    double values, weights, inflow;
} corner_sums;

static double age_at(const fc_checked_age *age, size_t point)
{
    return fc_array_at(&age->values, (size_t)age->unknown_at[point]);
}

/* Adds the corners that this rank owns. */
static void add_corners(const fc_path_grid *grid, const fc_path_frame *frame, const fc_path *place,
                        const fc_checked_age *age, corner_sums *sums)
{
    fc_corners corners;
    fc_find_corners(grid, frame->mask->flags, place->at, place->x, &corners);
    for (int c = 0; c < corners.count; c++) {
        int32_t *at = corners.at[c];
        const double weight = corners.joined >> c & 1 ? corners.weight[c] : 0;
        if (weight == 0 || !fc_path_grid_covers(grid, at))
            continue;
        at[grid->dims - 1] = fc_path_wrap(grid, grid->dims - 1, at[grid->dims - 1]);
        sums->values += weight * age_at(age, fc_path_point(grid, at));
        sums->weights += weight;
        sums->inflow += frame->inflow[corners.node[c]] > 0;
    }
}

/* Returns how many there are. The age can jump within the cell next to an inflow node, so a probe
 * there says nothing about the nodes, and is left out. */
static size_t take_samples(const fc_probes *probes, const fc_path *ends, const fc_checked_age *age,
                           corner_sums *sums, sample *samples)
{
    const fc_path_grid *grid = &probes->grid;
    const fc_path *places = probes->problem->timeline.steady ? probes->seeds : ends;
    const fc_path_frame *frame = fc_probes_frame(probes, age->interval)->frame;
    for (size_t i = 0; i < probes->count; i++)
        if (places[i].state == FC_PATH_INSIDE)
            add_corners(grid, frame, &places[i], age, &sums[i]);
    fc_comm_reduce(grid->lattice->comm, FC_SUM, (double *)sums, 3 * probes->count);
    const double walk_step =
        fc_longest_walk_step(grid, fc_probes_frame(probes, age->interval)->diffusivity);
    size_t count = 0;
    for (size_t i = 0; i < probes->count; i++) {
        if (sums[i].weights == 0 || sums[i].inflow > 0)
            continue;
        samples[count] = (sample){.volume = fc_min(exp(ends[i].expansion), most_volume),
                                  .age = ends[i].age * probes->problem->settings.time_scale,
                                  .field = sums[i].values / sums[i].weights,
                                  .expansion = fc_lifetime_expansion(&ends[i], walk_step)};
        fc_path_place(grid, places[i].x, samples[count++].position);
    }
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

static double sum_beyond_noise(const sample *samples, size_t count, double mean_field)
{
    enum { GROUPS = FC_COUNT(group_limits) + 1 };
    group groups[GROUPS] = {{0}};
    double oldest = 0, all = 0;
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
    for (int g = 0; g < GROUPS; g++)
        all += beyond_noise(&groups[g], oldest);
    return all;
}

/* Forward probes all come from inflow in the end. They miss the old fluid that spreads from a
 * source in divergent data, so their mean age can be far too low to compare with. */
static double mean_of_field(const fc_probes *probes, const fc_checked_age *age)
{
    const fc_path_grid *grid = &probes->grid;
    double sums[2] = {0};
    for (size_t row = grid->lattice->begin; row < grid->lattice->end; row += fc_path_row(grid)) {
        int32_t at[3];
        fc_path_indices(grid, row, at);
        const double volume = fc_path_volume(grid, at);
        for (size_t point = row; point < row + fc_path_row(grid); point++)
            if (age->unknown_at[point] >= 0) {
                sums[0] += volume * age_at(age, point);
                sums[1] += volume;
            }
    }
    fc_comm_reduce(grid->lattice->comm, FC_SUM, sums, 2);
    return sums[0] / sums[1];
}

static double relative_difference(const sample *samples, size_t count, bool walks, double least_age)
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
    return (walks ? sum_beyond_noise(samples, count, field / volume) : differences) /
           fc_max(ages, least_age * volume);
}

/* The probe round which the differences add up to the most. Sets *most to that, with its sign. */
static const sample *worst_place(const fc_path_grid *grid, const sample *samples, size_t count,
                                 double *most)
{
    double reach = 0;
    for (int d = 0; d < grid->dims; d++)
        reach = fc_max(reach, neighbourhood * grid->nodes[d] * grid->h[d]);
    const sample *worst = samples;
    *most = 0;
    for (const sample *s = samples; s < samples + count; s++) {
        double around = 0;
        for (const sample *other = samples; other < samples + count; other++) {
            const double *a = s->position, *b = other->position;
            const double apart[3] = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
            around += fc_max(1 - fc_dot(apart, apart) / (reach * reach), 0) * difference_of(other);
        }
        if (fabs(around) > fabs(*most)) {
            *most = around;
            worst = s;
        }
    }
    return worst;
}

fc_status fc_check_load(fc_check *check, const fc_problem *problem, const fc_prepared *prepared,
                        int kept, fc_error *error)
{
    fc_probes *probes = &check->probes;
    FC_TRY(fc_probes_load(probes, problem, prepared, kept, error));
    if (!check->ends) {
        check->ends = FC_ALLOC(&probes->arena, probes->count, fc_path);
        check->sums = FC_ALLOC(&probes->arena, probes->count, corner_sums);
        check->samples = FC_ALLOC(&probes->arena, probes->count, sample);
    }
    return fc_arena_check(&probes->arena, error);
}

void fc_check_clear(fc_check *check)
{
    fc_probes_clear(&check->probes);
    *check = (fc_check){.ends = NULL};
}

fc_status fc_check_age(const fc_check *check, const fc_path *paths, const fc_checked_age *age,
                       double *difference, fc_error *error)
{
    const fc_probes *probes = &check->probes;
    fc_warnings *warnings = probes->problem->warnings;
    fc_path *ends = memcpy(check->ends, paths, probes->count * sizeof *paths);
    corner_sums *sums = memset(check->sums, 0, probes->count * sizeof *sums);
    sample *samples = check->samples;
    FC_TRY(fc_probes_advance(probes, ends, age->interval, age->time, FC_TO_TIME, error));
    const size_t count = take_samples(probes, ends, age, sums, samples);
    const bool walks = fc_probes_frame(probes, age->interval)->diffusivity > 0;
    *difference = relative_difference(
        samples, count, walks, probes->problem->timeline.steady ? 0 : mean_of_field(probes, age));
    if (*difference <= most_difference || fc_has_warned(warnings, FC_WARNING_CHECK))
        return FC_OK;

    double sum;
    const double *x = worst_place(&probes->grid, samples, count, &sum)->position;
    fc_warn(warnings, FC_WARNING_CHECK,
            "Residence time is about %.0f%% off at time %g, by comparison with %s. It is most "
            "wrong near (%.4g, %.4g, %.4g), where it is too %s. %s",
            100 * *difference, age->time, walks ? "random walks" : "probe particles", x[0], x[1],
            x[2], sum < 0 ? "low" : "high",
            walks ? "The grid is too coarse for this Diffusivity: raise Refinement."
                  : "The grid mixes old and new fluid there: set Scheme to Pathlines.");
    return FC_OK;
}
