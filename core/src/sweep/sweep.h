/* Running a kernel over every batch of an axis, on several threads. Batches share no node, so the
 * result does not depend on how many threads there are. */
#ifndef FC_SWEEP_SWEEP_H
#define FC_SWEEP_SWEEP_H

#include "sweep/batch.h"

enum { FC_TILES = 8, FC_BUFFERS = 4 };

/* One thread's scratch. */
typedef struct fc_tiles {
    ptrdiff_t pitch;
    double *tile[FC_TILES];     /* each holds a batch */
    double *buffer[FC_BUFFERS]; /* each holds a pair, or a row of the box with its margins */
    /* A buffer that stands in for an absent one. A load that is only masked off is very slow. */
    const double *zeros;
    fc_workspace work;
} fc_tiles;

typedef struct fc_sweeper {
    fc_arena arena;
    const fc_domain *domain; /* borrowed, as is the next */
    fc_transforms *transforms;
    fc_lines lines[3];
    int threads; /* in use, which may be lowered between steps */
    int most_threads;
    fc_tiles *benches;
} fc_sweeper;

typedef void fc_kernel(const void *context, int d, const fc_batch *batch, const fc_tiles *bench);

enum { FC_MOST_PASSED = 5, FC_MOST_RIDING = 3 };

/* A kernel, and the fields that it touches along the last axis, whose lines may hold guests. Unused
 * places are NULL. */
typedef struct fc_pass {
    fc_kernel *kernel;
    const void *context;
    double *reads[FC_MOST_PASSED], *adds[FC_MOST_PASSED], *writes;
    /* The rest is only for prefetching: more fields along the first axis, and arrays that are
     * stored by pairs, by d. */
    const double *riding[FC_MOST_RIDING];
    double *const *stored[FC_MOST_PASSED];
} fc_pass;

/* Clear the sweeper even if this fails. */
fc_status fc_sweeper_init(fc_sweeper *sweeper, const fc_domain *domain, fc_transforms *transforms,
                          int threads, fc_error *error);
void fc_sweeper_clear(fc_sweeper *sweeper);

void fc_sweep(const fc_sweeper *sweeper, int d, const fc_pass *pass);

/* Sweeps every axis. Each node is visited along the first axis before the others, or `backwards`
 * after them, so work on single nodes can ride along with that axis while they are in cache. In 3D
 * the first two axes go group by group, for the same reason. */
void fc_sweep_axes(const fc_sweeper *sweeper, bool backwards, const fc_pass *pass);

#endif
