#include "sweep/bundle.h"

#include <string.h>

#include "sweep/move.h"

/* Some processors are very slow to store part of a vector. */
FC_ALWAYS_INLINE void copy_lanes(int lanes, const fc_real *restrict from, fc_real *restrict to)
{
#pragma GCC unroll 5
    for (int count = FC_VECTOR; count > 0; count /= 2)
        if (lanes & count) {
            fc_move(false, 32, count, from, to);
            from += count;
            to += count;
        }
}

/* Gives the node `depth` beyond an end the end's value, or its true one on a periodic line. */
FC_ALWAYS_INLINE void copy_ghost(const fc_bundle_end *end, ptrdiff_t row, int depth,
                                 fc_real *values)
{
    const ptrdiff_t in = end->inward * row, ghost = end->node - depth * in;
    const ptrdiff_t image =
        end->kind == FC_END_PERIODIC ? ghost + end->segments->n * in : end->node;
    copy_lanes(end->lanes, values + image, values + ghost);
}

FC_VECTORIZED void fc_copy_ghosts(const fc_bundle *bundle, fc_real *values)
{
    for (int e = 0; e < bundle->end_count; e++)
        copy_ghost(&bundle->ends[e], bundle->lanes, 1, values);
}

FC_VECTORIZED void fc_set_ghosts(const fc_bundle *bundle, fc_real outside, fc_real *values)
{
    fc_real same[FC_VECTOR];
    for (int lane = 0; lane < FC_VECTOR; lane++)
        same[lane] = outside;
    for (int e = 0; e < bundle->end_count; e++) {
        const fc_bundle_end *end = &bundle->ends[e];
        if (end->kind == FC_END_PERIODIC)
            copy_ghost(end, bundle->lanes, 1, values);
        else
            copy_lanes(end->lanes, same, values + end->node - end->inward * bundle->lanes);
    }
}

/* A blend starts out as the polynomial that it continues, to within 1e-9. At an open end that is a
 * quartic, whose fifth difference is zero. */
FC_VECTORIZED void fc_extend(const fc_bundle *bundle, fc_real *values)
{
    for (int e = 0; e < bundle->end_count; e++)
        for (int depth = 1; depth <= FC_GHOSTS; depth++) {
            const fc_bundle_end *end = &bundle->ends[e];
            if (end->kind != FC_END_OPEN) {
                copy_ghost(end, bundle->lanes, depth, values);
                continue;
            }
            const ptrdiff_t in = end->inward * bundle->lanes;
            fc_real *c = values + end->node - depth * in;
#pragma omp simd
            for (int i = 0; i < end->lanes; i++)
                c[i] = 5 * (c[i + in] - c[i + 4 * in]) + 10 * (c[i + 3 * in] - c[i + 2 * in]) +
                       c[i + 5 * in];
        }
}

void fc_store_bundle(const fc_bundle *bundle, const fc_real *values, bool faces, fc_real *stored)
{
    const ptrdiff_t row = bundle->lanes;
    memcpy(stored, values, (size_t)bundle->size * sizeof *stored);
    for (int lane = 0; lane < row; lane++)
        for (ptrdiff_t i = (bundle->segments[lane].n + faces) * row + lane; i < bundle->size;
             i += row)
            stored[i] = 0;
}
