#include "fourier/fc_gram.h"

#include "fourier/blend_table.h"
#include "fourier/dense.h"
#include "util/numeric.h"

/* Writes the blend beyond an end, where values[0] is the end and `inward` leads away from it. Only
 * an open end is fitted: at a wall, rough data would be amplified thousands of times. */
static inline void blend(const double *values, ptrdiff_t inward, fc_end end, double *restrict out)
{
    const double v0 = values[0];
    if (end != FC_END_OPEN) {
        for (int j = 0; j < FC_BLEND; j++)
            out[j] = fc_blend_table[0][j] * v0;
        return;
    }
    const double v1 = values[inward], v2 = values[2 * inward];
    const double v3 = values[3 * inward], v4 = values[4 * inward];
    const double a0 = v0 - v1, a1 = v1 - v2, a2 = v2 - v3, a3 = v3 - v4;
    const double b0 = a0 - a1, b1 = a1 - a2, b2 = a2 - a3;
    const double c0 = b0 - b1, d0 = c0 - (b1 - b2);
    for (int j = 0; j < FC_BLEND; j++)
        out[j] = fc_blend_table[0][j] * v0 + fc_blend_table[1][j] * a0 + fc_blend_table[2][j] * b0 +
                 fc_blend_table[3][j] * c0 + fc_blend_table[4][j] * d0;
}

/* Beyond the axis of symmetry the true values are known. The blend of a constant fades them out. */
static void reflect(const fc_segment *segment, int side, double parity, const double *values,
                    double *out)
{
    for (int j = 0; segment->mirror[side] && j < FC_BLEND; j++) {
        const int image = j + (segment->mirror[side] == FC_MIRROR_ON_NODE);
        const int depth = image < segment->n ? image : segment->n - 1;
        out[j] =
            parity * fc_blend_table[0][j] * values[2 * (side ? segment->n - 1 - depth : depth)];
    }
}

/* Appends the Fourier continuation to the nodes' values. `parity` is theirs about the axis. */
FC_VECTORIZED static void continue_pair(const fc_pair *pair, double parity, double *values)
{
    const ptrdiff_t length = pair->transform->length, period = pair->transform->period;
    if (pair->segment[0].end[0] == FC_END_LOOP) {
        for (int j = 0; pair->segment[1].n == 0 && j < period; j++)
            values[2 * j + 1] = 0;
        memset(values + 2 * period, 0, (size_t)(2 * (length - period)) * sizeof *values);
        return;
    }
    const ptrdiff_t n[2] = {pair->segment[0].n, pair->segment[1].n},
                    longer = n[0] > n[1] ? n[0] : n[1];
    _Alignas(64) double before[2][32], after[2][32];
    for (int lane = 0; lane < 2; lane++) {
        static const double nothing = 0;
        const fc_segment *segment = &pair->segment[lane];
        blend(n[lane] ? values + lane : &nothing, 2, segment->end[0], before[lane]);
        blend(n[lane] ? values + 2 * (n[lane] - 1) + lane : &nothing, -2, segment->end[1],
              after[lane]);
        if (segment->mirror[0] || segment->mirror[1]) {
            reflect(segment, 0, parity, values + lane, before[lane]);
            reflect(segment, 1, parity, values + lane, after[lane]);
        }
        for (ptrdiff_t j = n[lane]; j < longer; j++)
            values[2 * j + lane] = 0;
    }
    double *tail = values + 2 * (length - FC_BLEND);
    memset(values + 2 * longer, 0, (size_t)(2 * (length - longer - FC_BLEND)) * sizeof *values);
    for (ptrdiff_t j = 0; j < FC_BLEND; j++) {
        tail[2 * j] = before[0][FC_BLEND - 1 - j];
        tail[2 * j + 1] = before[1][FC_BLEND - 1 - j];
    }
    if (n[0] == n[1])
        for (ptrdiff_t j = 0; j < FC_BLEND; j++) {
            values[2 * (longer + j)] += after[0][j];
            values[2 * (longer + j) + 1] += after[1][j];
        }
    else
        for (int lane = 0; lane < 2; lane++)
            for (ptrdiff_t j = 0; j < FC_BLEND; j++)
                values[2 * (n[lane] + j) + lane] += after[lane][j];
}

/* The blend starts out as the polynomial that it continues, to within 1e-9. */
static void extend_end(double *end, ptrdiff_t outward, bool fitted)
{
    for (int g = 1; g <= FC_GHOSTS; g++) {
        const double *v = end + (g - 1) * outward;
        end[g * outward] = fitted ? 5 * (v[0] - v[-3 * outward]) +
                                        10 * (v[-2 * outward] - v[-outward]) + v[-4 * outward]
                                  : *end;
    }
}

void fc_extend(const fc_pair *pair, double *values)
{
    for (int lane = 0; lane < 2 && pair->segment[lane].n > 0; lane++) {
        const fc_segment *segment = &pair->segment[lane];
        double *first = values + lane, *last = first + 2 * (segment->n - 1);
        if (segment->end[0] == FC_END_LOOP) {
            for (ptrdiff_t g = 2; g <= 2 * FC_GHOSTS; g += 2) {
                first[-g] = last[2 - g];
                last[g] = first[g - 2];
            }
            continue;
        }
        extend_end(first, -2, segment->end[0] == FC_END_OPEN);
        extend_end(last, 2, segment->end[1] == FC_END_OPEN);
    }
}

void fc_copy_ghosts(const fc_pair *pair, double *values)
{
    for (int lane = 0; lane < 2 && pair->segment[lane].n > 0; lane++) {
        double *first = values + lane, *last = first + 2 * (pair->segment[lane].n - 1);
        const bool loop = pair->segment[lane].end[0] == FC_END_LOOP;
        first[-2] = loop ? *last : *first;
        last[2] = loop ? *first : *last;
    }
}

void fc_store_pair(const fc_pair *pair, const double *values, int extra, double *stored)
{
    memcpy(stored, values, (size_t)pair->size * sizeof *stored);
    for (int lane = 0; lane < 2; lane++)
        for (ptrdiff_t i = 2 * (pair->segment[lane].n + extra) + lane; i < pair->size; i += 2)
            stored[i] = 0;
}

static double outer_face(fc_end end, fc_operator which, double continued, double at_end)
{
    if (end == FC_END_WALL)
        return 0;
    if (end == FC_END_SHORT)
        return which == FC_FACES ? at_end : 0;
    return continued;
}

void fc_apply(const fc_pair *pair, fc_operator which, double *values, const fc_workspace *work,
              double *out)
{
    if (!pair->transform) {
        fc_prefetch_burst(work->prefetch);
        fc_dense_apply(pair, which, values, out);
        return;
    }
    /* Only fluxes are put on faces, and they change sign across the axis. */
    continue_pair(pair, which == FC_FACES ? -1 : 1, values);
    fc_convolve(pair->transform, which, values, work, out);
    if (which != FC_FACES && which != FC_DAMPING)
        return;
    for (int lane = 0; lane < 2 && pair->segment[lane].n > 0; lane++) {
        const uint8_t *end = pair->segment[lane].end;
        const int last = 2 * pair->segment[lane].n + lane;
        out[lane] = outer_face(end[0], which, out[lane], values[lane]);
        out[last] = end[1] == FC_END_LOOP ? out[lane]
                                          : outer_face(end[1], which, out[last], values[last - 2]);
    }
}
