/* A measure's values at every node, at one time. Every rank has them all. */
#ifndef FC_PARTICLES_SNAPSHOT_H
#define FC_PARTICLES_SNAPSHOT_H

#include "particles/measure.h"
#include "particles/pool.h"

typedef struct fc_snapshot {
    fc_arena arena;
    fc_held held;
    double *values; /* each node's together; 0 in a solid */
    int32_t *slots; /* these two are as in parts.h, or NULL */
    void *cells;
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

/* Interpolates the values at a path's place, on the snapshot's mask. For how long it lasts,
 * it gives the longest of the nodes round it. Returns about how wrong the
 * judged ones may be, over their range. */
double fc_snapshot_read(const fc_snapshot *snapshot, const fc_measure *m, const fc_path *path,
                        double *values);

#endif
