/* A measure's values at every node, at one time. Every rank has them all. */
#ifndef FC_PARTICLES_SNAPSHOT_H
#define FC_PARTICLES_SNAPSHOT_H

#include "particles/measure.h"
#include "particles/pool.h"

typedef struct fc_snapshot {
    fc_arena arena;
    fc_held held;
    double *values; /* each node's together; 0 in a solid */
    int32_t *slots; /* these two are as in slices.h, or NULL */
    void *cells;
    /* From roughness.h, or NULL. With them, a reading judges the last value too. */
    float *thirds;          /* per node and axis: the larger third difference on its two sides */
    float *filaments;       /* per node: the depth of the deepest nearby */
    fc_path_mask *mask;     /* at its time */
    fc_path_mask *end_mask; /* that its paths were last on */
} fc_snapshot;

/* On success the caller owns *snapshot. */
fc_status fc_snapshot_new(const fc_measure *m, fc_path_mask *mask, fc_snapshot **snapshot,
                          fc_error *error);
void fc_snapshot_destroy(void *snapshot);

static inline fc_entry fc_snapshot_entry(fc_snapshot *snapshot)
{
    return (fc_entry){snapshot, &snapshot->held, .destroy = fc_snapshot_destroy};
}

/* One value at the 3 × 3 × 3 nodes round a node, or as many as the grid has axes for, with x
 * fastest. A solid one has the node's own. Returns their number. */
int fc_values_around(const fc_snapshot *snapshot, const fc_measure *m, int32_t node, int v,
                     double around[27]);

/* Interpolates the values at a path's place, on the snapshot's mask. Returns about how wrong the
 * judged ones may be, over their range. */
double fc_snapshot_read(const fc_snapshot *snapshot, const fc_measure *m, const fc_path *path,
                        double *values);

#endif
