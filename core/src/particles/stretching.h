/* Taking a path from each node through the FTLE's window. A long one is mostly crossed by flow maps
 * over blocks of frames, which the windows of many times share (Brunton and Rowley 2010, Chaos 20,
 * 017503). All functions that give a status are collective. */
#ifndef FC_PARTICLES_STRETCHING_H
#define FC_PARTICLES_STRETCHING_H

#include "particles/estimate.h"
#include "particles/ftle.h"

/* Starts as {0}. The pool has its maps, and is cleared before it is. */
typedef struct fc_stretching {
    fc_arena arena, work; /* the second for one time */
    fc_measure measure;
    fc_pool *pool; /* borrowed */
    fc_entry *maps;
    double *values; /* per point, per unit of input time */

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
    fc_estimate estimate;
} fc_stretching;

fc_status fc_stretching_init(fc_stretching *s, const fc_beginning *beginning, fc_pool *pool,
                             fc_error *error);
void fc_stretching_clear(fc_stretching *s);

void fc_stretching_aim(fc_stretching *s, double time);

/* Until it is done, call these two in each of the pool's turns. */
fc_status fc_stretching_needs(fc_stretching *s, fc_frames_needed *needed, fc_error *error);
fc_status fc_stretching_advance(fc_stretching *s, fc_path_frames frames, double *steps,
                                fc_error *error);
double fc_stretching_progress(const fc_stretching *s);

#endif
