/* The FC(Gram) operators along a pair of segments. fc_gram.c has the mathematics.
 *
 * Two real segments share one complex transform, as its real and imaginary parts, so their values
 * alternate in a buffer. It is all in double precision, whatever the fields are in: the
 * continuation of rough data is thousands of times larger than the data, and so is its rounding. */
#ifndef FC_FOURIER_FC_GRAM_H
#define FC_FOURIER_FC_GRAM_H

#include "domain/segments.h"
#include "fourier/transform.h"

enum { FC_PAIR = 2 };

typedef struct fc_pair {
    fc_segment segment[FC_PAIR]; /* the second may be empty */
    const fc_transform *transform;
} fc_pair;

/* Of a node in the first or second segment, and also of the face before that node. */
static inline ptrdiff_t fc_index(ptrdiff_t node, int lane)
{
    return FC_PAIR * node + lane;
}

/* The doubles in each buffer of a transform. A periodic line has one face beyond its length. */
static inline size_t fc_pair_room(int length)
{
    return FC_PAIR * ((size_t)length + 1);
}

static inline int fc_transform_length(const fc_segment *segment)
{
    return segment->end[0] == FC_END_PERIODIC ? fc_periodic_length(segment->n)
                                              : fc_padded_length(segment->n);
}

/* *transform belongs to `transforms`. */
static inline fc_status fc_transform_for(const fc_segment *segment, fc_transforms *transforms,
                                         const fc_transform **transform, fc_error *error)
{
    const int length = fc_transform_length(segment);
    return fc_transforms_get(transforms, length,
                             segment->end[0] == FC_END_PERIODIC ? segment->n : length,
                             fc_segment_is_walled(segment), transform, error);
}

/* Writes the result to `out`. What follows the segments in `values` is overwritten. */
void fc_gram_apply(const fc_pair *pair, fc_operator which, double *values, double *spectrum,
                   double *out);

/* The real and imaginary part of an operator's factor for one Fourier mode of a transform. */
void fc_gram_multiplier(const fc_transform *transform, fc_operator which, int mode,
                        double factor[2]);

#endif
