/* The input's own arrays, on the grid of the output. */
#ifndef FC_GRID_PASS_ON_H
#define FC_GRID_PASS_ON_H

#include "grid/dataset.h"
#include "grid/lattice.h"

/* The part of a grid of `nodes`, refined by `factor`, that a located dataset covers. */
fc_piece fc_refined_piece(const fc_dataset *dataset, int factor, const int nodes[3]);

/* Whether an array has just one value besides 0 and NaN, as a mask does. Collective, with NULL on a
 * rank that lacks it. */
bool fc_has_one_mark(const fc_named_array *array, fc_comm *comm);

typedef struct fc_passing {
    const fc_dataset *dataset;
    const fc_lattice *lattice; /* of the output, as is the piece */
    fc_piece piece;
    int factor;
    const char *masks[3]; /* arrays that are known to be masks; any may be NULL */
} fc_passing;

/* Gives the writer the dataset's arrays on the piece. Those on cells are repeated, and those at
 * nodes are interpolated linearly. But a mask keeps its values and its outline, and so does any
 * array that has just one value besides 0. Collective. */
fc_status fc_pass_on(const fc_passing *passing, const fc_writer *writer, fc_error *error);

#endif
