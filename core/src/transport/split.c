/* Splits a step into the donor-cell step and the corrections to it. */
#include "transport/bounded.h"
#include "transport/diffusion.h"
#include "util/numeric.h"

/* The filter's strength for each cell that the flow moves. By the local speed, so that it neither
 * grows as the step shrinks nor blurs dye that lies still. */
static const double damping = 1.3;

/* The donor cell carries values with half the step's source in them, and the other half follows.
 * Otherwise its flux would lag the FC flux even where the field is flat, which leaves no room to
 * correct that, and the fluid that has been there all along would pile up at its front. */
FC_VECTORIZED static void start_nodes(const void *context, size_t begin, size_t end)
{
    const fc_limiter *l = context;
    const fc_field f = *l->field;
    const fc_quadrature q = l->quadrature;
    const double *from = l->step->from->remainder, *to = l->step->to->remainder;
    const double dt = l->step->dt, theta = l->theta, span = l->step->theta[1] - l->step->theta[0];
    double *mean = l->mean, *drift = l->drift, *safe = l->safe, tilt[4];
    for (int k = 0; k < 4; k++)
        tilt[k] = q.weights[k] * (q.times[k] - 0.5) * span;
#pragma omp simd
    for (size_t i = begin; i < end; i++) {
        const double a = q.values[0][i], b = q.values[1][i], c = q.values[2][i], d = q.values[3][i];
        mean[i] = q.weights[0] * a + q.weights[1] * b + q.weights[2] * c + q.weights[3] * d;
        drift[i] = tilt[0] * a + tilt[1] * b + tilt[2] * c + tilt[3] * d;
    }
    if (q.keep)
        memcpy(q.keep + begin, f.values + begin, (end - begin) * sizeof *q.keep);
    for (size_t i = begin; f.mean_source && i < end; i++)
        f.values[i] += dt / 2 * f.mean_source[i];
#pragma omp simd
    for (size_t i = begin; i < end; i++) {
        const double c = f.values[i] += dt / 2 * f.growth;
        safe[i] = c + dt * c * fc_lerp(from[i], to[i], theta);
    }
}

/* One pair's view of the step. */
typedef struct line {
    const fc_limiter *limiter;
    const fc_pair *pair;
    const double *u[2], *face[2]; /* of the two flows */
    double *c, *mean;
    double *drift;           /* NULL in a steady flow */
    double *kappa, *change;  /* the first is NULL without diffusion, the second if it is steady */
    double *radial;          /* NULL unless there is diffusion along a radius */
    double *flux, *velocity; /* on the faces */
    double *const *buffer;
    const double *zeros;
    const fc_workspace *work;
} line;

/* The FC flux over the step, filter included. The filter acts on the mean: at a high Courant
 * number, short waves turn so far within a step that filtering the old values would feed them. */
FC_VECTORIZED static void find_flux(const line *l)
{
    const ptrdiff_t size = fc_pair_size(l->pair);
    const fc_field *field = l->limiter->field;
    const double theta = l->limiter->theta;
    const double *from = l->u[0], *to = l->u[1], *drift = l->drift ? l->drift : l->zeros;
    const double *kappa = l->kappa ? l->kappa : l->zeros;
    double *restrict nodal = l->buffer[0], *restrict slope = l->buffer[1];
    double *restrict mean = l->mean, *restrict flux = l->flux, *restrict velocity = l->velocity;
#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++)
        nodal[i] = fc_lerp(from[i], to[i], theta) * mean[i] + (to[i] - from[i]) * drift[i];
    for (int term = 0; l->kappa && term < (l->change ? 2 : 1); term++) {
        fc_apply(l->pair, FC_SLOPE, term ? l->drift : l->mean, l->work, slope);
        fc_weigh_slope(l->pair, field->holds->held, term ? l->change : kappa, slope);
        for (ptrdiff_t i = 0; i < size; i++)
            nodal[i] -= slope[i];
        if (l->radial)
            fc_add_radial(l->limiter->stepper->sweeper->domain->lattice, l->pair, slope,
                          l->limiter->step->dt, l->radial);
    }
    fc_apply(l->pair, FC_FACES, nodal, l->work, flux);

    double *restrict filter = l->buffer[1];
    fc_apply(l->pair, FC_DAMPING, l->mean, l->work, filter);
    from = l->face[0];
    to = l->face[1];
    /* Diffusion counts as a speed too, as the FC derivative does not see the shortest wave. */
#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++) {
        velocity[i] = fc_lerp(from[i], to[i], theta);
        const double speed = fabs(velocity[i]) + kappa[i - 2] + kappa[i];
        flux[i] += damping * speed * filter[i];
    }
}

/* What removing the divergence has added to the faces is small, and carries dye to second order.
 * The stages do without it. */
static void add_change(const line *l, int d)
{
    const fc_step *step = l->limiter->step;
    const double *from = step->from->change[d] + l->pair->offset;
    const double *to = step->to->change[d] + l->pair->offset;
    fc_copy_ghosts(l->pair, l->mean);
    for (ptrdiff_t i = 0; i < l->pair->size; i++)
        l->flux[i] +=
            fc_lerp(from[i], to[i], l->limiter->theta) * (l->mean[i - 2] + l->mean[i]) / 2;
}

/* A smooth peak between two nodes can rise above both as it moves, by up to half its second
 * difference. The minmod of three such differences is zero next to a jump. No room is given where
 * the flow along the axis is slow, or is noise: there an extreme would grow step after step. */
FC_VECTORIZED static void widen(const line *l, double *restrict bulge)
{
    const double *c = l->c, *velocity = l->velocity, *from = l->u[0], *to = l->u[1];
    const double dt = l->limiter->step->dt, theta = l->limiter->theta;
    fc_extend(l->pair, l->c);
#pragma omp simd
    for (ptrdiff_t i = 0; i < fc_pair_size(l->pair); i++) {
        const double before = c[i - 4] + c[i] - 2 * c[i - 2];
        const double here = c[i - 2] + c[i + 2] - 2 * c[i];
        const double after = c[i] + c[i + 4] - 2 * c[i + 2];
        /* A sixth of the velocity's second difference. */
        const double rough =
            fabs(velocity[i] + velocity[i + 2] - 2 * fc_lerp(from[i], to[i], theta));
        const double speed = fabs(velocity[i]) + fabs(velocity[i + 2]) - 40 * rough;
        const double moved = fc_clamp(4 * dt * speed, 0, 0.5);
        bulge[i] = -moved * fc_minmod(here, fc_minmod(before, after));
    }
    /* Curvature from continued values would let an extreme at an open end feed on itself. */
    for (int end = 0; end < 4; end++) {
        const fc_segment *run = &l->pair->segment[end / 2];
        const ptrdiff_t inward = end % 2 ? -2 : 2, at = end / 2 + (end % 2 ? 2 * (run->n - 1) : 0);
        if (run->end[end % 2] != FC_END_OPEN)
            continue;
        bulge[at] = bulge[at + inward] = bulge[at + 2 * inward];
    }
}

/* Writes the correction to the donor-cell flux, and that flux's change to each node. The FC flux
 * feels the whole line, so a jump anywhere leaves a zigzag in slow fluid, and the bounds on the
 * nodes would let it stay. So a correction that sharpens a zigzag is cut back, by a quarter of its
 * height: that much flattens it in one step, and more would amplify rounding error. */
FC_VECTORIZED static void split_flux(const line *l, double *restrict correction,
                                     double *restrict safe, double *restrict gain,
                                     double *restrict loss)
{
    const ptrdiff_t size = fc_pair_size(l->pair);
    const double dt = l->limiter->step->dt, *c = l->c, *u = l->velocity;
    double *restrict donor = l->buffer[0], *restrict flux = l->flux;
    const double *diffusion = l->kappa ? l->buffer[1] : l->zeros;
    fc_copy_ghosts(l->pair, l->c);
    if (l->kappa)
        fc_plain_diffusion(l->pair, c, l->kappa, l->buffer[1]);
#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++) {
        const double low = fc_max(u[i], 0) * c[i - 2] + fc_min(u[i], 0) * c[i] - diffusion[i];
        donor[i] = dt * low;
        const double extra = dt * (flux[i] - low);
        const double zigzag =
            fc_minmod(c[i] - c[i - 2], fc_minmod(c[i - 4] - c[i - 2], c[i] - c[i + 2]));
        correction[i] = flux[i] = extra - fc_minmod(extra, 0.25 * zigzag);
    }
#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++) {
        gain[i] = fc_max(flux[i], 0) - fc_min(flux[i + 2], 0);
        loss[i] = fc_max(flux[i + 2], 0) - fc_min(flux[i], 0);
        safe[i] = donor[i] - donor[i + 2];
    }
    if (!l->radial)
        return;
    fc_plain_radial(l->limiter->stepper->sweeper->domain->lattice, l->pair, diffusion, donor);
#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++) {
        safe[i] += dt * donor[i];
        l->radial[i] -= dt * donor[i];
    }
}

/* Tiles are reused as soon as they are done with, so that a batch stays in the nearest cache. */
static void split_batch(const void *context, int d, const fc_batch *batch, const fc_tiles *bench)
{
    enum { VALUES, MEAN, DRIFT, LOSS, SAFE, KAPPA, CHANGE, RADIAL };
    enum { BULGE = MEAN, GAIN = DRIFT };
    const fc_limiter *limiter = context;
    const fc_step *step = limiter->step;
    const fc_lattice *lattice = limiter->stepper->sweeper->domain->lattice;
    const bool unsteady = step->from != step->to, diffuses = fc_diffuses(step);
    const bool radial = diffuses && lattice->axis[d] == lattice->radial;
    double *const *tile = bench->tile;
    if (d == 0)
        fc_visit_nodes(batch, start_nodes, limiter);
    fc_gather(batch, limiter->field->values, tile[VALUES], bench->pitch);
    fc_gather(batch, limiter->mean, tile[MEAN], bench->pitch);
    if (unsteady)
        fc_gather(batch, limiter->drift, tile[DRIFT], bench->pitch);
    if (diffuses)
        fc_gather_diffusivity(limiter->stepper, step, limiter->theta, d, batch, bench->pitch,
                              tile[KAPPA], tile[CHANGE]);
    for (int p = 0; p < batch->count; p++) {
        const fc_pair *pair = &batch->pairs[p];
        const ptrdiff_t at = p * bench->pitch;
        const line l = {
            .limiter = limiter,
            .pair = pair,
            .u = {step->from->u[d] + pair->offset, step->to->u[d] + pair->offset},
            .face = {step->from->face[d] + pair->offset, step->to->face[d] + pair->offset},
            .c = tile[VALUES] + at,
            .mean = tile[MEAN] + at,
            .drift = unsteady ? tile[DRIFT] + at : NULL,
            .kappa = diffuses ? tile[KAPPA] + at : NULL,
            .change = unsteady && step->from->diffusivity ? tile[CHANGE] + at : NULL,
            .radial = radial ? tile[RADIAL] + at : NULL,
            .flux = bench->buffer[2],
            .velocity = bench->buffer[3],
            .buffer = bench->buffer,
            .zeros = bench->zeros,
            .work = &bench->work};
        if (radial)
            memset(l.radial, 0, (size_t)pair->size * sizeof *l.radial);
        if (diffuses)
            fc_copy_ghosts(pair, l.kappa);
        find_flux(&l);
        if (step->from->change[d])
            add_change(&l, d);
        widen(&l, tile[BULGE] + at);
        fc_prefetch_burst(bench->work.prefetch);
        split_flux(&l, limiter->stepper->corrections[d] + pair->offset, tile[SAFE] + at,
                   tile[GAIN] + at, tile[LOSS] + at);
    }
    fc_scatter_add(batch, tile[SAFE], bench->pitch, limiter->safe);
    if (radial)
        fc_scatter(batch, tile[RADIAL], bench->pitch, limiter->radial);
    double *const sums[] = {limiter->bulge, limiter->gain, limiter->loss};
    for (int s = 0; s < 3; s++)
        (d ? fc_scatter_add : fc_scatter)(batch, tile[BULGE + s], bench->pitch, sums[s]);
}

void fc_split_step(const fc_limiter *limiter)
{
    const fc_limiter *l = limiter;
    const fc_coefficients *from = l->step->from, *to = l->step->to;
    const bool unsteady = from != to;
    const fc_pass pass = {split_batch,
                          l,
                          .reads = {l->field->values, l->mean, unsteady ? l->drift : NULL},
                          .adds = {l->safe, l->bulge, l->gain, l->loss},
                          .writes = l->radial,
                          .riding = {from->remainder, unsteady ? to->remainder : l->drift},
                          .stored = {from->u, from->face, l->stepper->corrections,
                                     unsteady ? to->u : NULL, unsteady ? to->face : NULL}};
    fc_sweep_axes(l->stepper->sweeper, false, &pass);
}
