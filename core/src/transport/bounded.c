/* Flux-corrected transport (Zalesak 1979, J. Comput. Phys. 31, 335), which scales the corrections
 * so that together they keep every node within its bounds. */
#include "transport/bounded.h"

#include "sweep/neighbourhood.h"
#include "transport/diffusion.h"
#include "util/numeric.h"

/* Finds the share of the corrections that fits between a span's bounds, and applies it to the
 * part that is no flux: that of the divergence and of a radius. */
FC_VECTORIZED static void share_span(const void *context, size_t first, size_t count,
                                     double *restrict least, double *restrict most)
{
    const fc_limiter *l = context;
    const fc_field f = *l->field;
    const double half = l->step->dt / 2, grown = half * f.growth;
    const double *bulge = l->bulge + first, *mean = l->mean + first, *drift = l->drift + first;
    const double *from = l->step->from->remainder + first, *to = l->step->to->remainder + first;
    const double *c = f.values + first, dt = l->step->dt, theta = l->theta;
    /* A load that is only masked off is very slow, so another array stands in for an absent one. */
    const double *radial = l->radial ? l->radial + first : c, has_radial = l->radial != NULL;
    double *safe = l->safe + first, *gain = l->gain + first, *loss = l->loss + first;
    for (size_t i = 0; f.mean_source && i < count; i++) {
        safe[i] += half * f.mean_source[first + i];
        least[i] += half * f.mean_source[first + i];
        most[i] += half * f.mean_source[first + i];
    }
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        /* The donor-cell result is within range but for rounding, which could seed an extreme. */
        const double start = fc_clamp(safe[i], least[i], most[i]) + grown;
        const double room_up =
            fc_max(0, fc_min(most[i] + fc_max(bulge[i], 0) + grown, f.high) - start);
        const double room_down =
            fc_max(0, start - fc_max(least[i] + fc_min(bulge[i], 0) + grown, f.low));
        const double rest =
            has_radial * radial[i] +
            dt * ((mean[i] - c[i]) * fc_lerp(from[i], to[i], theta) + drift[i] * (to[i] - from[i]));
        const double up = fc_max(rest, 0), down = fc_max(-rest, 0);
        gain[i] = room_up / fc_max(fc_max(gain[i] + up, room_up), 1e-300);
        loss[i] = room_down / fc_max(fc_max(loss[i] + down, room_down), 1e-300);
        safe[i] = start + up * gain[i] - down * loss[i];
    }
}

/* The clamp only takes off rounding error. */
FC_VECTORIZED static void finish_nodes(const void *context, size_t begin, size_t end)
{
    const fc_limiter *l = context;
    const double low = l->field->low, high = l->field->high, *restrict safe = l->safe;
    double *restrict values = l->field->values;
    for (size_t node = begin; node < end; node++)
        values[node] = fc_clamp(safe[node], low, high);
}

static bool holds_a_jump(const fc_field *field, int32_t node)
{
    const fc_hold kind = field->holds->held[node];
    return kind == FC_HOLD_ONE ||
           (kind == FC_HOLD_ZERO && field->growth == 0 && !field->mean_source);
}

/* Where flow enters a run from such a node, the donor cell delivers exactly the flow's worth of
 * dye, and so starts each front half a cell ahead. A diffusing front is smooth enough for that to
 * show. Its face's value may therefore go two thirds of the way to the inner node's, which starts
 * it in its place, and still lets enough in to wash out any ripple. */
static void correct_inlets(const fc_limiter *l, int d, const fc_pair *pair, const double *gain,
                           const double *loss, double *limited)
{
    for (int end = 0; end < 4; end++) {
        const fc_segment *run = &pair->segment[end / 2];
        const int inward = end % 2 ? -1 : 1, outer = end % 2 ? run->n - 1 : 0;
        if (run->n < 2 || run->end[0] == FC_END_LOOP ||
            !holds_a_jump(l->field, fc_segment_unknown(run, outer)))
            continue;
        const int inner = outer + inward, face = 2 * (end % 2 ? outer : inner) + end / 2;
        const size_t at = pair->offset + (size_t)face;
        const double *c = l->field->values;
        const double speed =
            inward * fc_lerp(l->step->from->face[d][at], l->step->to->face[d][at], l->theta);
        if (speed <= 0)
            continue;
        const double furthest =
            l->step->dt * speed * 2 / 3 *
            (c[fc_segment_unknown(run, inner)] - c[fc_segment_unknown(run, outer)]);
        const double in = fc_minmod(inward * l->stepper->corrections[d][at], furthest);
        limited[face] = inward * in * (in > 0 ? gain : loss)[2 * inner + end / 2];
    }
}

FC_VECTORIZED static void correct_batch(const void *context, int d, const fc_batch *batch,
                                        const fc_tiles *bench)
{
    const fc_limiter *l = context;
    fc_gather(batch, l->gain, bench->tile[0], bench->pitch);
    fc_gather(batch, l->loss, bench->tile[1], bench->pitch);
    for (int p = 0; p < batch->count; p++) {
        const fc_pair *pair = &batch->pairs[p];
        const ptrdiff_t size = fc_pair_size(pair);
        double *gain = bench->tile[0] + p * bench->pitch, *loss = bench->tile[1] + p * bench->pitch;
        const double *flux = l->stepper->corrections[d] + pair->offset;
        double *restrict limited = bench->buffer[0];
        fc_prefetch_burst(bench->work.prefetch);
        fc_copy_ghosts(pair, gain);
        fc_copy_ghosts(pair, loss);
        /* Outside an end there is nothing to overfill. */
        for (int lane = 0; lane < 2 && pair->segment[0].end[0] != FC_END_LOOP; lane++) {
            const int beyond = 2 * pair->segment[lane].n + lane;
            gain[lane - 2] = loss[lane - 2] = gain[beyond] = loss[beyond] = 1;
        }
        for (ptrdiff_t i = 0; i < size; i++)
            limited[i] = fc_max(flux[i], 0) * fc_min(gain[i], loss[i - 2]) +
                         fc_min(flux[i], 0) * fc_min(gain[i - 2], loss[i]);
        if (fc_diffuses(l->step))
            correct_inlets(l, d, pair, gain, loss, limited);
        for (ptrdiff_t i = 0; i < size; i++)
            gain[i] = limited[i] - limited[i + 2];
    }
    fc_scatter_add(batch, bench->tile[0], bench->pitch, l->safe);
    if (d == 0)
        fc_visit_nodes(batch, finish_nodes, l);
}

void fc_limited_update(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                       const fc_quadrature *quadrature)
{
    double *const *s = stepper->scratch;
    const fc_limiter l = {stepper,
                          step,
                          field,
                          *quadrature,
                          fc_theta_at(step, 1),
                          s[0],
                          s[1],
                          s[2],
                          s[3],
                          s[4],
                          s[5],
                          fc_diffuses(step) ? stepper->radial : NULL};
    fc_split_step(&l);
    fc_visit_bounds(stepper->sweeper, field->values, share_span, &l);
    /* A held node is an endless store. Where the field runs smoothly up to it, with given data or
     * a source, it takes any correction. At a jump, a correction would draw dye out of clean inflow
     * or upstream of a needle, and the streak would then feed itself. */
    for (size_t i = 0; i < field->holds->count; i++) {
        const int32_t node = field->holds->nodes[i];
        if (field->holds->held[node] != FC_HOLD_COPY)
            l.gain[node] = l.loss[node] = !holds_a_jump(field, node);
    }
    const fc_pass pass = {correct_batch,
                          &l,
                          .reads = {l.gain, l.loss},
                          .adds = {l.safe},
                          .riding = {field->values},
                          .stored = {stepper->corrections}};
    fc_sweep_axes(stepper->sweeper, true, &pass);
}
