/* One measure through time: its snapshots, and the one that is asked for. */
#ifndef FC_PARTICLES_HISTORY_H
#define FC_PARTICLES_HISTORY_H

#include "particles/estimate.h"

/* Starts as {0}. The pool has its snapshots, and is cleared before it is. */
typedef struct fc_history {
    fc_arena arena;
    fc_measure measure;
    fc_pool *pool;   /* borrowed */
    fc_entry *marks; /* at each multiple of the spacing; the first is for a time between */
    fc_kept kept;
    fc_plan asked;
    fc_estimate estimate;
} fc_history;

fc_status fc_history_init(fc_history *h, fc_measure measure, fc_pool *pool, fc_error *error);
void fc_history_clear(fc_history *h);

void fc_history_aim(fc_history *h, double time);

/* Call in each of the pool's turns. Sets *result to that of the time that is asked for. While there
 * is work to do, that is NULL, and the estimate says which frames it needs. Kept paths may take
 * `kept_budget` bytes. Collective. */
fc_status fc_history_use(fc_history *h, double kept_budget, const fc_snapshot **result,
                         fc_error *error);

/* While there is work to do. */
fc_status fc_history_advance(fc_history *h, fc_path_frames frames, double *steps, fc_error *error);
double fc_history_progress(const fc_history *h);

#endif
