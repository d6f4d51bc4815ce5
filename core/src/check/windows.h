/* Sums over overlapping boxes of nodes, for finding the worst region. The grid is cut into blocks,
 * and a window is two blocks along each axis. */
#ifndef FC_CHECK_WINDOWS_H
#define FC_CHECK_WINDOWS_H

#include "pathlines/grid.h"

enum { FC_WINDOW_SUMS = 7 };

typedef struct fc_window {
    double sums[FC_WINDOW_SUMS];
    double weight, moment[3]; /* for the centre of what is sought */
} fc_window;

typedef struct fc_windows {
    const fc_path_grid *grid; /* borrowed */
    int side;                 /* of a block, in nodes */
    int blocks[3];
    fc_window *of_block;
    size_t count; /* of blocks, each of which has a window */
} fc_windows;

/* They live in `arena`. */
fc_status fc_windows_init(fc_windows *windows, const fc_path_grid *grid, int side, fc_arena *arena,
                          fc_error *error);

void fc_windows_reset(const fc_windows *windows);

/* Adds to the sums at a node. Its weight is the size of the first value. */
void fc_windows_add(const fc_windows *windows, const int32_t at[3],
                    const double values[FC_WINDOW_SUMS]);

/* Adds up all ranks' sums. Collective. */
void fc_windows_reduce(const fc_windows *windows);

fc_window fc_window_at(const fc_windows *windows, size_t index);

/* In the input's coordinates. */
void fc_window_centre(const fc_windows *windows, const fc_window *window, double place[3]);

#endif
