/* A vector is suspect if it is well above the speed of nine tenths of the moving fluid. But fluid
 * cannot be fast without coming from somewhere. So a suspect is sound if the flow speeds up towards
 * it, or if it is part of a smooth patch that is large or crosses the boundary, as at a vent. */
#include "examine/wild.h"

#include <string.h>

#include "grid/components.h"
#include "grid/slab.h"
#include "util/numeric.h"

static const double usual_part = 0.9;
/* The least part of a vector that the one before it on its way has. Flow into a vent one node wide
 * comes from three neighbours in a plane, and from five in a volume. */
static const double least_approach[] = {0, 0.5, 0.25, 0.15};
/* A smooth patch of this many nodes each way is a jet or a vessel. */
static const double large_patch = 6;
/* Neighbours are alike if they differ by less than this part, and a patch is smooth if three
 * quarters of its nodes have such a neighbour. */
static const double alike_within = 0.3, smooth_part = 0.75;
/* Over the usual speed: the most that a vent with no approach has, and the least of a fill value.
 */
static const double fastest_vent = 100, slowest_fill_value = 20;
/* Over the fastest sound vector. A slower outlier does little harm, and PIV has many. */
static const double wild_factor = 2;

static double squared_speed(const fc_lattice *lattice, const fc_flow *flow, size_t point)
{
    double squares = 0;
    for (int d = 0; d < lattice->dims; d++)
        squares +=
            flow->velocity[lattice->axis[d]][point] * flow->velocity[lattice->axis[d]][point];
    return squares;
}

enum { BLOCK = 256 };

/* The same for a block of own points, with 0 outside the fluid. Returns how many it has. */
static size_t squared_speeds(const fc_lattice *lattice, const fc_flow *flow, size_t first,
                             double squares[BLOCK])
{
    const size_t count = lattice->end - first < BLOCK ? lattice->end - first : BLOCK;
    memset(squares, 0, count * sizeof *squares);
    for (int d = 0; d < lattice->dims; d++) {
        const double *v = flow->velocity[lattice->axis[d]] + first;
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            squares[i] += v[i] * v[i];
    }
    for (size_t i = 0; i < count; i++)
        if (!fc_is_fluid(flow, first + i))
            squares[i] = 0;
    return count;
}

/* In the whole grid, among the points that are not `skipped`. */
static double largest_square(const fc_lattice *lattice, const fc_flow *flow, const uint8_t *skipped)
{
    double most = 0, squares[BLOCK];
    for (size_t first = lattice->begin; first < lattice->end; first += BLOCK) {
        const size_t count = squared_speeds(lattice, flow, first, squares);
        for (size_t i = 0; skipped && i < count; i++)
            squares[i] = skipped[first + i] ? 0 : squares[i];
#pragma omp simd reduction(max : most)
        for (size_t i = 0; i < count; i++)
            most = fc_max(most, squares[i]);
    }
    return fc_comm_max(lattice->comm, most);
}

/* How many times a positive number can be doubled and stay within a larger one, up to 2046. */
static unsigned halvings(double larger, double value)
{
    uint64_t bits[2];
    memcpy(&bits[0], &larger, sizeof larger);
    memcpy(&bits[1], &value, sizeof value);
    return (unsigned)((bits[0] - bits[1]) >> 52);
}

/* The square of the usual speed, or up to twice that, among the fluid points that are not
 * `skipped`. It is 0 if none of them moves. Sets *fastest to the largest square. */
static double usual_square(const fc_lattice *lattice, const fc_flow *flow, const uint8_t *skipped,
                           double *fastest)
{
    enum { BINS = 256 };
    const double most = largest_square(lattice, flow, skipped);
    double counts[BINS], moving = 0, squares[BLOCK];
    /* Neighbours fall in one bin, and would each wait for the count of the one before. */
    uint32_t tallies[4][BINS] = {{0}};
    for (size_t first = lattice->begin; first < lattice->end; first += BLOCK)
        for (size_t i = squared_speeds(lattice, flow, first, squares); i-- > 0;) {
            const unsigned bin = halvings(most, squares[i]);
            if (squares[i] > 0 && !(skipped && skipped[first + i]))
                tallies[i % 4][bin < BINS ? bin : BINS - 1]++;
        }
    for (int bin = 0; bin < BINS; bin++)
        counts[bin] = tallies[0][bin] + tallies[1][bin] + tallies[2][bin] + tallies[3][bin];
    fc_comm_reduce(lattice->comm, FC_SUM, counts, BINS);
    for (int bin = 0; bin < BINS; bin++)
        moving += counts[bin];
    int bin = 0;
    for (double faster = counts[0]; faster < (1 - usual_part) * moving;)
        faster += counts[++bin];
    *fastest = most;
    return ldexp(most, -bin);
}

/* The place of the point with the highest score on any rank. */
typedef struct sighting {
    double score, value, x[3];
} sighting;

static void note(const fc_lattice *lattice, size_t point, double value, sighting *best)
{
    if (fabs(value) <= best->score)
        return;
    *best = (sighting){fabs(value), value, {0}};
    fc_lattice_position(lattice, point, best->x);
}

/* Fill values */

/* Numbers near the end of a float's range are fill values, whatever the flow. */
static const double beyond_any_speed = 1e30;

bool fc_looks_like_fill_value(double value)
{
    const double size = fabs(value);
    if (!(size >= 99))
        return false;
    if (size >= beyond_any_speed || size == 32767 || size == 32768 || size == 65535)
        return true;
    /* All nines, or from a million up a power of ten, even if rounded to single precision. */
    double decade = 100;
    while (size > 3 * decade)
        decade *= 10;
    const double part = size / decade;
    return part > 0.98999 && (size >= 1e6 ? part < 1.000001 : part < 1);
}

enum { IN_SOME = 1, IN_ALL = 2, HUGE_VALUE = 4 };

static uint8_t fill_kind(const fc_lattice *lattice, const fc_flow *flow, size_t point,
                         double *value)
{
    int count = 0;
    *value = 0;
    for (int d = 0; d < lattice->dims; d++) {
        const double v = flow->velocity[lattice->axis[d]][point];
        if (fabs(v) >= 99 && fc_looks_like_fill_value(v)) {
            count++;
            *value = fabs(v) > fabs(*value) ? v : *value;
        }
    }
    return fabs(*value) >= beyond_any_speed      ? HUGE_VALUE
           : count > 1 && count == lattice->dims ? IN_ALL
                                                 : count > 0;
}

/* Most frames are too slow for one, or have so much fluid within a factor of the fastest that
 * nothing is far beyond the usual. That fluid must not be a body full of fill values, though. */
static bool may_have_fill_values(const fc_lattice *lattice, const fc_flow *flow)
{
    const double most = largest_square(lattice, flow, NULL);
    if (most < 99 * 99)
        return false;
    const double least = most / (slowest_fill_value * slowest_fill_value);
    double faster = 0, squares[BLOCK];
    for (size_t first = lattice->begin; first < lattice->end; first += BLOCK) {
        const size_t count = squared_speeds(lattice, flow, first, squares);
        /* Fill values are all alike, and measured vectors are not. */
#pragma omp simd reduction(+ : faster)
        for (size_t i = 1; i < count; i++)
            faster += squares[i] >= least && squares[i] != squares[i - 1] && squares[i] < most;
    }
    const int *n = lattice->whole;
    return sqrt(most) >= beyond_any_speed ||
           fc_comm_sum(lattice->comm, faster) < 2 * (1 - usual_part) * n[0] * n[1] * n[2];
}

fc_status fc_mark_fill_values(const fc_lattice *lattice, fc_flow *flow, fc_warnings *warnings,
                              fc_error *error)
{
    if (!may_have_fill_values(lattice, flow))
        return FC_OK;
    FC_SCRATCH(arena);
    uint8_t *kinds = FC_ALLOC(&arena, lattice->count, uint8_t);
    FC_TRY(fc_arena_check(&arena, error));
    double value, fastest, partial = 0, count = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        kinds[point] = fc_is_fluid(flow, point) ? fill_kind(lattice, flow, point, &value) : 0;
        partial += kinds[point] == IN_SOME;
    }
    const double usual = sqrt(usual_square(lattice, flow, kinds, &fastest));
    /* Many vectors of (99, 0) are a stream. */
    const bool few = fc_comm_sum(lattice->comm, partial) < pow(large_patch, lattice->dims);
    sighting first = {0};
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        if (!kinds[point])
            continue;
        fill_kind(lattice, flow, point, &value);
        const bool beyond = usual > 0 ? fabs(value) > slowest_fill_value * usual : value <= -999;
        if (kinds[point] == HUGE_VALUE || (beyond && (kinds[point] == IN_ALL || few))) {
            flow->tags[point] ^= FC_TAG_FLUID | FC_TAG_MISSING;
            note(lattice, point, value, &first);
            count++;
        }
    }
    count = fc_comm_sum(lattice->comm, count);
    fc_comm_max_record(lattice->comm, first.score, &first, sizeof first);
    if (count > 0)
        fc_warn(warnings, FC_WARNING_FILL_VALUE,
                "Frame %d has the fill value %g at (%g, %g, %g), and %.0f such wild vector%s in "
                "all. They are taken as missing: as gaps, which the Filled array shows, or as a "
                "body. To say which, mark the bodies in a Fluid Mask.",
                flow->frame, first.value, first.x[0], first.x[1], first.x[2], count,
                count > 1 ? "s" : "");
    return FC_OK;
}

/* Wild vectors */

typedef struct search {
    fc_arena *arena;
    const fc_lattice *lattice;
    fc_flow *flow;
    double usual; /* squared */
    uint8_t *suspect;
    size_t *list, count; /* of the own suspects */
    fc_components patches;
} search;

static bool is_approached(const search *s, size_t point)
{
    fc_nearby around[FC_MOST_AROUND];
    double v[3], other[3];
    fc_velocity_at(s->flow, point, v);
    for (int k = fc_lattice_around(s->lattice, point, 1, around); k-- > 0;) {
        fc_velocity_at(s->flow, around[k].point, other);
        if (!s->suspect[around[k].point] && fc_dot(other, other) > s->usual &&
            fc_dot(other, v) >= least_approach[s->lattice->dims] * fc_dot(v, v))
            return true;
    }
    return false;
}

/* The outcome does not depend on the order, since clearing one only ever helps another. */
static void clear_approached(search *s)
{
    for (size_t before = s->count + 1; fc_comm_any(s->lattice->comm, s->count < before);) {
        fc_slab_exchange_halo(s->lattice, s->suspect, 1);
        before = s->count;
        s->count = 0;
        for (size_t i = 0; i < before; i++) {
            s->suspect[s->list[i]] = !is_approached(s, s->list[i]);
            s->list[s->count] = s->list[i];
            s->count += s->suspect[s->list[i]];
        }
    }
}

static bool has_alike_neighbour(const search *s, size_t point)
{
    fc_nearby around[FC_MOST_AROUND];
    double v[3], apart[3];
    fc_velocity_at(s->flow, point, v);
    for (int k = fc_lattice_around(s->lattice, point, 1, around); k-- > 0;) {
        fc_velocity_at(s->flow, around[k].point, apart);
        for (int a = 0; a < 3; a++)
            apart[a] -= v[a];
        if (fc_norm(apart) < alike_within * fc_norm(v))
            return true;
    }
    return false;
}

static bool is_vent(const search *s, size_t point)
{
    double v[3];
    int at[3], axis = 0;
    fc_velocity_at(s->flow, point, v);
    fc_lattice_indices(s->lattice, point, at);
    for (int a = 1; a < 3; a++)
        axis = fabs(v[a]) > fabs(v[axis]) ? a : axis;
    bool crosses = false;
    for (int by = -1; by <= 1; by += 2) {
        const ptrdiff_t other = fc_lattice_shift(s->lattice, point, at, axis, by);
        crosses |= other < 0 || !fc_is_fluid(s->flow, (size_t)other);
    }
    return crosses && fc_dot(v, v) < fastest_vent * fastest_vent * s->usual;
}

static fc_status clear_smooth_patches(search *s, fc_error *error)
{
    typedef struct patch {
        double nodes, smooth, vents;
    } patch;
    FC_TRY(fc_components_find(&s->patches, s->lattice, s->suspect, 1, s->arena, error));
    patch *patches = FC_ALLOC(s->arena, (size_t)s->patches.count + 1, patch);
    FC_TRY(fc_arena_check(s->arena, error));
    for (size_t *point = s->list; point < s->list + s->count; point++) {
        patch *p = &patches[s->patches.at[*point]];
        p->nodes++;
        p->smooth += has_alike_neighbour(s, *point);
        p->vents += is_vent(s, *point);
    }
    FC_TRY(fc_components_sum(&s->patches, patches, sizeof *patches, error));
    for (size_t *point = s->list; point < s->list + s->count; point++) {
        const patch *p = &patches[s->patches.at[*point]];
        s->suspect[*point] = p->smooth < smooth_part * p->nodes ||
                             (p->vents == 0 && p->nodes < pow(large_patch, s->lattice->dims));
    }
    return FC_OK;
}

fc_status fc_find_wild_vectors(const fc_lattice *lattice, fc_flow *flow, fc_error *error)
{
    FC_SCRATCH(arena);
    double fastest;
    search s = {&arena, lattice, flow, .usual = usual_square(lattice, flow, NULL, &fastest)};
    if (fastest <= 2 * s.usual)
        return FC_OK;
    s.suspect = FC_ALLOC(&arena, lattice->count, uint8_t);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t point = lattice->begin; point < lattice->end; point++)
        s.count += s.suspect[point] = squared_speed(lattice, flow, point) > 2 * s.usual;
    s.list = FC_ALLOC(&arena, s.count, size_t);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t point = lattice->begin, i = 0; i < s.count; point++)
        if (s.suspect[point])
            s.list[i++] = point;

    clear_approached(&s);
    if (!fc_comm_any(lattice->comm, s.count > 0))
        return FC_OK;
    FC_TRY(clear_smooth_patches(&s, error));
    double sound = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (!s.suspect[point])
            sound = fc_max(sound, squared_speed(lattice, flow, point));
    const double limit = wild_factor * sqrt(fc_comm_max(lattice->comm, sound));
    flow->wild_speed = sqrt(fastest) > limit ? limit : INFINITY;
    return FC_OK;
}

size_t fc_warn_of_wild_vectors(const fc_lattice *lattice, const fc_flow *flow,
                               fc_warnings *warnings)
{
    if (isinf(flow->wild_speed))
        return 0;
    sighting wildest = {0};
    double count = 0;
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (fc_is_wild(flow, point)) {
            note(lattice, point, sqrt(squared_speed(lattice, flow, point)), &wildest);
            count++;
        }
    count = fc_comm_sum(lattice->comm, count);
    fc_comm_max_record(lattice->comm, wildest.score, &wildest, sizeof wildest);
    if (count > 0)
        fc_warn(warnings, FC_WARNING_WILD_VECTOR,
                "A wild vector of speed %g at (%g, %g, %g) in frame %d sets the time step: it is "
                "over twice as fast as any sound one. The frame has %.0f of them. Turn on Replace "
                "Outliers to replace such vectors.",
                wildest.value, wildest.x[0], wildest.x[1], wildest.x[2], flow->frame, count);
    return (size_t)count;
}
