/* Moving a batch between a field and a tile. */
#include <string.h>

#include "sweep/batch.h"
#include "util/numeric.h"

typedef enum motion { GATHER, STORE, ADD } motion;

/* The three motions share their loops; inlining with a constant `how` makes three copies. */
FC_ALWAYS_INLINE void move(motion how, fc_real *restrict in_field, fc_real *restrict in_tile)
{
    if (how == GATHER)
        *in_tile = *in_field;
    else
        *in_field = how == ADD ? *in_field + *in_tile : *in_tile;
}

/* A node of both segments of a pair, as one vector. */
FC_ALWAYS_INLINE void move_both(motion how, fc_real *restrict in_field, fc_real *restrict in_tile)
{
    fc_real sum[FC_LANES];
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

FC_ALWAYS_INLINE void move_adjacent(motion how, const fc_segment *lead, fc_real *restrict field,
                                    fc_real *restrict tile, ptrdiff_t pitch)
{
    const int32_t *offsets = lead->offsets;
    field += lead->first;
    for (ptrdiff_t j = 0, n = lead->n; j < n; j++) {
        fc_real *row = field + offsets[j];
        for (int p = 0; p < FC_BATCH_PAIRS; p++)
            move_both(how, row + FC_LANES * p, tile + p * pitch + fc_index(j, 0));
    }
}

FC_ALWAYS_INLINE void move_rows(motion how, fc_real *restrict a, fc_real *restrict b,
                                fc_real *restrict tile, ptrdiff_t n)
{
    for (ptrdiff_t j = 0; j < n; j++) {
        move(how, a + j, tile + fc_index(j, 0));
        move(how, b + j, tile + fc_index(j, 1));
    }
}

FC_ALWAYS_INLINE void move_listed(motion how, const fc_segment segments[FC_LANES],
                                  fc_real *restrict field, fc_real *restrict tile, ptrdiff_t n)
{
    fc_real *a = field + segments[0].first, *b = field + segments[1].first;
    const int32_t *in_a = segments[0].offsets, *in_b = segments[1].offsets;
    if (in_a == in_b && b == a + 1)
        for (ptrdiff_t j = 0; j < n; j++)
            move_both(how, a + in_a[j], tile + fc_index(j, 0));
    else
        for (ptrdiff_t j = 0; j < n; j++) {
            move(how, a + in_a[j], tile + fc_index(j, 0));
            move(how, b + in_b[j], tile + fc_index(j, 1));
        }
}

FC_ALWAYS_INLINE void move_pair(motion how, const fc_pair *pair, fc_real *field, fc_real *tile)
{
    const fc_segment *segments = pair->segment;
    ptrdiff_t shared = segments[0].n < segments[1].n ? segments[0].n : segments[1].n;
    if (!segments[0].offsets && !segments[1].offsets)
        move_rows(how, field + segments[0].first, field + segments[1].first, tile, shared);
    else if (segments[0].offsets && segments[1].offsets)
        move_listed(how, segments, field, tile, shared);
    else
        shared = 0;
    for (int lane = 0; lane < FC_LANES; lane++) {
        const fc_segment segment = segments[lane];
        for (ptrdiff_t j = shared; j < segment.n; j++)
            move(how, field + fc_segment_unknown(&segment, (int)j), tile + fc_index(j, lane));
    }
}

FC_ALWAYS_INLINE void move_batch(motion how, const fc_batch *batch, fc_real *field, fc_real *tile,
                                 ptrdiff_t pitch)
{
    if (batch->adjacent)
        move_adjacent(how, batch->pairs->segment, field, tile, pitch);
    else
        for (int p = 0; p < batch->count; p++)
            move_pair(how, &batch->pairs[p], field, tile + p * pitch);
}

FC_VECTORIZED void fc_gather(const fc_batch *batch, const fc_real *field, fc_real *tile,
                             ptrdiff_t pitch)
{
    move_batch(GATHER, batch, (fc_real *)field, tile, pitch);
}

FC_VECTORIZED void fc_scatter(const fc_batch *batch, const fc_real *tile, ptrdiff_t pitch,
                              fc_real *field)
{
    move_batch(STORE, batch, field, (fc_real *)tile, pitch);
}

FC_VECTORIZED void fc_scatter_add(const fc_batch *batch, const fc_real *tile, ptrdiff_t pitch,
                                  fc_real *field)
{
    move_batch(ADD, batch, field, (fc_real *)tile, pitch);
}
