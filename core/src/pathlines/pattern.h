/* A frame's velocity and vorticity, smoothed, on a grid that is small enough for every rank to
 * hold. It is what motion.h compares from one frame to the next. */
#ifndef FC_PATHLINES_PATTERN_H
#define FC_PATHLINES_PATTERN_H

#include "pathlines/frame.h"

/* Its unit of time is that of the raw velocity. */
typedef struct fc_pattern {
    fc_arena arena;
    int factor; /* how many of the input's cells make one of these */
    fc_lattice lattice;
    fc_prepared *prepared;
    fc_path_grid grid;
    fc_path_frame *frame;
    int components;       /* 1 in a plane, and 3 in a volume */
    double *vorticity[3]; /* per node; NaN where too few vectors are known */
} fc_pattern;

/* Of a raw flow. The caller destroys *pattern, even if this fails. Collective. */
fc_status fc_pattern_new(const fc_lattice *lattice, const fc_flow *flow, fc_pattern **pattern,
                         fc_error *error);
void fc_pattern_destroy(fc_pattern *pattern);

#endif
