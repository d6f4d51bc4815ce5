/* Poisson filling. A gap takes its level from the vectors round it, and its shape from the frames
 * before and after: each difference between neighbours should be the one interpolated in time.
 * With no other frames that is harmonic interpolation. */
#include "base/numeric.h"
#include "frame/gaps.h"
#include "frame/slab.h"
#include "frame/spread.h"

enum { MOST_SWEEPS = 200 };

/* The pull towards the value interpolated in time, against 1 for each neighbour. It takes over
 * some seven nodes into a large gap. */
static const double pull = 0.02;

typedef struct gap {
    size_t site;
    double known; /* the terms of its equation that do not change between sweeps */
    double weight;
    double next;
} gap;

typedef struct filling {
    const fc_mesh *mesh;
    const fc_window *window;
    fc_sample *sample;
    gap *gaps;
    size_t count;
    uint8_t *state;
    size_t *queue;
} filling;

static bool is_gap(uint8_t tags)
{
    return tags & FC_TAG_MISSING && tags & (FC_TAG_FILLED | FC_TAG_OUTLIER);
}

/* Interpolates v[site] - v[less] in time, or v[site] alone if `less` is the same site. */
static bool in_time(const fc_window *window, int axis, size_t site, size_t less, double *value)
{
    double sum = 0, weights = 0;
    for (int side = 0; side < 2; side++)
        for (int w = 0; w < window->count[side]; w++) {
            const fc_sample *other = window->samples[side][w];
            if (!(other->tags[site] & other->tags[less] & FC_TAG_FLUID))
                continue;
            const double *v = other->velocity[axis];
            sum += (v[site] - (less == site ? 0 : v[less])) / window->distance[side][w];
            weights += 1 / window->distance[side][w];
            break;
        }
    *value = weights > 0 ? sum / weights : 0;
    return weights > 0;
}

static void first_guess(const filling *f, int axis)
{
    double *v = f->sample->velocity[axis];
    for (size_t site = 0; site < f->mesh->count; site++)
        f->state[site] = f->sample->tags[site] & FC_TAG_FLUID ? FC_SPREAD_KNOWN : FC_SPREAD_BLOCKED;
    for (gap *g = f->gaps; g < f->gaps + f->count; g++) {
        const bool timed = in_time(f->window, axis, g->site, g->site, &v[g->site]);
        f->state[g->site] = timed ? FC_SPREAD_KNOWN : FC_SPREAD_WANTED;
        g->weight = timed ? pull : 0;
        g->known = g->weight * v[g->site];
    }
    fc_spread(f->mesh, f->state, v, f->queue);
}

static void set_equations(const filling *f, int axis)
{
    for (gap *g = f->gaps; g < f->gaps + f->count; g++) {
        size_t neighbours[6];
        for (int k = fc_mesh_neighbours(f->mesh, g->site, neighbours); k-- > 0;)
            if (f->state[neighbours[k]] == FC_SPREAD_KNOWN) {
                double difference;
                in_time(f->window, axis, g->site, neighbours[k], &difference);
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
        for (int k = fc_mesh_neighbours(f->mesh, g->site, neighbours); k-- > 0;)
            if (f->state[neighbours[k]] == FC_SPREAD_KNOWN)
                sum += v[neighbours[k]];
        g->next = g->weight > 0 ? fc_lerp(v[g->site], sum / g->weight, 0.9) : 0;
    }
    double change = 0, size = 0;
    for (const gap *g = f->gaps; g < f->gaps + f->count; g++) {
        change = fc_max(change, fabs(g->next - v[g->site]));
        size = fc_max(size, fabs(g->next));
        v[g->site] = g->next;
    }
    fc_slab_share(f->mesh, v, sizeof *v);
    double most[] = {change, size};
    fc_party_reduce(f->mesh->party, FC_MOST, most, 2);
    return most[0] <= 1e-6 * most[1];
}

static void fill(filling *f)
{
    uint8_t *tags = f->sample->tags;
    for (size_t site = f->mesh->begin; site < f->mesh->end; site++)
        if (is_gap(tags[site]))
            f->gaps[f->count++].site = site;
    for (int d = 0; d < f->mesh->dims; d++) {
        const int axis = f->mesh->axis[d];
        first_guess(f, axis);
        set_equations(f, axis);
        for (int s = 0; s < MOST_SWEEPS && !sweep(f, f->sample->velocity[axis]); s++)
            ;
    }
    for (const gap *g = f->gaps; g < f->gaps + f->count; g++)
        if (f->state[g->site] == FC_SPREAD_KNOWN)
            tags[g->site] ^= FC_TAG_MISSING | FC_TAG_FLUID;
        else
            tags[g->site] &= (uint8_t) ~(FC_TAG_FILLED | FC_TAG_OUTLIER);
}

fc_status fc_fill_gaps(const fc_mesh *mesh, const fc_window *window, fc_sample *sample,
                       fc_error *error)
{
    size_t count = 0;
    for (size_t site = 0; site < mesh->count; site++)
        count += is_gap(sample->tags[site]);
    fc_arena arena = {0};
    filling f = {.mesh = mesh, .window = window, .sample = sample};
    f.gaps = FC_TAKE(&arena, count, gap);
    f.queue = FC_TAKE(&arena, count, size_t);
    f.state = FC_TAKE(&arena, mesh->count, uint8_t);
    const fc_status status = fc_arena_check(&arena, error);
    if (status == FC_OK && fc_party_any(mesh->party, count > 0))
        fill(&f);
    fc_arena_free(&arena);
    if (status == FC_OK)
        fc_sample_settle(mesh, sample);
    return status;
}
