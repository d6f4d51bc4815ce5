/* A snapshot is interpolated by the next, which would blur a jump by half a cell each time. So in
 * cells that have had many paths, it also keeps the mean of those from each part of the cell. */
#ifndef FC_PARTICLES_PARTS_H
#define FC_PARTICLES_PARTS_H

#include "particles/snapshot.h"
#include "util/list.h"

/* This rank's sums. Starts as {0}. */
typedef struct fc_part_sums {
    int32_t *slots; /* per node of the grid: 1 more than its item, or 0 */
    fc_list cells;
} fc_part_sums;

/* Makes room for a node's cell. The slots live in `arena`. */
fc_status fc_parts_open(fc_part_sums *sums, const fc_measure *m, int32_t node, fc_arena *arena,
                        fc_error *error);

/* Adds the values of a path from this offset in an open cell. */
void fc_parts_add(const fc_part_sums *sums, const fc_measure *m, int32_t node,
                  const double offset[3], const double *values);

/* Gives the snapshot the means of all ranks. Collective. */
fc_status fc_parts_store(const fc_part_sums *sums, const fc_measure *m, fc_snapshot *snapshot,
                         fc_error *error);

/* Moves interpolated values by `weight` towards those of the part that a path is in, if there are
 * any. */
void fc_parts_read(const fc_snapshot *snapshot, const fc_measure *m, const fc_path *path,
                   double weight, double *values);

#endif
