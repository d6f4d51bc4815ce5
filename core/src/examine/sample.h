/* A few frames from all over a series, for questions that one frame cannot settle and that do not
 * need every frame. They are added in order, and none is kept. */
#ifndef FC_EXAMINE_SAMPLE_H
#define FC_EXAMINE_SAMPLE_H

#include "examine/sides.h"

/* How many frames a series of this many has in its sample, and which the one of this number is. */
int fc_sample_size(int frames);
int fc_sample_frame(int frames, int number);

/* Starts as {0}. */
typedef struct fc_sample {
    int frames, added;
    bool wanted;
    /* Open where any frame is, or their mean. The values are sums until it is complete. */
    fc_sides sides;
    /* If asked for from the start: the fastest frame, with its gaps taken from the others. */
    bool keeps_fastest;
    fc_flow *fastest;
    double most_speed;
} fc_sample;

/* Empties it, for a series of this many frames. */
void fc_sample_reset(fc_sample *sample, int frames);

static inline bool fc_sample_is_complete(const fc_sample *sample)
{
    return sample->added == fc_sample_size(sample->frames);
}

static inline bool fc_sample_is_pending(const fc_sample *sample)
{
    return sample->wanted && !fc_sample_is_complete(sample);
}

/* Takes the next frame, raw. Collective. */
fc_status fc_sample_add(fc_sample *sample, const fc_lattice *lattice, const fc_flow *flow,
                        fc_error *error);

#endif
