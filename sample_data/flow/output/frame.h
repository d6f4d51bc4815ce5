/* The flow as it is written: a window of the lattice, averaged over blocks of nodes. */
#ifndef FLOW_OUTPUT_FRAME_H
#define FLOW_OUTPUT_FRAME_H

#include "solver/flow.h"

#include <stddef.h>

typedef bool region(const flow *fluid, const double x[3]);

typedef struct frame {
    const flow *fluid;
    int first[3]; /* the first block */
    int size[3];
    int block[3];     /* lattice nodes in a block */
    double origin[3]; /* the first block's centre */
    double spacing;
    size_t count;
    region *hidden; /* fluid to write as solid; may be NULL */
    int samples;
    double (*sum)[3];    /* of the velocity, over the samples */
    double *sum_squares; /* of the speed */
    unsigned char *is_fluid;
} frame;

/* `margin` is the number of blocks to leave out at each face, or NULL for none. */
frame *frame_new(const flow *fluid, int block, const int margin[FLOW_FACES]);
void frame_destroy(frame *self);

void frame_clear(frame *self);

/* Adds the flow as it is now to the mean, and takes its mask. */
void frame_sample(frame *self);

void frame_position(const frame *self, size_t index, double x[3]);

/* The root mean square of the velocity about its mean in time, over that of the velocity. */
double frame_unsteadiness(const frame *self);

#endif
