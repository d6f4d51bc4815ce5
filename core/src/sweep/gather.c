/* Moving a bundle between a field and a buffer. */
#include <string.h>

#include "sweep/bundle.h"
#include "sweep/move.h"
#include "util/shuffle.h"

/* The three motions share their loops; inlining with a constant `how` makes three copies. */
typedef enum motion { GATHER, STORE, ADD } motion;

FC_ALWAYS_INLINE void move(motion how, const int bytes, const int count, fc_real *restrict in_field,
                           fc_real *restrict in_buffer)
{
    fc_move(how == ADD, bytes, count, how == GATHER ? in_field : in_buffer,
            how == GATHER ? in_buffer : in_field);
}

/* Across the first axis, neighbouring lanes are neighbours in the field too. */
FC_ALWAYS_INLINE void move_adjacent(motion how, const int bytes, const int lanes,
                                    const fc_segment *lead, fc_real *field, fc_real *buffer,
                                    ptrdiff_t row)
{
    const int32_t *offsets = lead->offsets;
    field += lead->first;
    for (ptrdiff_t j = 0, n = lead->n; j < n; j++) {
        if (lanes == FC_VECTOR) /* for the next bundle */
            FC_PREFETCH(field + offsets[j] + 2 * FC_VECTOR - 1);
        move(how, bytes, lanes, field + offsets[j], buffer + j * row);
    }
}

/* Along it, they are transposed. A node that two squares share has `nothing` added by the second.
 */
static const fc_real nothing[16];

#define SIDE 16
#define MOVE_SQUARE move_square_16
#define MOVE_SQUARES move_squares_16
#include "sweep/gather_squares.h"
#define SIDE 8
#define MOVE_SQUARE move_square_8
#define MOVE_SQUARES move_squares_8
#include "sweep/gather_squares.h"
#define SIDE 4
#define MOVE_SQUARE move_square_4
#define MOVE_SQUARES move_squares_4
#include "sweep/gather_squares.h"

/* Moves as many of the `count` lanes as the largest square has, and returns how many. A later lane
 * is never the shorter. */
FC_ALWAYS_INLINE int move_transposed(motion how, const int width, const fc_segment *segments,
                                     int count, fc_real *field, fc_real *buffer, ptrdiff_t row)
{
    const int n = segments->n, most = n < count ? n : count;
    int lanes = 1;
    if (width >= 16 && most >= 16) {
        move_squares_16(how, segments, n, field, buffer, row);
        lanes = 16;
    } else if (width >= 8 && most >= 8) {
        move_squares_8(how, segments, n, field, buffer, row);
        lanes = 8;
    } else if (most >= 4) {
        move_squares_4(how, segments, n, field, buffer, row);
        lanes = 4;
    }
    const ptrdiff_t done = lanes > 1 ? n : 0;
    for (int k = 0; done < segments[lanes - 1].n && k < lanes; k++)
        for (ptrdiff_t j = done, first = segments[k].first; j < segments[k].n; j++)
            move(how, 16, 1, field + first + j, buffer + j * row + k);
    return lanes;
}

FC_ALWAYS_INLINE void move_lanes(motion how, const int bytes, const fc_bundle *bundle,
                                 fc_real *field, fc_real *buffer)
{
    const ptrdiff_t row = bundle->lanes;
    for (int lane = 0, lanes; lane < row; lane += lanes) {
        const fc_segment *segments = bundle->segments + lane;
        lanes = bundle->adjacent[lane];
        if (!segments->offsets)
            lanes = move_transposed(how, bytes / (int)sizeof(fc_real), segments, lanes, field,
                                    buffer + lane, row);
        else if (lanes == FC_VECTOR)
            move_adjacent(how, bytes, FC_VECTOR, segments, field, buffer, FC_VECTOR);
        else if (lanes == 8)
            move_adjacent(how, bytes, 8, segments, field, buffer + lane, row);
        else if (lanes == 4)
            move_adjacent(how, bytes, 4, segments, field, buffer + lane, row);
        else if (lanes == 2)
            move_adjacent(how, bytes, 2, segments, field, buffer + lane, row);
        else
            move_adjacent(how, bytes, 1, segments, field, buffer + lane, row);
    }
}

FC_ALWAYS_INLINE void move_bundle(motion how, const fc_bundle *bundle, fc_real *field,
                                  fc_real *buffer)
{
    const int bytes = FC_VECTOR_BYTES;
    if (bytes == 64)
        move_lanes(how, 64, bundle, field, buffer);
    else if (bytes == 32)
        move_lanes(how, 32, bundle, field, buffer);
    else
        move_lanes(how, 16, bundle, field, buffer);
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
