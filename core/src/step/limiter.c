/* Flux-corrected transport (Zalesak 1979, J. Comput. Phys. 31, 335). The field takes a donor-cell
 * step, which cannot overshoot, and then as much of the difference to the FC step as its bounds
 * allow. On a smooth field that is all of it. */
#include "step/limiter.h"

#include "base/numeric.h"
#include "base/team.h"
#include "step/bounds.h"
#include "step/rate.h"

/* The filter's strength for each cell that the flow moves. By the local speed, so that it neither
 * grows as the step shrinks nor blurs dye that lies still. Diffusion counts as a speed too, as the
 * FC derivative does not see the shortest wave. */
static const double damping = 1.3;

typedef struct limiter {
    const fc_stepper *stepper;
    const fc_step *step;
    const fc_field *field;
    double theta;
    /* Per node: */
    double *safe;          /* the donor-cell result */
    double *rest;          /* the part of the correction that is no flux */
    double *gain, *loss;   /* the corrections' sums by sign, then the share of each that fits */
    double *above, *below; /* how far a smooth extreme may stand out from its neighbours */
} limiter;

FC_VECTORIZED static void start_nodes(const void *context, int thread, size_t begin, size_t end)
{
    (void)thread;
    const limiter *l = context;
    const fc_field f = *l->field;
    const double *from = l->step->from->divergence, *to = l->step->to->divergence;
    const double dt = l->step->dt, theta = l->theta;
    double *restrict safe = l->safe, *restrict rest = l->rest;
    for (size_t node = begin; node < end; node++) {
        const double local = f.values[node] * fc_lerp(from[node], to[node], theta);
        safe[node] = f.values[node] + dt * (local + fc_mean_source(f.source, f.growth, node));
        rest[node] = dt * (rest[node] - local);
    }
}

/* Half the minmod of the three nearest second differences. It is zero next to a jump, and at a
 * smooth peak it keeps the limiter from clipping. */
FC_VECTORIZED static void widen(ptrdiff_t size, const double *restrict c, double *restrict above,
                                double *restrict below)
{
    for (ptrdiff_t i = 0; i < (size & -8); i++) {
        const double before = c[i - 4] + c[i] - 2 * c[i - 2];
        const double here = c[i - 2] + c[i + 2] - 2 * c[i];
        const double after = c[i] + c[i + 4] - 2 * c[i + 2];
        above[i] = 0.5 * fc_max(0, -fc_max(fc_max(before, after), here));
        below[i] = 0.5 * fc_max(0, fc_min(fc_min(before, after), here));
    }
}

/* Writes the second-order flux of diffusion, with its sign reversed. The zero gradient at an open
 * end is at the node, so the flux there mirrors the next one. */
FC_VECTORIZED static void diffuse(const fc_pair *pair, const double *restrict c,
                                  double *restrict kappa, double *restrict flux)
{
    fc_copy_ghosts(pair, kappa);
    for (ptrdiff_t i = 0; i < fc_pair_size(pair); i++)
        flux[i] = 0.5 * (kappa[i - 2] + kappa[i]) * (c[i] - c[i - 2]);
    for (int lane = 0; lane < 2; lane++) {
        const int last = 2 * pair->run[lane].n + lane;
        if (pair->run[lane].end[0] == FC_END_OPEN)
            flux[lane] = -flux[lane + 2];
        if (pair->run[lane].end[1] == FC_END_OPEN)
            flux[last] = -flux[last - 2];
    }
}

/* Moves the second-order D c' / r from the rest to the safe step. */
static void move_radial(const limiter *l, const fc_pair *pair, const double *flux, double *safe)
{
    const fc_mesh *mesh = l->stepper->sweeper->domain->mesh;
    for (int lane = 0; lane < 2; lane++)
        for (int j = 0; j < pair->run[lane].n; j++) {
            const double radius = fc_radius_at(mesh, &pair->run[lane], j), *q = flux + 2 * j + lane;
            const double change =
                l->step->dt * (radius != 0 ? (q[0] + q[2]) / (2 * radius) : q[2] - q[0]);
            safe[2 * j + lane] += change;
            l->rest[fc_run_node(&pair->run[lane], j)] -= change;
        }
}

/* Turns the FC flux into the correction to the donor-cell flux, both over the whole step. */
FC_VECTORIZED static void split_flux(const limiter *l, int d, const fc_pair *pair,
                                     const double *restrict c, const double *restrict filter,
                                     const double *restrict diffusion, const double *restrict kappa, double *restrict donor,
                                     double *restrict safe, double *restrict gain,
                                     double *restrict loss)
{
    const ptrdiff_t size = fc_pair_size(pair);
    const double dt = l->step->dt, theta = l->theta;
    const double *from = l->step->from->face[d] + pair->offset;
    const double *to = l->step->to->face[d] + pair->offset;
    double *restrict flux = l->stepper->rate + l->stepper->flux_at[d] + pair->offset;
    double *restrict correction = safe;
    for (ptrdiff_t i = 0; i < size; i++) {
        const double u = fc_lerp(from[i], to[i], theta);
        const double low =
            fc_max(u, 0) * c[i - 2] + fc_min(u, 0) * c[i] - (diffusion ? diffusion[i] : 0);
        donor[i] = dt * low;
        const double speed = fabs(u) + (diffusion ? 2 * (kappa[i - 2] + kappa[i]) : 0);
        flux[i] = correction[i] = dt * (flux[i] + damping * speed * filter[i] - low);
    }
    for (ptrdiff_t i = 0; i < size; i++) {
        gain[i] = fc_max(correction[i], 0) - fc_min(correction[i + 2], 0);
        loss[i] = fc_max(correction[i + 2], 0) - fc_min(correction[i], 0);
    }
    for (ptrdiff_t i = 0; i < size; i++)
        correction[i] = donor[i] - donor[i + 2];
}

static void split_batch(const void *context, int d, const fc_batch *batch, const fc_bench *bench)
{
    enum { VALUES, KAPPA, SAFE, GAIN, LOSS, ABOVE, BELOW };
    const limiter *l = context;
    const fc_mesh *mesh = l->stepper->sweeper->domain->mesh;
    double *const *tile = bench->tile;
    double *filter = bench->buffer[0], *diffusion = fc_diffuses(l->step) ? bench->buffer[1] : NULL;
    fc_gather(batch, l->field->values, tile[VALUES], bench->pitch);
    if (diffusion)
        fc_gather_diffusivity(l->stepper, d, batch, tile[KAPPA], bench->pitch);
    for (int p = 0; p < batch->count; p++) {
        const fc_pair *pair = &batch->pairs[p];
        const ptrdiff_t at = p * bench->pitch;
        double *c = tile[VALUES] + at;
        fc_apply(pair, FC_DAMPING, c, bench->buffer[2], filter);
        fc_expose_ghosts(pair, c);
        widen(pair->size, c, tile[ABOVE] + at, tile[BELOW] + at);
        fc_copy_ghosts(pair, c);
        if (diffusion)
            diffuse(pair, c, tile[KAPPA] + at, diffusion);
        split_flux(l, d, pair, c, filter, diffusion, tile[KAPPA] + at, bench->buffer[2], tile[SAFE] + at,
                   tile[GAIN] + at, tile[LOSS] + at);
        if (diffusion && mesh->axis[d] == mesh->radial)
            move_radial(l, pair, diffusion, tile[SAFE] + at);
    }
    fc_scatter_add(batch, tile[SAFE], bench->pitch, l->safe);
    double *const sums[] = {l->gain, l->loss, l->above, l->below};
    for (int s = 0; s < 4; s++)
        (d ? fc_scatter_add : fc_scatter)(batch, tile[GAIN + s], bench->pitch, sums[s]);
}

/* Finds the share of the corrections that fits between a span's bounds, and applies it to the
 * part that is no flux. */
FC_VECTORIZED static void share_span(const void *context, size_t first, size_t count,
                                     double *restrict least, double *restrict most)
{
    const limiter *l = context;
    const fc_field f = *l->field;
    const double dt = l->step->dt;
    const double *above = l->above + first, *below = l->below + first, *rest = l->rest + first;
    double *safe = l->safe + first, *gain = l->gain + first, *loss = l->loss + first;
    for (size_t i = 0; i < count; i++) {
        const double shift = dt * fc_mean_source(f.source, f.growth, first + i);
        least[i] = fc_max(least[i] - below[i] + shift, f.low);
        most[i] = fc_min(most[i] + above[i] + shift, f.high);
    }
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double room_up = fc_max(0, most[i] - safe[i]);
        const double room_down = fc_max(0, safe[i] - least[i]);
        const double up = fc_max(rest[i], 0), down = fc_max(-rest[i], 0);
        gain[i] = room_up / fc_max(fc_max(gain[i] + up, room_up), 1e-300);
        loss[i] = room_down / fc_max(fc_max(loss[i] + down, room_down), 1e-300);
        safe[i] += up * gain[i] - down * loss[i];
    }
}

FC_VECTORIZED static void correct_batch(const void *context, int d, const fc_batch *batch,
                                        const fc_bench *bench)
{
    const limiter *l = context;
    fc_gather(batch, l->gain, bench->tile[0], bench->pitch);
    fc_gather(batch, l->loss, bench->tile[1], bench->pitch);
    for (int p = 0; p < batch->count; p++) {
        const fc_pair *pair = &batch->pairs[p];
        const ptrdiff_t size = fc_pair_size(pair);
        double *gain = bench->tile[0] + p * bench->pitch, *loss = bench->tile[1] + p * bench->pitch;
        const double *flux = l->stepper->rate + l->stepper->flux_at[d] + pair->offset;
        double *restrict limited = bench->buffer[0];
        fc_copy_ghosts(pair, gain);
        fc_copy_ghosts(pair, loss);
        /* Outside an end there is nothing to overfill. */
        for (int lane = 0; lane < 2 && pair->run[0].end[0] != FC_END_LOOP; lane++) {
            const int beyond = 2 * pair->run[lane].n + lane;
            gain[lane - 2] = loss[lane - 2] = gain[beyond] = loss[beyond] = 1;
        }
        for (ptrdiff_t i = 0; i < size; i++)
            limited[i] = fc_max(flux[i], 0) * fc_min(gain[i], loss[i - 2]) +
                         fc_min(flux[i], 0) * fc_min(gain[i - 2], loss[i]);
        for (ptrdiff_t i = 0; i < size; i++)
            gain[i] = limited[i] - limited[i + 2];
    }
    fc_scatter_add(batch, bench->tile[0], bench->pitch, l->safe);
}

/* The clamp only takes off rounding error. */
FC_VECTORIZED static void finish_nodes(const void *context, int thread, size_t begin, size_t end)
{
    (void)thread;
    const limiter *l = context;
    const double low = l->field->low, high = l->field->high, *restrict safe = l->safe;
    double *restrict values = l->field->values;
    for (size_t node = begin; node < end; node++)
        values[node] = fc_clamp(safe[node], low, high);
}

void fc_limited_update(const fc_stepper *stepper, const fc_step *step, const fc_field *field)
{
    const fc_sweeper *sweeper = stepper->sweeper;
    const fc_domain *domain = sweeper->domain;
    double *const *s = stepper->scratch;
    const limiter l = {stepper, step, field, fc_theta_at(step, 1), s[0], stepper->rate, s[1],
                       s[2],    s[3], s[4]};
    fc_set_diffusivity(stepper, step, 1);
    fc_team_run(sweeper->threads, domain->count, start_nodes, &l);
    for (int d = 0; d < domain->mesh->dims; d++)
        fc_sweep(sweeper, d, split_batch, &l);
    fc_visit_bounds(sweeper, field->values, share_span, &l);
    for (size_t i = 0; i < field->holds->count; i++)
        l.gain[field->holds->nodes[i]] = l.loss[field->holds->nodes[i]] = 1;
    for (int d = 0; d < domain->mesh->dims; d++)
        fc_sweep(sweeper, d, correct_batch, &l);
    fc_team_run(sweeper->threads, domain->count, finish_nodes, &l);
}
