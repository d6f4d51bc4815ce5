/* Two segments of one padded length, handled as the real and imaginary parts of one complex line:
 * in a buffer, node or face j of segment `lane` is at [2 j + lane]. */
#ifndef FC_FOURIER_FC_GRAM_H
#define FC_FOURIER_FC_GRAM_H

#include "domain/domain.h"
#include "fourier/transform.h"

/* A buffer has this many spare doubles before its start, and twice as many after its end. */
enum { FC_MARGIN = 8, FC_GHOSTS = 2 };

typedef struct fc_pair {
    fc_segment segment[2];         /* the second may be empty */
    const fc_transform *transform; /* NULL if the segments are short, and have matrices instead */
    const double *matrices[2];
    /* The doubles that cover every node and face, in whole vectors. Loops segment over all of them;
     * what lies past the end of a segment means nothing. */
    ptrdiff_t size;
    size_t offset; /* of this pair in an array that stores every pair of the axis */
} fc_pair;

static inline bool fc_segment_is_walled(const fc_segment *segment)
{
    return segment->end[0] == FC_END_WALL || segment->end[1] == FC_END_WALL;
}

/* The size again, in a form that tells the compiler that no loop needs a remainder. */
static inline ptrdiff_t fc_pair_size(const fc_pair *pair)
{
    return pair->size & -8;
}

/* Writes the first FC_GHOSTS continued values on either side of each segment. */
void fc_extend(const fc_pair *pair, double *values);

/* Sets the value just outside each end to the one at that end. A loop gets its true neighbours. */
void fc_copy_ghosts(const fc_pair *pair, double *values);

/* Stores the first n + `extra` values of each segment, and zeros after them. */
void fc_store_pair(const fc_pair *pair, const double *values, int extra, double *stored);

/* Applies an operator to the continued segments. On faces, a wall gets zero. What follows the
 * segments in `values` is overwritten. */
void fc_apply(const fc_pair *pair, fc_operator which, double *values, const fc_workspace *work,
              double *out);

#endif
