/* Poisson filling. A gap takes its level from the vectors round it, and its shape from the frames
 * before and after: each difference between neighbours should be the one interpolated in time.
 * With no other frames that is harmonic interpolation. */
#include "examine/gaps.h"
#include "grid/extrapolate.h"
#include "grid/slab.h"
#include "util/numeric.h"

/* Dropped vectors in PIV series converge within 40 sweeps, and this many bound the time that large
 * gaps take. */
enum { MOST_SWEEPS = 200 };
/* Of the filled speeds: the change in a sweep that ends the iteration, and the error that is still
 * far below any measurement's when the sweeps run out. */
static const double tolerance = 1e-6, harmless = 1e-3;
/* Plain Jacobi sweeps never damp a chequerboard. Just under 1 converges fastest. */
static const double relaxation = 0.9;
/* The pull towards the value interpolated in time, against 1 for each neighbour. It takes over
 * some seven nodes into a large gap, which makes that converge. In gaps of 5 x 5 nodes in a
 * measured jet it adds 4% to the error. */
static const double pull = 0.02;

typedef struct gap {
    size_t point;
    double known; /* the terms of its equation that do not change between sweeps */
    double weight;
    double next;
} gap;

typedef struct filling {
    const fc_lattice *lattice;
    const fc_window *window;
    fc_flow *flow;
    gap *gaps;
    size_t count;
    uint8_t *state;
    size_t *queue;
} filling;

static bool is_gap(uint8_t tags)
{
    return tags & FC_TAG_MISSING && tags & (FC_TAG_FILLED | FC_TAG_OUTLIER);
}

/* Interpolates v[point] - v[less] in time, or v[point] alone if `less` is the same point. */
static bool in_time(const fc_window *window, int axis, size_t point, size_t less, double *value)
{
    double sum = 0, weights = 0;
    for (int side = 0; side < 2; side++)
        for (int w = 0; w < window->count[side]; w++) {
            const fc_flow *other = window->flows[side][w];
            if (!(other->tags[point] & other->tags[less] & FC_TAG_FLUID))
                continue;
            const double *v = other->velocity[axis];
            sum += (v[point] - (less == point ? 0 : v[less])) / window->distance[side][w];
            weights += 1 / window->distance[side][w];
            break;
        }
    *value = weights > 0 ? sum / weights : 0;
    return weights > 0;
}

static void first_guess(const filling *f, int axis)
{
    double *v = f->flow->velocity[axis];
    for (size_t point = 0; point < f->lattice->count; point++)
        f->state[point] = f->flow->tags[point] & FC_TAG_FLUID ? FC_VALUE_KNOWN : FC_VALUE_BLOCKED;
    for (gap *g = f->gaps; g < f->gaps + f->count; g++) {
        const bool timed = in_time(f->window, axis, g->point, g->point, &v[g->point]);
        f->state[g->point] = timed ? FC_VALUE_KNOWN : FC_VALUE_WANTED;
        g->weight = timed ? pull : 0;
        g->known = g->weight * v[g->point];
    }
    fc_extrapolate(f->lattice, f->state, v, f->queue);
}

static void set_equations(const filling *f, int axis)
{
    for (gap *g = f->gaps; g < f->gaps + f->count; g++) {
        size_t neighbours[6];
        for (int k = fc_lattice_neighbours(f->lattice, g->point, neighbours); k-- > 0;)
            if (f->state[neighbours[k]] == FC_VALUE_KNOWN) {
                double difference;
                in_time(f->window, axis, g->point, neighbours[k], &difference);
                g->known += difference;
                g->weight++;
            }
    }
}

/* One Jacobi sweep, which favours no direction. Returns the largest change, over the
 * largest value. */
static double sweep(const filling *f, double *v)
{
    for (gap *g = f->gaps; g < f->gaps + f->count; g++) {
        double sum = g->known;
        size_t neighbours[6];
        for (int k = fc_lattice_neighbours(f->lattice, g->point, neighbours); k-- > 0;)
            if (f->state[neighbours[k]] == FC_VALUE_KNOWN)
                sum += v[neighbours[k]];
        g->next = g->weight > 0 ? fc_lerp(v[g->point], sum / g->weight, relaxation) : 0;
    }
    double change = 0, size = 0;
    for (const gap *g = f->gaps; g < f->gaps + f->count; g++) {
        change = fc_max(change, fabs(g->next - v[g->point]));
        size = fc_max(size, fabs(g->next));
        v[g->point] = g->next;
    }
    fc_slab_exchange_halo(f->lattice, v, sizeof *v);
    double most[] = {change, size};
    fc_comm_reduce(f->lattice->comm, FC_MAX, most, 2);
    return most[0] > 0 ? most[0] / most[1] : 0;
}

/* Returns an estimate of the relative error that is left. The changes shrink geometrically, so
 * those still to come add up to the last one times ρ / (1 - ρ). */
static double iterate(const filling *f, double *v)
{
    double change = INFINITY, before = INFINITY;
    for (int s = 0; s < MOST_SWEEPS; s++) {
        before = change;
        change = sweep(f, v);
        if (change <= tolerance)
            return 0;
    }
    return change < before ? fc_min(change * change / (before - change), 1) : 1;
}

static void fill(filling *f, fc_warnings *warnings)
{
    double error = 0;
    uint8_t *tags = f->flow->tags;
    for (size_t point = f->lattice->begin; point < f->lattice->end; point++)
        if (is_gap(tags[point]))
            f->gaps[f->count++].point = point;
    for (int d = 0; d < f->lattice->dims; d++) {
        const int axis = f->lattice->axis[d];
        first_guess(f, axis);
        set_equations(f, axis);
        error = fc_max(error, iterate(f, f->flow->velocity[axis]));
    }
    if (error > harmless)
        fc_warn(
            warnings, FC_WARNING_FILLING,
            "The gaps of frame %d are too large to fill exactly: the iteration has not converged "
            "after %d sweeps, and may be off by %.2g%% of their speed. Later frames may be off "
            "by more. The Filled array shows the gaps; mask any that are not fluid.",
            f->flow->frame, MOST_SWEEPS, 100 * error);
    for (const gap *g = f->gaps; g < f->gaps + f->count; g++)
        if (f->state[g->point] == FC_VALUE_KNOWN)
            tags[g->point] ^= FC_TAG_MISSING | FC_TAG_FLUID;
        else
            tags[g->point] &= (uint8_t) ~(FC_TAG_FILLED | FC_TAG_OUTLIER);
}

fc_status fc_fill_gaps(const fc_lattice *lattice, const fc_window *window, fc_flow *flow,
                       fc_warnings *warnings, fc_error *error)
{
    size_t count = 0;
    for (size_t point = 0; point < lattice->count; point++)
        count += is_gap(flow->tags[point]);
    FC_SCRATCH(arena);
    filling f = {.lattice = lattice, .window = window, .flow = flow};
    f.gaps = FC_ALLOC(&arena, count, gap);
    f.queue = FC_ALLOC(&arena, count, size_t);
    f.state = FC_ALLOC(&arena, lattice->count, uint8_t);
    FC_TRY(fc_arena_check(&arena, error));
    if (fc_comm_any(lattice->comm, count > 0))
        fill(&f, warnings);
    fc_flow_update(lattice, flow);
    return FC_OK;
}
