/* Moving a batch between a field and a tile. */
#include <string.h>

#include "sweep/batch.h"
#include "util/numeric.h"

typedef enum motion { GATHER, STORE, ADD } motion;

/* The three motions share their loops; inlining with a constant `how` makes three copies. */
#define INLINE static inline __attribute__((always_inline))

INLINE void move(motion how, double *restrict in_field, double *restrict in_tile)
{
    if (how == GATHER)
        *in_tile = *in_field;
    else
        *in_field = how == ADD ? *in_field + *in_tile : *in_tile;
}

/* A node of both segments of a pair, as one vector. */
INLINE void move_both(motion how, double *restrict in_field, double *restrict in_tile)
{
    double sum[2];
    if (how == ADD) {
        sum[0] = in_field[0] + in_tile[0];
        sum[1] = in_field[1] + in_tile[1];
    }
    memcpy(how == GATHER ? in_tile : in_field,
           how == GATHER  ? in_field
           : how == STORE ? in_tile
                          : sum,
           sizeof sum);
}

INLINE void move_abreast(motion how, const fc_segment *lead, double *restrict field,
                         double *restrict tile, ptrdiff_t pitch)
{
    const int32_t *offsets = lead->offsets;
    field += lead->first;
    for (ptrdiff_t j = 0, n = lead->n; j < n; j++) {
        double *row = field + offsets[j];
        for (int p = 0; p < FC_BATCH_PAIRS; p++)
            move_both(how, row + 2 * p, tile + p * pitch + 2 * j);
    }
}

INLINE void move_rows(motion how, double *restrict a, double *restrict b, double *restrict tile,
                      ptrdiff_t n)
{
    for (ptrdiff_t j = 0; j < n; j++) {
        move(how, a + j, tile + 2 * j);
        move(how, b + j, tile + 2 * j + 1);
    }
}

INLINE void move_listed(motion how, const fc_segment segments[2], double *restrict field,
                        double *restrict tile, ptrdiff_t n)
{
    double *a = field + segments[0].first, *b = field + segments[1].first;
    const int32_t *in_a = segments[0].offsets, *in_b = segments[1].offsets;
    if (in_a == in_b && b == a + 1)
        for (ptrdiff_t j = 0; j < n; j++)
            move_both(how, a + in_a[j], tile + 2 * j);
    else
        for (ptrdiff_t j = 0; j < n; j++) {
            move(how, a + in_a[j], tile + 2 * j);
            move(how, b + in_b[j], tile + 2 * j + 1);
        }
}

INLINE void move_pair(motion how, const fc_pair *pair, double *field, double *tile)
{
    const fc_segment *segments = pair->segment;
    ptrdiff_t shared = segments[0].n < segments[1].n ? segments[0].n : segments[1].n;
    if (!segments[0].offsets && !segments[1].offsets)
        move_rows(how, field + segments[0].first, field + segments[1].first, tile, shared);
    else if (segments[0].offsets && segments[1].offsets)
        move_listed(how, segments, field, tile, shared);
    else
        shared = 0;
    for (int lane = 0; lane < 2; lane++) {
        const fc_segment segment = segments[lane];
        for (ptrdiff_t j = shared; j < segment.n; j++)
            move(how, field + fc_segment_unknown(&segment, (int)j), tile + 2 * j + lane);
    }
}

INLINE void move_batch(motion how, const fc_batch *batch, double *field, double *tile,
                       ptrdiff_t pitch)
{
    if (batch->abreast)
        move_abreast(how, batch->pairs->segment, field, tile, pitch);
    else
        for (int p = 0; p < batch->count; p++)
            move_pair(how, &batch->pairs[p], field, tile + p * pitch);
}

FC_VECTORIZED void fc_gather(const fc_batch *batch, const double *field, double *tile,
                             ptrdiff_t pitch)
{
    move_batch(GATHER, batch, (double *)field, tile, pitch);
}

FC_VECTORIZED void fc_scatter(const fc_batch *batch, const double *tile, ptrdiff_t pitch,
                              double *field)
{
    move_batch(STORE, batch, field, (double *)tile, pitch);
}

FC_VECTORIZED void fc_scatter_add(const fc_batch *batch, const double *tile, ptrdiff_t pitch,
                                  double *field)
{
    move_batch(ADD, batch, field, (double *)tile, pitch);
}
