/* FC(Gram) with blend-to-zero, after section 2.2.1 of "the paper": Amlani, Wei and Pahlevan 2023,
 * doi:10.1016/j.jcp.2023.112472. An operator along a segment of n values takes three steps:
 *
 *   1. Continue. The polynomial through the 5 values at each end is blended to zero over 25 more
 *      nodes. The values, the two blends and any zeros between them make one period of a smooth
 *      function (the paper's equation 9).
 *   2. Multiply each of that function's Fourier modes by the operator's factor (equation 5).
 *   3. Keep the part on the segment.
 *
 * Lengths are in cells, and the wavenumber k is in radians per cell, from -π to π. */
#include "fourier/fc_gram.h"

#include <string.h>

#include "fourier/blend_table.h"
#include "util/numeric.h"

/* 1. The continuation */

/* The blend beyond the end at values[end]. The table has the blends of Newton's polynomials, whose
 * coefficients are the differences at the end; they give the same operator as Gram's basis. Only an
 * open end gets all five. At a wall the data is rough, which the quartic would amplify thousands of
 * times, so the end value is continued as a constant. */
static inline void blend(const double *values, ptrdiff_t end, int inward, fc_end kind,
                         double *restrict out)
{
    const double v0 = values[end];
    if (kind != FC_END_OPEN) {
        for (int j = 0; j < FC_BLEND; j++)
            out[j] = fc_blend_table[0][j] * v0;
        return;
    }
    const double v1 = values[end + fc_index(inward, 0)], v2 = values[end + fc_index(2 * inward, 0)];
    const double v3 = values[end + fc_index(3 * inward, 0)],
                 v4 = values[end + fc_index(4 * inward, 0)];
    const double first[] = {v0 - v1, v1 - v2, v2 - v3, v3 - v4};
    const double second[] = {first[0] - first[1], first[1] - first[2], first[2] - first[3]};
    const double third[] = {second[0] - second[1], second[1] - second[2]};
    const double fourth = third[0] - third[1];
    for (int j = 0; j < FC_BLEND; j++)
        out[j] = fc_blend_table[0][j] * v0 + fc_blend_table[1][j] * first[0] +
                 fc_blend_table[2][j] * second[0] + fc_blend_table[3][j] * third[0] +
                 fc_blend_table[4][j] * fourth;
}

/* Beyond an axis of symmetry the true values are known: they are the mirror image, times the
 * parity. The blend of a constant fades them out. */
static void reflect(const fc_segment *segment, int side, double parity, const double *values,
                    int lane, double *out)
{
    for (int j = 0; segment->mirror[side] && j < FC_BLEND; j++) {
        const int image = j + (segment->mirror[side] == FC_MIRROR_ON_NODE);
        const int depth = image < segment->n ? image : segment->n - 1;
        out[j] = parity * fc_blend_table[0][j] *
                 values[fc_index(side ? segment->n - 1 - depth : depth, lane)];
    }
}

static void clear_nodes(double *values, ptrdiff_t first, ptrdiff_t beyond)
{
    memset(values + fc_index(first, 0), 0, (size_t)fc_index(beyond - first, 0) * sizeof *values);
}

/* Makes one period: | the n values | the blend after them, zeros, the blend before them |.
 * Where the period is short the two blends overlap, and add. A periodic line needs none. */
FC_VECTORIZED static void continue_pair(const fc_pair *pair, double parity, double *values)
{
    const ptrdiff_t length = pair->transform->length;
    const ptrdiff_t n[] = {pair->segment[0].n, pair->segment[1].n};
    const ptrdiff_t longer = n[0] > n[1] ? n[0] : n[1];
    for (int lane = 0; lane < FC_PAIR; lane++)
        for (ptrdiff_t j = n[lane]; j < longer; j++)
            values[fc_index(j, lane)] = 0;
    if (pair->segment[0].end[0] == FC_END_PERIODIC) {
        clear_nodes(values, longer, length);
        return;
    }

    _Alignas(64) double before[FC_PAIR][32], after[FC_PAIR][32];
    for (int lane = 0; lane < FC_PAIR; lane++) {
        const fc_segment *segment = &pair->segment[lane];
        blend(values, fc_index(0, lane), 1, segment->end[0], before[lane]);
        blend(values, fc_index(n[lane] ? n[lane] - 1 : 0, lane), -1, segment->end[1], after[lane]);
        if (segment->mirror[0] || segment->mirror[1]) {
            reflect(segment, 0, parity, values, lane, before[lane]);
            reflect(segment, 1, parity, values, lane, after[lane]);
        }
    }
    clear_nodes(values, longer, length - FC_BLEND);
    double *tail = values + fc_index(length - FC_BLEND, 0);
    for (ptrdiff_t j = 0; j < FC_BLEND; j++)
        for (int lane = 0; lane < FC_PAIR; lane++)
            tail[fc_index(j, lane)] = before[lane][FC_BLEND - 1 - j];
    if (n[0] == n[1]) /* the same as below, in whole vectors */
        for (ptrdiff_t j = 0; j < FC_BLEND; j++)
            for (int lane = 0; lane < FC_PAIR; lane++)
                values[fc_index(longer + j, lane)] += after[lane][j];
    else
        for (int lane = 0; lane < FC_PAIR; lane++)
            for (ptrdiff_t j = 0; j < FC_BLEND; j++)
                values[fc_index(n[lane] + j, lane)] += after[lane][j];
}

/* 2. The operators in Fourier space */

/* The derivative's factor ik jumps from π to -π at the shortest wave. So its kernel only falls as
 * one over the distance, and the unresolved layer at a wall would ring right across a vessel. On a
 * segment that ends at a wall, that jump is therefore smoothed over w radians, which multiplies
 * the kernel by exp(-(w x / 2)²). */

/* w times the segment's length. The kernel is then down to 2e-6 after a fifth of the segment. Half
 * of it adds a quarter to the error of the age in a tilted channel, and double starts to blunt
 * narrow peaks. */
static const double smoothing_times_length = 36;
/* The largest w, for short segments. It slows a wave of 4 cells by 1%, and one of 6 by 0.07%. Half
 * of it doubles the error in a narrow channel, and double is unstable. */
static const double most_smoothing = 0.8;
/* The damping reaches this many radians below the shortest wave, or w if that is more. It leaves a
 * wave of 4 cells alone, to 1e-7. Half of it doubles the error in a wide channel, and double makes
 * a narrow Gaussian's 27 times larger. */
static const double damping_width = 0.4;
/* 2p in the paper's filter, equation 20. */
static const int filter_order = 16;

void fc_gram_multiplier(const fc_transform *transform, fc_operator which, int mode,
                        double factor[2])
{
    const int period = transform->period;
    const double k = 2 * FC_PI * (2 * mode > period ? mode - period : mode) / period;
    /* Two real lines share the transform, so every factor must be real at the Nyquist mode. */
    const bool nyquist = 2 * mode == period;
    const double w =
        transform->walled
            ? fc_min(most_smoothing, smoothing_times_length / (transform->length - FC_BLEND))
            : 0;
    /* δ multiplies by e^(ik) - 1. This is its inverse, -(1 + i cot(k/2)) / 2. */
    const double sum[] = {-0.5, nyquist || mode == 0 ? 0 : -0.5 / tan(k / 2)};
    const double slope = nyquist ? 0 : k;

    if (which == FC_SLOPE) { /* ik */
        factor[0] = 0;
        factor[1] = slope;
    } else if (which == FC_FACES) { /* ik / δ, which keeps the mean */
        const double smoothed =
            w > 0 ? k - FC_PI * (erfc((FC_PI - k) / w) - erfc((FC_PI + k) / w)) : slope;
        factor[0] = mode ? -smoothed * sum[1] : 1;
        factor[1] = mode ? smoothed * sum[0] : 0;
    } else if (which == FC_DAMPING) { /* a bump of height 1 at the shortest wave, over δ */
        const double bump =
            pow(sin(k / 2), 2) * exp(-pow((FC_PI - fabs(k)) / fc_max(w, damping_width), 2));
        factor[0] = bump * sum[0];
        factor[1] = bump * sum[1];
    } else { /* exp(-α (k / π)^2p) */
        factor[0] = exp(-transform->filter_strength * pow(k / FC_PI, filter_order));
        factor[1] = 0;
    }
}

/* 3. Back on the segment */

/* Nothing crosses a wall. An open end that is too short to fit lets out its own node's flux. */
static void close_ends(const fc_pair *pair, fc_operator which, const double *values, double *out)
{
    for (int lane = 0; lane < FC_PAIR && pair->segment[lane].n > 0; lane++)
        for (int side = 0; side < 2; side++) {
            const fc_segment *segment = &pair->segment[lane];
            const fc_end kind = segment->end[side];
            const ptrdiff_t node = fc_index(side * (segment->n - 1), lane);
            double *face = out + fc_index(side * segment->n, lane);
            if (kind == FC_END_WALL)
                *face = 0;
            else if (kind == FC_END_SHORT)
                *face = which == FC_FACES ? values[node] : 0;
            else if (kind == FC_END_PERIODIC)
                *face = out[lane];
        }
}

void fc_gram_apply(const fc_pair *pair, fc_operator which, double *values, double *spectrum,
                   double *out)
{
    /* Only fluxes are put on faces, and they change sign across an axis of symmetry. */
    continue_pair(pair, which == FC_FACES ? -1 : 1, values);
    fc_convolve(pair->transform, which, values, spectrum, out);
    if (fc_gives_faces(which))
        close_ends(pair, which, values, out);
}
