/* A snapshot is interpolated by the next, which would blur a jump by half a cell each time. So each
 * cell that has had many paths is cut into thin slices along its contours, and the snapshot keeps
 * the mean of the paths from each. A flow draws its fields out into sheets, so a few paths then
 * place a jump to a small part of a cell. */
#ifndef FC_PARTICLES_SLICES_H
#define FC_PARTICLES_SLICES_H

#include "particles/snapshot.h"
#include "util/list.h"

/* A cell may have up to this many paths before it is cut. */
enum { FC_MOST_SLICES = 24 };

/* This rank's cells. Starts as {0}, with the number of slices in each. */
typedef struct fc_slicing {
    int slices;
    int32_t *slots; /* per node of the grid: 1 more than its item, or 0 */
    fc_list cells;
    size_t cut; /* the first so many have been */
} fc_slicing;

/* Makes room for a node's cell. The slots live in `arena`. */
fc_status fc_slices_open(fc_slicing *s, const fc_measure *m, int32_t node, fc_arena *arena,
                         fc_error *error);

/* Adds the values of a path from this offset in an open cell. */
void fc_slices_add(const fc_slicing *s, const fc_measure *m, int32_t node, const double offset[3],
                   const double *values);

/* Cuts the cells that are still whole, along the contours of the snapshot's values. */
void fc_slices_cut(fc_slicing *s, const fc_measure *m, const fc_snapshot *snapshot);

/* Gives the snapshot the cut cells of all ranks. Collective. */
fc_status fc_slices_store(const fc_slicing *s, const fc_measure *m, fc_snapshot *snapshot,
                          fc_error *error);

/* Moves interpolated values by `weight` towards those at the very place of a path, and returns
 * whether those are known. With `edges_only`, it passes over a filament, which single paths from
 * the nodes would mostly miss. */
bool fc_slices_read(const fc_snapshot *snapshot, const fc_measure *m, const fc_path *path,
                    double weight, bool edges_only, double *values);

#endif
