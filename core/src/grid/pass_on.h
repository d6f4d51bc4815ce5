/* The input's own arrays, on the grid of the output. */
#ifndef FC_GRID_PASS_ON_H
#define FC_GRID_PASS_ON_H

#include "grid/dataset.h"

/* The part of a grid of `nodes`, refined by `factor`, that a located dataset covers. */
fc_piece fc_refined_piece(const fc_dataset *dataset, int factor, const int nodes[3]);

/* Gives the writer the dataset's arrays on that piece. Those at nodes are interpolated linearly,
 * and those on cells are repeated. */
fc_status fc_pass_on(const fc_dataset *dataset, int factor, const fc_piece *piece,
                     const fc_writer *writer, fc_error *error);

#endif
