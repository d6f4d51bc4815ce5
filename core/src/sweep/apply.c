/* An FC operator on a bundle: by its matrix, or by a transform of each pair of lanes. */
#include "sweep/sweep.h"

/* Of one or two lanes, from the bundle's buffer to the pair's and back. */
FC_ALWAYS_INLINE void pack(const int lanes, const fc_real *restrict values, ptrdiff_t row,
                           ptrdiff_t nodes, double *restrict pair)
{
    for (ptrdiff_t j = 0; j < nodes; j++)
        for (int lane = 0; lane < lanes; lane++)
            pair[fc_index(j, lane)] = values[j * row + lane];
}

FC_ALWAYS_INLINE void unpack(const int lanes, const double *restrict pair, ptrdiff_t row,
                             ptrdiff_t nodes, fc_real *restrict values)
{
    for (ptrdiff_t j = 0; j < nodes; j++)
        for (int lane = 0; lane < lanes; lane++)
            values[j * row + lane] = (fc_real)pair[fc_index(j, lane)];
}

/* A later lane is never the shorter. */
FC_ALWAYS_INLINE void transform(const int lanes, const fc_line *line, int lane, fc_operator which,
                                const fc_real *values, fc_real *out)
{
    const fc_bundle *bundle = line->bundle;
    const fc_workspace *w = line->workspace;
    fc_pair pair = {.transform = bundle->transform};
    for (int k = 0; k < lanes; k++)
        pair.segment[k] = bundle->segments[lane + k];
    const int n = pair.segment[lanes - 1].n;
    pack(lanes, values + lane, bundle->lanes, n, w->pair);
    fc_gram_apply(&pair, which, w->pair, w->spectrum, w->result);
    unpack(lanes, w->result, bundle->lanes, n + fc_gives_faces(which), out + lane);
}

FC_VECTORIZED void fc_apply(const fc_line *line, fc_operator which, const fc_real *values,
                            fc_real *out)
{
    const fc_bundle *bundle = line->bundle;
    if (bundle->matrices && which != FC_FILTER) {
        fc_multiply(bundle, which, values, line->workspace->rows, out);
        return;
    }
    int lane = 0;
    for (; lane + FC_PAIR <= bundle->lanes; lane += FC_PAIR)
        transform(FC_PAIR, line, lane, which, values, out);
    if (lane < bundle->lanes)
        transform(1, line, lane, which, values, out);
}
