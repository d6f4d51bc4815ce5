/* Taking a path from each node through a window of time: that of the FTLE, or for the origin all
 * that has passed. A long one is mostly crossed by flow maps over blocks of frames, which the
 * windows of many times share (Brunton and Rowley 2010, Chaos 20, 017503). Those stay smooth where
 * a snapshot of the whole way would not. All functions that give a status are collective. */
#ifndef FC_PARTICLES_CROSSING_H
#define FC_PARTICLES_CROSSING_H

#include "particles/estimate.h"
#include "particles/ftle.h"

/* Starts as {0}. The pool has its maps, and is cleared before it is. */
typedef struct fc_crossing {
    fc_arena arena, work; /* the second for one time */
    fc_measure measure;
    fc_pool *pool; /* borrowed */
    fc_entry *maps;
    bool origins;
    /* Per point: the FTLE per unit of input time, or how far the origin is along 3 axes, in cells.
     */
    double *values;

    double time, length;
    bool begun, done;
    fc_start_nodes nodes;
    fc_path_set set;
    fc_ftle ftle;
    int stage; /* from 1 */

    long long longest; /* of a block, in frames; 0 if no maps are used */
    long long next;    /* the number in time of the next frame at which a block may start */
    long long block;   /* the length of the one that starts there, once the paths have reached it */
    bool mapped;       /* they have been taken across that, but for those that are traced */
    double budget;     /* the frames that those may still cross, together */
    fc_estimate estimate;
} fc_crossing;

fc_status fc_crossing_init(fc_crossing *s, const fc_beginning *beginning, bool origins,
                           fc_pool *pool, fc_error *error);
void fc_crossing_clear(fc_crossing *s);

void fc_crossing_aim(fc_crossing *s, double time);

/* Until it is done, call these two in each of the pool's turns. */
fc_status fc_crossing_needs(fc_crossing *s, fc_frames_needed *needed, fc_error *error);
fc_status fc_crossing_advance(fc_crossing *s, fc_path_frames frames, double *steps,
                              fc_error *error);
double fc_crossing_progress(const fc_crossing *s);

#endif
