/* Poisson filling. A gap takes its level from the vectors round it, and its shape from the frames
 * before and after: each difference between neighbours should be the one interpolated in time.
 * With no other frames that is harmonic interpolation. */
#include "grid/extrapolate.h"
#include "grid/slab.h"
#include "series/gaps.h"
#include "util/numeric.h"

enum { MOST_SWEEPS = 200 };

/* The pull towards the value interpolated in time, against 1 for each neighbour. It takes over
 * some seven nodes into a large gap. */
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

/* One Jacobi sweep, which favours no direction. Returns whether it has settled. */
static bool sweep(const filling *f, double *v)
{
    for (gap *g = f->gaps; g < f->gaps + f->count; g++) {
        double sum = g->known;
        size_t neighbours[6];
        for (int k = fc_lattice_neighbours(f->lattice, g->point, neighbours); k-- > 0;)
            if (f->state[neighbours[k]] == FC_VALUE_KNOWN)
                sum += v[neighbours[k]];
        g->next = g->weight > 0 ? fc_lerp(v[g->point], sum / g->weight, 0.9) : 0;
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
    return most[0] <= 1e-6 * most[1];
}

static void fill(filling *f)
{
    uint8_t *tags = f->flow->tags;
    for (size_t point = f->lattice->begin; point < f->lattice->end; point++)
        if (is_gap(tags[point]))
            f->gaps[f->count++].point = point;
    for (int d = 0; d < f->lattice->dims; d++) {
        const int axis = f->lattice->axis[d];
        first_guess(f, axis);
        set_equations(f, axis);
        for (int s = 0; s < MOST_SWEEPS && !sweep(f, f->flow->velocity[axis]); s++)
            ;
    }
    for (const gap *g = f->gaps; g < f->gaps + f->count; g++)
        if (f->state[g->point] == FC_VALUE_KNOWN)
            tags[g->point] ^= FC_TAG_MISSING | FC_TAG_FLUID;
        else
            tags[g->point] &= (uint8_t) ~(FC_TAG_FILLED | FC_TAG_OUTLIER);
}

fc_status fc_fill_gaps(const fc_lattice *lattice, const fc_window *window, fc_flow *flow,
                       fc_error *error)
{
    size_t count = 0;
    for (size_t point = 0; point < lattice->count; point++)
        count += is_gap(flow->tags[point]);
    fc_arena arena = {0};
    filling f = {.lattice = lattice, .window = window, .flow = flow};
    f.gaps = FC_ALLOC(&arena, count, gap);
    f.queue = FC_ALLOC(&arena, count, size_t);
    f.state = FC_ALLOC(&arena, lattice->count, uint8_t);
    const fc_status status = fc_arena_check(&arena, error);
    if (status == FC_OK && fc_comm_any(lattice->comm, count > 0))
        fill(&f);
    fc_arena_free(&arena);
    if (status == FC_OK)
        fc_flow_update(lattice, flow);
    return status;
}
