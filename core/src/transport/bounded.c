/* The bounded scheme: Fourier continuation (doi:10.1016/j.jcp.2023.112472) inside flux-corrected
 * transport (Zalesak 1979, J. Comput. Phys. 31, 335).
 *
 * Along each axis, H puts values on the faces between nodes, such that H[1] = 1 and δH is the FC
 * derivative; δ is the difference of a node's two faces. Lengths are in cells: u is the velocity
 * along the axis, and κ the diffusivity. With U = H[u], and summed over the axes, the equation is
 *
 *     ∂c/∂t = -δF + c δU + h,      F = H[u c - κ c'].
 *
 * That is v·∇c written with fluxes. A constant stays constant in divergent data, dye is conserved
 * where δU = 0, and fluxes can be limited. A step has six parts, which follow in this order:
 *
 *   1. The Runge-Kutta stages, with no limiter. AB4 has its past steps in their place.
 *   2. Their mean over the step.
 *   3. The high-order flux: F of that mean, plus a damping of the shortest waves.
 *   4. The low-order, donor-cell step, which cannot overshoot. The high-order flux less the
 *      donor-cell one is the antidiffusive flux A, which is cut back where it sharpens a zigzag.
 *   5. Bounds for each node, and the fractions R⁺ and R⁻ of A that keep it within them.
 *   6. The low-order result, plus those fractions of A.
 *
 * Where the field is smooth the fractions are 1, and the result is the integrator's own.
 *
 * A loop over i runs along a bundle of lines. Index i is a node and also the face before it, and
 * c[i - row] is the value one node earlier; see sweep/bundle.h. fc_positive(x) is max(x, 0)
 * and fc_negative(x) is min(x, 0). Both keep a NaN, so one in any flux reaches the result. */
#include "transport/bounded.h"

#include <string.h>

#include "sweep/neighbourhood.h"
#include "transport/diffusion.h"

/* 1. A stage: next = c + increment (-δF + c δU + h), with the right-hand side taken at `values` */

typedef struct stage {
    const fc_stepper *stepper;
    const fc_step *step;
    const fc_field *field;
    const fc_real *values;
    fc_real *next;
    const fc_real *profile; /* of the source */
    fc_real theta, increment;
} stage;

FC_VECTORIZED static void start_stage(const void *context, size_t begin, size_t end)
{
    const stage *s = context;
    const fc_real *from = s->step->from->divergence, *to = s->step->to->divergence;
    const fc_real *profile = s->profile, *c = s->field->values, *values = s->values;
    const fc_real theta = s->theta, h = (fc_real)s->field->source, increment = s->increment;
    fc_real *restrict next = s->next;
    for (size_t i = begin; i < end; i++)
        next[i] = c[i] + increment * (values[i] * fc_lerp(from[i], to[i], theta) +
                                      (profile ? h * profile[i] : h));
}

/* Replaces the stage's values along a line with this axis's part of the increment. Between open
 * ends, δH is the derivative, which takes one loop less. */
FC_VECTORIZED static void add_stage_flux(const void *context, const fc_line *line)
{
    const stage *s = context;
    const ptrdiff_t size = fc_bundle_size(line->bundle), row = line->bundle->lanes;
    const fc_real *from = fc_on_line(line, s->step->from->u),
                  *to = fc_on_line(line, s->step->to->u);
    const fc_real theta = s->theta, increment = s->increment;
    const bool diffuses = fc_diffuses(s->step);
    fc_real *restrict c = line->operand[0], *restrict nodal = line->scratch[0];
    fc_real *restrict flux = line->scratch[1], *restrict diffusive = line->scratch[2];
    fc_real *kappa = line->scratch[3];
    for (ptrdiff_t i = 0; i < size; i++)
        nodal[i] = -increment * fc_lerp(from[i], to[i], theta) * c[i];
    if (diffuses) {
        fc_line_kappa(s->stepper, s->step, theta, line, kappa, line->scratch[4]);
        fc_apply(line, FC_SLOPE, c, diffusive);
        fc_times_kappa(line, s->field, kappa, diffusive);
        for (ptrdiff_t i = 0; i < size; i++)
            nodal[i] += increment * diffusive[i];
    }
    if (line->bundle->plain_slope) {
        fc_apply(line, FC_SLOPE, nodal, c);
    } else {
        fc_apply(line, FC_FACES, nodal, flux);
        for (ptrdiff_t i = 0; i < size; i++)
            c[i] = flux[i + row] - flux[i];
    }
    if (diffuses && fc_is_radial(s->stepper, line))
        fc_add_radial_term(s->stepper, line, diffusive, increment, c);
}

static void take_stage(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                       const fc_stage *which, fc_real *values, fc_real *next)
{
    const stage s = {stepper,
                     step,
                     field,
                     values,
                     next,
                     field->profile[which->level],
                     fc_theta_at(step, which->time),
                     (fc_real)(which->next * step->dt)};
    fc_pass pass = {.context = &s,
                    .before = start_stage,
                    .along = add_stage_flux,
                    .operands = {{.from = values, .to = next, FC_ADDS}}};
    fc_pass_diffusivity(step, &pass);
    fc_sweep(stepper->sweeper, &pass);
}

/* The last stage's right-hand side is not needed, as part 3 stands for it. */
static fc_quadrature runge_kutta(const fc_stepper *stepper, const fc_step *step,
                                 const fc_field *field)
{
    fc_real *const values[] = {field->values, stepper->work[0], stepper->work[1], stepper->work[2]};
    fc_quadrature q;
    for (int k = 0; k < 4; k++) {
        q.values[k] = values[k];
        q.weights[k] = fc_rk4[k].weight;
        q.moments[k] = fc_rk4[k].weight * (fc_rk4[k].time - 0.5);
        if (k == 3)
            break;
        take_stage(stepper, step, field, &fc_rk4[k], values[k], values[k + 1]);
        fc_constraints_apply(field->constraints, k + 1, values[k + 1]);
    }
    return q;
}

/* Its last stage is the mean itself. The moment is a twelfth of the change over the step, and so a
 * sixth of that up to the middle. It is never used with boundary data that changes in time. */
static fc_quadrature stabilised(const fc_stepper *stepper, const fc_step *step,
                                const fc_field *field)
{
    fc_real *values = field->values;
    for (size_t k = 0; k + 1 < FC_COUNT(fc_stabilised); k++) {
        take_stage(stepper, step, field, &fc_stabilised[k], values, stepper->work[k % 2]);
        values = stepper->work[k % 2];
        fc_constraints_apply(field->constraints, FC_STAGE_START, values);
    }
    return (fc_quadrature){.values = {field->values, values, values, values},
                           .weights = {0, 1},
                           .moments = {-1.0 / 6, 1.0 / 6}};
}

/* 2. The mean over the step
 *
 * The equation is linear in c, and the flow is linear in θ. So the integrator's weighted sum of
 * right-hand sides needs only two weighted sums of c: its mean, and its first moment in θ. For
 * instance, the mean of u c is u(θ) mean + (∂u/∂θ) moment, with θ at the middle of the step. */

typedef struct limited_step {
    const fc_stepper *stepper;
    const fc_step *step;
    const fc_field *field;
    fc_quadrature stages;
    fc_real *remember;
    fc_real dt;
    fc_real theta; /* at the middle of the step */
    fc_real slack; /* what rounding alone can take a value past its bounds */

    /* Per unknown. The first three take over the memory of the stages. */
    fc_real *mean, *moment;
    fc_real *result;    /* the low-order result, to which parts 5 and 6 add */
    fc_real *allowance; /* how far a peak may rise above its neighbours; negative at a trough */
    /* Zalesak's P⁺ and P⁻, the antidiffusive fluxes into and out of a node, and then R⁺ and R⁻. */
    fc_real *into, *out_of;
    fc_real *radial; /* the high-order less the low-order κ c' / r, or NULL */
} limited_step;

/* This also starts the low-order result, with the term c δU. Half of the step's source is added to
 * c here, and the other half in part 5. Otherwise the donor-cell flux would lag the high-order one
 * even where the field is flat, where the bounds leave no room to correct that.
 *
 * From here on, U includes what Remove Divergence has added. Its δU is `net_divergence`. */
FC_VECTORIZED static void average_stages(const void *context, size_t begin, size_t end)
{
    const limited_step *l = context;
    const fc_field f = *l->field;
    const fc_quadrature q = l->stages;
    const fc_real *from = l->step->from->net_divergence, *to = l->step->to->net_divergence;
    const fc_real dt = l->dt, theta = l->theta, gain = f.gain[0];
    fc_real *mean = l->mean, *moment = l->moment, *result = l->result;
    fc_real weight[4], tilt[4];
    for (int k = 0; k < 4; k++) {
        weight[k] = (fc_real)q.weights[k];
        tilt[k] = (fc_real)(q.moments[k] * (l->step->theta[1] - l->step->theta[0]));
    }
#pragma omp simd
    for (size_t i = begin; i < end; i++) {
        const fc_real a = q.values[0][i], b = q.values[1][i], c = q.values[2][i],
                      d = q.values[3][i];
        mean[i] = weight[0] * a + weight[1] * b + weight[2] * c + weight[3] * d;
        moment[i] = tilt[0] * a + tilt[1] * b + tilt[2] * c + tilt[3] * d;
    }
    if (l->remember)
        memcpy(l->remember + begin, f.values + begin, (end - begin) * sizeof *f.values);
    for (size_t i = begin; f.mean_profile && i < end; i++)
        f.values[i] += gain * f.mean_profile[i];
    const fc_real uniform_gain = f.mean_profile ? 0 : gain;
#pragma omp simd
    for (size_t i = begin; i < end; i++) {
        const fc_real c = f.values[i] += uniform_gain;
        result[i] = c + dt * c * fc_lerp(from[i], to[i], theta);
    }
}

/* With several ranks, the pencil already has every stage but the last. Sending that and averaging
 * there too saves sending three fields. Past steps and a source's profile are only in the slab. */
static bool average_in_pencil(const limited_step *l)
{
    const fc_sweeper *sweeper = l->stepper->sweeper;
    if (!sweeper->domain->transpose.comm || l->field->history || l->field->mean_profile)
        return false;
    fc_transpose_to_pencil(&sweeper->domain->transpose, (fc_real *)l->stages.values[3],
                           sizeof(fc_real));
    fc_sweep_pencil(sweeper, average_stages, l);
    return true;
}

/* 3. The high-order flux */

/* What parts 3 and 4 read along a line, and what they add to over the axes. The first results
 * replace inputs that are no longer needed, so that more buffers stay in the nearest cache. */
enum { VALUES, MEAN, MOMENT, OUT_OF, RADIAL, RESULT = VALUES, ALLOWANCE = MEAN, INTO = MOMENT };

/* What they hand on to each other. Each also uses the line's first two scratch buffers. */
typedef struct fluxes {
    fc_real *high, *velocity; /* F and U, on the faces */
    fc_real *kappa;           /* NULL without diffusion */
    fc_real *kappa_rate;      /* ∂κ/∂θ; NULL if it is zero */
} fluxes;

/* How fast the shortest wave decays, for each cell that the flow moves. It goes by the local speed,
 * so that it neither grows as the step shrinks nor blurs dye that lies still. This is twice the
 * paper's filter. The age in a tilted channel is five times worse with 0, and 2.6 is unstable at a
 * Courant number of 0.9. */
static const fc_real damping = (fc_real)1.3;

/* The damping acts on the mean, and not on the old values: at a high Courant number, short waves
 * turn so far within a step that damping the old ones would feed them. */
FC_VECTORIZED static void high_order_flux(const limited_step *l, const fc_line *line,
                                          const fluxes *f)
{
    const ptrdiff_t size = fc_bundle_size(line->bundle), row = line->bundle->lanes;
    const fc_real theta = l->theta;
    const fc_real *from = fc_on_line(line, l->step->from->u),
                  *to = fc_on_line(line, l->step->to->u);
    const fc_real *moment = line->operand[MOMENT];
    fc_real *restrict mean = line->operand[MEAN], *restrict flux = f->high;
    fc_real *restrict nodal = line->scratch[0], *restrict diffusive = line->scratch[1];
    if (from == to)
        for (ptrdiff_t i = 0; i < size; i++)
            nodal[i] = from[i] * mean[i];
    else
#pragma omp simd
        for (ptrdiff_t i = 0; i < size; i++)
            nodal[i] = fc_lerp(from[i], to[i], theta) * mean[i] + (to[i] - from[i]) * moment[i];
    /* The mean of κ c' has the same two terms. */
    for (int term = 0; f->kappa && term < (f->kappa_rate ? 2 : 1); term++) {
        fc_apply(line, FC_SLOPE, line->operand[term ? MOMENT : MEAN], diffusive);
        fc_times_kappa(line, l->field, term ? f->kappa_rate : f->kappa, diffusive);
        for (ptrdiff_t i = 0; i < size; i++)
            nodal[i] -= diffusive[i];
        if (fc_is_radial(l->stepper, line))
            fc_add_radial_term(l->stepper, line, diffusive, l->dt, line->operand[RADIAL]);
    }
    fc_apply(line, FC_FACES, nodal, flux);

    fc_real *restrict short_waves = line->scratch[1], *restrict velocity = f->velocity;
    fc_apply(line, FC_DAMPING, line->operand[MEAN], short_waves);
    from = fc_on_line(line, l->step->from->face_velocity);
    to = fc_on_line(line, l->step->to->face_velocity);
#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++) {
        velocity[i] = fc_lerp(from[i], to[i], theta);
        flux[i] += damping * fc_abs(velocity[i]) * short_waves[i];
    }
    /* Diffusion counts as a speed too, as the FC derivative does not see the shortest wave. */
    const fc_real *kappa = f->kappa;
    for (ptrdiff_t i = 0; kappa && i < size; i++)
        flux[i] += damping * (kappa[i - row] + kappa[i]) * short_waves[i];
}

/* What Remove Divergence has added to U is small, and carries dye to second order. The stages do
 * without it. */
static void add_projection_flux(const limited_step *l, const fc_line *line, const fluxes *f)
{
    const fc_real *from = fc_on_line(line, l->step->from->projection);
    const fc_real *to = fc_on_line(line, l->step->to->projection);
    const ptrdiff_t row = line->bundle->lanes;
    fc_real *mean = line->operand[MEAN];
    fc_copy_ghosts(line->bundle, mean);
    for (ptrdiff_t i = 0; i < line->bundle->size; i++)
        f->high[i] += fc_lerp(from[i], to[i], l->theta) * (mean[i - row] + mean[i]) / 2;
}

/* 4. The low-order step, and the antidiffusive flux */

/* F feels the whole line, so a jump anywhere leaves a zigzag in slow fluid, and the bounds would
 * let it stay. So A is cut back where it sharpens a zigzag, by this much of the zigzag's height. A
 * quarter flattens it in one step, and takes 40% off the error of the age in a tilted channel. The
 * whole height would amplify rounding error. */
static const fc_real zigzag_cut = (fc_real)0.25;

FC_VECTORIZED static void low_order_flux(const limited_step *l, const fc_line *line,
                                         const fluxes *f)
{
    const ptrdiff_t size = fc_bundle_size(line->bundle), row = line->bundle->lanes;
    const fc_real dt = l->dt;
    const fc_real *c = line->operand[VALUES], *u = f->velocity, *high = f->high;
    const fc_real *diffusive = f->kappa ? line->scratch[1] : line->zeros;
    fc_real *restrict donor = line->scratch[0];
    fc_real *restrict antidiffusive = fc_on_line(line, l->stepper->antidiffusive);
    fc_real *kept = f->high; /* A again, with a margin to read past the last face */
    fc_copy_ghosts(line->bundle, line->operand[VALUES]);
    if (f->kappa)
        fc_low_order_diffusion(line, c, f->kappa, line->scratch[1]);
#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++) {
        const fc_real before = c[i - row], after = c[i];
        const fc_real low = fc_positive(u[i]) * before + fc_negative(u[i]) * after - diffusive[i];
        const fc_real excess = dt * (high[i] - low);
        const fc_real zigzag =
            fc_minmod(after - before, fc_minmod(c[i - 2 * row] - before, after - c[i + row]));
        donor[i] = dt * low;
        antidiffusive[i] = kept[i] = excess - fc_minmod(excess, zigzag_cut * zigzag);
    }

    fc_real *result = line->operand[RESULT];
    fc_real *restrict into = line->operand[INTO], *restrict out_of = line->operand[OUT_OF];
#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++) {
        result[i] = donor[i] - donor[i + row];
        into[i] = fc_positive(kept[i]) - fc_negative(kept[i + row]);
        out_of[i] = fc_positive(kept[i + row]) - fc_negative(kept[i]);
    }
    if (!f->kappa || !fc_is_radial(l->stepper, line))
        return;
    fc_real *term = donor, *restrict radial = line->operand[RADIAL];
    fc_low_order_radial_term(l->stepper, line, diffusive, term);
#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++) {
        result[i] += dt * term[i];
        radial[i] -= dt * term[i];
    }
}

/* 5. The bounds, and the fractions of A that fit
 *
 * A node keeps within the field's range, and within the range of c over its 3 x 3 x 3 fluid
 * neighbours. That alone would clip every peak, as a smooth one that lies between two nodes is
 * higher than both. So the range is widened by an allowance, of up to half the second difference
 * along each axis. At a saddle the axes cancel, and there the neighbours leave room enough. */

static const fc_real most_allowance = (fc_real)0.5;
/* A peak can only rise as it moves, so slow flow gets less: this much for each cell that the flow
 * through the node's two faces moves in a step. It is the least that leaves a narrow Gaussian
 * unclipped; with 1 its error is eight times larger. */
static const fc_real allowance_per_cell = 4;
/* In noise an extreme would grow step after step. So this multiple of the velocity's roughness is
 * taken off its speed, which leaves none for a velocity that is a wave of under 11 cells. Without
 * it, noise in a random flow grows sevenfold; anything from 20 to 160 serves. */
static const fc_real roughness_penalty = 40;

FC_VECTORIZED static void find_allowance(const limited_step *l, const fc_line *line,
                                         const fluxes *f)
{
    const ptrdiff_t row = line->bundle->lanes;
    const fc_real *c = line->operand[VALUES], *velocity = f->velocity;
    const fc_real *from = fc_on_line(line, l->step->from->u),
                  *to = fc_on_line(line, l->step->to->u);
    const fc_real dt = l->dt, theta = l->theta;
    fc_real *restrict allowance = line->operand[ALLOWANCE];
    fc_extend(line->bundle, line->operand[VALUES]);
#pragma omp simd
    for (ptrdiff_t i = 0; i < fc_bundle_size(line->bundle); i++) {
        /* The minmod of three second differences is zero next to a jump. */
        const fc_real before = c[i - 2 * row] + c[i] - 2 * c[i - row];
        const fc_real here = c[i - row] + c[i + row] - 2 * c[i];
        const fc_real after = c[i] + c[i + 2 * row] - 2 * c[i + row];
        /* A sixth of the velocity's second difference. */
        const fc_real roughness =
            fc_abs(velocity[i] + velocity[i + row] - 2 * fc_lerp(from[i], to[i], theta));
        const fc_real speed =
            fc_abs(velocity[i]) + fc_abs(velocity[i + row]) - roughness_penalty * roughness;
        allowance[i] = -fc_clamp(allowance_per_cell * dt * speed, 0, most_allowance) *
                       fc_minmod(here, fc_minmod(before, after));
    }
    /* Curvature from continued values would let an extreme at an open end feed on itself. */
    for (int e = 0; e < line->bundle->end_count; e++) {
        const fc_bundle_end end = line->bundle->ends[e];
        const ptrdiff_t in = end.inward * row;
        for (int depth = 0; end.kind == FC_END_OPEN && depth < FC_GHOSTS; depth++)
#pragma omp simd
            for (ptrdiff_t i = end.node; i < end.node + end.lanes; i++)
                allowance[i + depth * in] = allowance[i + FC_GHOSTS * in];
    }
}

/* Parts 3 and 4, and the allowance, share one sweep. */
static void split_flux(const void *context, const fc_line *line)
{
    const limited_step *l = context;
    const fc_step *step = l->step;
    fluxes f = {.high = line->scratch[2], .velocity = line->scratch[3]};
    if (fc_diffuses(step)) {
        f.kappa = line->scratch[4];
        f.kappa_rate = step->from != step->to && step->from->diffusivity ? line->scratch[5] : NULL;
        fc_line_kappa(l->stepper, step, l->theta, line, f.kappa, line->scratch[5]);
        fc_copy_ghosts(line->bundle, f.kappa);
    }
    if (l->radial)
        memset(line->operand[RADIAL], 0, (size_t)line->bundle->size * sizeof(fc_real));
    high_order_flux(l, line, &f);
    if (step->from->projection[line->d])
        add_projection_flux(l, line, &f);
    find_allowance(l, line, &f);
    low_order_flux(l, line, &f);
}

/* Takes off rounding error. A value that is further out is a fault, and becomes NaN so that the
 * check after the step finds it. */
static inline fc_real trimmed(fc_real value, fc_real low, fc_real high, fc_real slack)
{
    const fc_real within = fc_clamp(value, low, high);
    return fc_abs(within - value) <= slack ? within : NAN;
}

/* R = min(1, Q / P), where Q is the room up to the bound. What the high-order step has beyond the
 * low-order one in the terms that are no fluxes, c δU and κ c' / r, counts towards P. Its fraction
 * is added at once. */
FC_VECTORIZED static void find_fractions(const void *context, size_t first, size_t count,
                                         fc_real *restrict least, fc_real *restrict most)
{
    const limited_step *l = context;
    const fc_field f = *l->field;
    const fc_real dt = l->dt, theta = l->theta, slack = l->slack;
    const fc_real gain = f.gain[1], uniform_gain = f.mean_profile ? 0 : gain;
    const fc_real *c = f.values + first, *mean = l->mean + first, *moment = l->moment + first;
    const fc_real *from = l->step->from->net_divergence + first;
    const fc_real *to = l->step->to->net_divergence + first, *allowance = l->allowance + first;
    /* A load that is only masked off is very slow, so another array stands in for an absent one. */
    const fc_real *radial = l->radial ? l->radial + first : c, has_radial = l->radial ? 1 : 0;
    fc_real *result = l->result + first, *into = l->into + first, *out_of = l->out_of + first;
    for (size_t i = 0; f.mean_profile && i < count; i++) {
        result[i] += gain * f.mean_profile[first + i];
        least[i] += gain * f.mean_profile[first + i];
        most[i] += gain * f.mean_profile[first + i];
    }
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const fc_real low_order = trimmed(result[i], least[i], most[i], slack) + uniform_gain;
        const fc_real upper = fc_min(most[i] + fc_positive(allowance[i]) + uniform_gain, f.high);
        const fc_real lower = fc_max(least[i] + fc_negative(allowance[i]) + uniform_gain, f.low);
        const fc_real room_up = fc_positive(upper - low_order);
        const fc_real room_down = fc_positive(low_order - lower);
        const fc_real local =
            has_radial * radial[i] + dt * ((mean[i] - c[i]) * fc_lerp(from[i], to[i], theta) +
                                           moment[i] * (to[i] - from[i]));
        const fc_real up = fc_positive(local), down = fc_positive(-local);
        into[i] = room_up / fc_max(fc_max(into[i] + up, room_up), FC_REAL_TINY);
        out_of[i] = room_down / fc_max(fc_max(out_of[i] + down, room_down), FC_REAL_TINY);
        result[i] = low_order + up * into[i] - down * out_of[i];
    }
}

/* Whether the field jumps at a constrained node. One with given boundary data runs smoothly up to
 * that. */
static bool is_jump(const fc_field *field, int32_t unknown)
{
    const fc_constraint kind = field->constraints->kind[unknown];
    return kind == FC_FIXED_ONE || (kind == FC_FIXED_ZERO && !field->smooth_at_inflow);
}

/* A constrained node is reset after the step, so it can give or take any A. But at a jump, A would
 * draw dye out of clean inflow or upstream of a source, and that streak would then feed itself. */
static void set_constrained_fractions(const limited_step *l)
{
    const fc_constraints *constraints = l->field->constraints;
    for (size_t i = 0; i < constraints->count; i++) {
        const int32_t unknown = constraints->unknowns[i];
        if (constraints->kind[unknown] != FC_COPIED)
            l->into[unknown] = l->out_of[unknown] = is_jump(l->field, unknown) ? 0 : 1;
    }
}

/* 6. The limited step */

enum { R_INTO, R_OUT_OF };

/* At a jump on a segment's end, the donor-cell flux carries the end node's value through the face
 * half a cell further in. So a front starts half a cell too far downstream, which shows if it
 * diffuses. To put it back, A may move that face's value up to 2/3 of the way to the inner node's.
 * The other third still flushes ripples out of that node. */
static inline fc_real inlet_shift(fc_real cells_moved)
{
    return cells_moved * 2 / 3;
}

static void limit_at_inlets(const limited_step *l, const fc_line *line, fc_real *limited)
{
    const fc_real *c = l->field->values,
                  *antidiffusive = fc_on_line(line, l->stepper->antidiffusive);
    const fc_real *from = fc_on_line(line, l->step->from->face_velocity);
    const fc_real *to = fc_on_line(line, l->step->to->face_velocity);
    for (int e = 0; e < line->bundle->end_count; e++) {
        const fc_bundle_end end = line->bundle->ends[e];
        const ptrdiff_t in = end.inward * line->bundle->lanes;
        const fc_real inward = (fc_real)end.inward;
        if (end.segments->n < 2 || end.kind == FC_END_PERIODIC)
            continue;
        for (int lane = 0; lane < end.lanes; lane++) {
            const int32_t outer = fc_segment_unknown(&end.segments[lane], end.j);
            const ptrdiff_t face = end.face + lane + in;
            const fc_real speed = inward * fc_lerp(from[face], to[face], l->theta);
            if (!is_jump(l->field, outer) || speed <= 0)
                continue;
            const int32_t inner = fc_segment_unknown(&end.segments[lane], end.j + end.inward);
            const fc_real most = inlet_shift(l->dt * speed) * (c[inner] - c[outer]);
            const fc_real let_in = fc_minmod(inward * antidiffusive[face], most);
            limited[face] = inward * let_in *
                            line->operand[let_in > 0 ? R_INTO : R_OUT_OF][end.node + lane + in];
        }
    }
}

/* Each face passes the smaller of what the node upstream of A can give, and what the other can
 * take. The change to the nodes replaces R_INTO. */
FC_VECTORIZED static void add_limited_flux(const void *context, const fc_line *line)
{
    const limited_step *l = context;
    const ptrdiff_t size = fc_bundle_size(line->bundle), row = line->bundle->lanes;
    const fc_real *a = fc_on_line(line, l->stepper->antidiffusive);
    fc_real *into = line->operand[R_INTO], *out_of = line->operand[R_OUT_OF];
    fc_real *restrict limited = line->scratch[0];
    /* Outside an end there is nothing to overfill. */
    fc_set_ghosts(line->bundle, 1, into);
    fc_set_ghosts(line->bundle, 1, out_of);
#pragma omp simd
    for (ptrdiff_t i = 0; i < size; i++)
        limited[i] = fc_positive(a[i]) * fc_min(into[i], out_of[i - row]) +
                     fc_negative(a[i]) * fc_min(into[i - row], out_of[i]);
    if (fc_diffuses(l->step))
        limit_at_inlets(l, line, limited);
    for (ptrdiff_t i = 0; i < size; i++)
        into[i] = limited[i] - limited[i + row];
}

FC_VECTORIZED static void finish(const void *context, size_t begin, size_t end)
{
    const limited_step *l = context;
    const fc_real low = l->field->low, high = l->field->high, slack = l->slack;
    const fc_real *restrict result = l->result;
    fc_real *restrict values = l->field->values;
    for (size_t i = begin; i < end; i++)
        values[i] = trimmed(result[i], low, high, slack);
}

/* The whole step */

/* Twice as many as the low-order result of a node with six faces goes through. */
static const double roundings = 32;

void fc_bounded_step(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                     bool multistep, fc_real *remember)
{
    const fc_sweeper *sweeper = stepper->sweeper;
    const fc_coefficients *from = step->from, *to = step->to;
    const bool steady = from == to;
    fc_real *const *work = stepper->work;
    const limited_step l = {
        .stepper = stepper,
        .step = step,
        .field = field,
        /* Part 1. */
        .stages = multistep ? fc_adams_bashforth(step->past, step->time, step->dt, field->history,
                                                 sweeper->domain->count, field->values)
                            : (step->stabilised ? stabilised : runge_kutta)(stepper, step, field),
        .remember = remember,
        .dt = (fc_real)step->dt,
        .theta = fc_theta_at(step, 0.5),
        .slack = (fc_real)((step->rounding + roundings * FC_REAL_EPSILON) * field->scale),
        .mean = work[0],
        .moment = work[1],
        .result = work[2],
        .allowance = work[3],
        .into = work[4],
        .out_of = work[5],
        .radial = fc_diffuses(step) ? stepper->radial : NULL};

    /* Parts 2 to 4. A pass runs `before` on the nodes, and `along` on the lines of each axis. What
     * that leaves in an operand is added to the field `to`, which FC_SUMS first sets to 0. */
    const bool averaged = average_in_pencil(&l);
    fc_pass split = {
        .context = &l,
        .before = average_stages,
        .along = split_flux,
        .operands = {[VALUES] = {.from = field->values, .to = l.result, FC_ADDS, averaged},
                     [MEAN] = {.from = l.mean, .to = l.allowance, FC_SUMS, averaged},
                     [MOMENT] = {.from = steady ? NULL : l.moment, .to = l.into, FC_SUMS, averaged},
                     [OUT_OF] = {.to = l.out_of, FC_SUMS},
                     [RADIAL] = {.to = l.radial, FC_SUMS}},
        .changes_input = true};
    fc_pass_diffusivity(step, &split);
    fc_sweep(sweeper, &split);

    /* Part 5. */
    fc_sweep_neighbourhoods(sweeper, field->values, find_fractions, &l);
    set_constrained_fractions(&l);

    /* Part 6. */
    fc_sweep(sweeper, &(fc_pass){.context = &l,
                                 .along = add_limited_flux,
                                 .after = finish,
                                 .operands = {[R_INTO] = {.from = l.into, .to = l.result, FC_ADDS},
                                              [R_OUT_OF] = {.from = l.out_of}}});
}
