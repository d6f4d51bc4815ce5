/* The fluid that an injector dyes: that in its ball which is joined, within the ball, to the fluid
 * node nearest its centre. Each node stands for its cell, and cells are joined across faces, so a
 * diagonal wall separates them as any other does. */
#ifndef FC_PROBLEM_JOINED_H
#define FC_PROBLEM_JOINED_H

#include <stdint.h>

#include "grid/lattice.h"

/* A box round the ball, the same on every rank. All indices are those of the whole lattice. */
typedef struct fc_joined_fluid {
    int low[3], n[3];
    int period[3]; /* or 0 */
    uint8_t *cells;
} fc_joined_fluid;

/* Whether a point that this rank owns is fluid. */
typedef bool fc_fluid_test(const void *context, size_t point);

/* `centre` and `radius` are in cells. *joined lives in `arena`. Collective. */
fc_status fc_find_joined_fluid(const fc_lattice *lattice, const double centre[3],
                               const double radius[3], fc_fluid_test *is_fluid, const void *context,
                               fc_arena *arena, fc_joined_fluid *joined, fc_error *error);

/* Whether part of a node's cell is such fluid. */
bool fc_is_joined(const fc_joined_fluid *joined, const int at[3]);

static inline size_t fc_joined_box_count(const fc_joined_fluid *joined)
{
    return (size_t)joined->n[0] * (size_t)joined->n[1] * (size_t)joined->n[2];
}

/* The indices of each of the box's cells. */
void fc_joined_box_indices(const fc_joined_fluid *joined, size_t cell, int at[3]);

#endif
