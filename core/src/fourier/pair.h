/* How values along grid lines lie in memory. Two real segments share one complex transform, as its
 * real and imaginary parts, so their values alternate in a buffer. Each is a "lane" of the pair.
 *
 * An index i stands for a node of one lane, and also for the face before that node. Loops run over
 * all indices, and so do both lanes at once. What lies past the end of a segment means nothing. */
#ifndef FC_FOURIER_PAIR_H
#define FC_FOURIER_PAIR_H

#include "domain/segments.h"
#include "fourier/transform.h"

enum {
    FC_LANES = 2,
    FC_VECTOR = 64 / sizeof(fc_real), /* values in a cache line, and in the widest vector */
    FC_MARGIN = FC_VECTOR, /* spare values before a buffer's start; twice as many follow its end */
    FC_GHOSTS = 2          /* nodes beyond each end that a stencil may read */
};

typedef struct fc_pair {
    fc_segment segment[FC_LANES];  /* the second may be empty */
    const fc_transform *transform; /* NULL if the segments are short, and have matrices instead */
    const fc_real *matrices[FC_LANES];
    ptrdiff_t size; /* the indices that cover every node and face, in whole vectors */
    size_t offset;  /* of this pair in an array that stores every pair of the axis */
} fc_pair;

static inline ptrdiff_t fc_index(ptrdiff_t node, int lane)
{
    return FC_LANES * node + lane;
}

/* The value `by` nodes or faces further along the line. Node i lies between faces 0 and 1 from it,
 * and face i between nodes -1 and 0. */
static inline fc_real fc_at(const fc_real *values, ptrdiff_t i, int by)
{
    return values[i + FC_LANES * by];
}

/* δ, the difference of the two faces of node i. */
static inline fc_real fc_delta(const fc_real *faces, ptrdiff_t i)
{
    return fc_at(faces, i, 1) - faces[i];
}

static inline ptrdiff_t fc_whole_vectors(ptrdiff_t count)
{
    return (count + FC_VECTOR - 1) / FC_VECTOR * FC_VECTOR;
}

/* The size again, in a form that tells the compiler that no loop needs a remainder. */
static inline ptrdiff_t fc_pair_size(const fc_pair *pair)
{
    return pair->size & -FC_VECTOR;
}

/* One end of one of a pair's segments. */
typedef struct fc_pair_end {
    const fc_segment *segment;
    fc_end kind;
    int inward;           /* 1 at the first node, -1 at the last */
    int j;                /* the end node's number in the segment */
    ptrdiff_t node, face; /* the indices of that node, and of its outer face */
} fc_pair_end;

static inline int fc_end_count(const fc_pair *pair)
{
    return pair->segment[1].n > 0 ? 4 : 2;
}

static inline fc_pair_end fc_end_of(const fc_pair *pair, int end)
{
    const int lane = end / 2, side = end % 2;
    const fc_segment *segment = &pair->segment[lane];
    const int j = side ? segment->n - 1 : 0;
    return (fc_pair_end){segment, segment->end[side], side ? -1 : 1,
                         j,       fc_index(j, lane),  fc_index(j + side, lane)};
}

static inline bool fc_pair_is_periodic(const fc_pair *pair)
{
    return pair->segment[0].end[0] == FC_END_PERIODIC;
}

/* Gives the node just outside each end that end's value, or its true one on a periodic line. */
void fc_copy_ghosts(const fc_pair *pair, fc_real *values);

/* Gives those nodes one value, except on a periodic line. */
void fc_set_ghosts(const fc_pair *pair, fc_real outside, fc_real *values);

/* Stores the values of each segment's nodes, or faces, and zeros after them. */
void fc_store_pair(const fc_pair *pair, const fc_real *values, bool faces, fc_real *stored);

#endif
