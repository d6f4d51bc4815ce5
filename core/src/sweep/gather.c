/* Moving a bundle between a field and a buffer. */
#include <string.h>

#include "sweep/bundle.h"
#include "sweep/move.h"
#include "util/quad.h"

/* The three motions share their loops; inlining with a constant `how` makes three copies. */
typedef enum motion { GATHER, STORE, ADD } motion;

FC_ALWAYS_INLINE void move(motion how, const int count, fc_real *restrict in_field,
                           fc_real *restrict in_buffer)
{
    fc_move(how == ADD, count, how == GATHER ? in_field : in_buffer,
            how == GATHER ? in_buffer : in_field);
}

/* Across the first axis, neighbouring lanes are neighbours in the field too. */
FC_ALWAYS_INLINE void move_adjacent(motion how, const int lanes, const fc_segment *lead,
                                    fc_real *field, fc_real *buffer, ptrdiff_t row)
{
    const int32_t *offsets = lead->offsets;
    field += lead->first;
    for (ptrdiff_t j = 0, n = lead->n; j < n; j++) {
        if (lanes == FC_VECTOR) /* for the next bundle */
            FC_PREFETCH(field + offsets[j] + FC_VECTOR);
        move(how, lanes, field + offsets[j], buffer + j * row);
    }
}

/* Along it, they are transposed in squares of four nodes of four lanes. */
typedef fc_real quad FC_VECTOR_OF(FC_QUAD * sizeof(fc_real));

FC_ALWAYS_INLINE void transpose(fc_real *const from[FC_QUAD], fc_real *const to[FC_QUAD], bool adds)
{
    quad square[FC_QUAD];
    for (int k = 0; k < FC_QUAD; k++)
        memcpy(&square[k], from[k], sizeof(quad));
    FC_TRANSPOSE(square);
    for (int k = 0; k < FC_QUAD; k++) {
        quad old;
        if (adds) {
            memcpy(&old, to[k], sizeof old);
            square[k] += old;
        }
        memcpy(to[k], &square[k], sizeof(quad));
    }
}

/* Returns how many nodes of each lane it has moved. */
FC_ALWAYS_INLINE ptrdiff_t move_squares(motion how, const fc_segment segments[FC_QUAD],
                                        fc_real *field, fc_real *buffer, ptrdiff_t row)
{
    ptrdiff_t n = segments->n, j = 0;
    fc_real *first[FC_QUAD];
    for (int k = 0; k < FC_QUAD; k++) {
        n = segments[k].offsets ? 0 : segments[k].n < n ? segments[k].n : n;
        first[k] = field + segments[k].first;
    }
    for (; j + FC_QUAD <= n; j += FC_QUAD, buffer += FC_QUAD * row) {
        fc_real *const lanes[] = {first[0] + j, first[1] + j, first[2] + j, first[3] + j};
        fc_real *const rows[] = {buffer, buffer + row, buffer + 2 * row, buffer + 3 * row};
        transpose(how == GATHER ? lanes : rows, how == GATHER ? rows : lanes, how == ADD);
    }
    return j;
}

FC_ALWAYS_INLINE void move_bundle(motion how, const fc_bundle *bundle, fc_real *field,
                                  fc_real *buffer)
{
    const ptrdiff_t row = bundle->lanes;
    for (int lane = 0, lanes; lane < row; lane += lanes) {
        const fc_segment *segments = bundle->segments + lane;
        lanes = bundle->adjacent[lane];
        if (!segments->offsets) {
            lanes = lane + FC_QUAD <= row ? FC_QUAD : 1;
            const ptrdiff_t done =
                lanes > 1 ? move_squares(how, segments, field, buffer + lane, row) : 0;
            for (int k = 0; k < lanes; k++) {
                const fc_segment segment = segments[k];
                for (ptrdiff_t j = done; j < segment.n; j++)
                    move(how, 1, field + fc_segment_unknown(&segment, (int)j),
                         buffer + j * row + lane + k);
            }
        } else if (lanes == FC_VECTOR) {
            move_adjacent(how, FC_VECTOR, segments, field, buffer, FC_VECTOR);
        } else if (lanes == 8) {
            move_adjacent(how, 8, segments, field, buffer + lane, row);
        } else if (lanes == 4) {
            move_adjacent(how, 4, segments, field, buffer + lane, row);
        } else if (lanes == 2) {
            move_adjacent(how, 2, segments, field, buffer + lane, row);
        } else {
            move_adjacent(how, 1, segments, field, buffer + lane, row);
        }
    }
}

FC_VECTORIZED void fc_gather(const fc_bundle *bundle, const fc_real *field, fc_real *buffer)
{
    move_bundle(GATHER, bundle, (fc_real *)field, buffer);
}

FC_VECTORIZED void fc_scatter(const fc_bundle *bundle, const fc_real *buffer, fc_real *field)
{
    move_bundle(STORE, bundle, field, (fc_real *)buffer);
}

FC_VECTORIZED void fc_scatter_add(const fc_bundle *bundle, const fc_real *buffer, fc_real *field)
{
    move_bundle(ADD, bundle, field, (fc_real *)buffer);
}
