/* The FC operators of one kind of segment as matrices, which are worked out from the transforms. A
 * product serves a whole bundle at once.
 *
 * On a long segment the matrix has only what the continuation adds to a periodic convolution of the
 * values, which is a few columns at each end. The continuation of rough data is thousands of times
 * larger than the data, and is never formed, so single precision serves.
 *
 * A matrix M is stored folded about the segment's middle. With j' the mirror image of node j,
 *
 *     (M c)[r] = Σ E[r][j] (c[j] + c[j']) + O[r][j] (c[j] - c[j']),    over half of the nodes.
 *
 * If both ends are of one kind, the mirror image of row r is ±(E part - O part), which halves the
 * work. And the columns that matter, those near the diagonal and at the two ends, become one band:
 * a narrow one for the damping, and on a segment that ends at a wall. */
#ifndef FC_SWEEP_MATRICES_H
#define FC_SWEEP_MATRICES_H

#include "sweep/convolution.h"

/* Rows are summed 4 to 6 at a time. Their 8 to 12 sums fit the 16 registers of AVX2, and are enough
 * that no multiply-add waits for the last. */
enum { FC_LEAST_BLOCK = 4, FC_BLOCK = 6 };

typedef struct fc_block {
    int rows;               /* if under FC_LEAST_BLOCK, its entries are padded with zeros */
    int first, beyond;      /* of its columns */
    const fc_real *entries; /* for each column, E and O of each row */
} fc_block;

typedef struct fc_matrix {
    int rows;       /* of the result */
    int columns;    /* the first so many; any others are zero */
    int summed;     /* the others are mirror images */
    fc_real parity; /* of those; 0 if there are none */
    const fc_block *blocks;
} fc_matrix;

typedef struct fc_matrices {
    const struct fc_matrices *next;
    fc_segment kind;
    fc_matrix of[FC_FILTER];
    const fc_convolution *convolution; /* NULL on a short segment, or for few lanes */
} fc_matrices;

/* What all the domains of a run share. Starts as {0}, apart from `transforms.exact`. Clear the
 * transforms to free it all. */
typedef struct fc_operators {
    fc_transforms transforms;
    const fc_matrices *matrices;
} fc_operators;

/* Whether they are quicker than FFTW's transforms for so many segments like this one. */
bool fc_matrices_pay(const fc_segment *segment, int lanes);

/* *matrices belongs to `operators`. */
fc_status fc_matrices_get(fc_operators *operators, const fc_segment *segment, int lanes,
                          const fc_matrices **matrices, fc_error *error);

/* The values in `work`, for a transform of this length. */
static inline size_t fc_multiply_room(int length)
{
    return 2 * ((size_t)length + 1) * FC_VECTOR;
}

/* By any operator but the filter, which changes with the step. `out` is another buffer. `work`
 * starts on a cache line. */
void fc_multiply(const fc_bundle *bundle, fc_operator which, const fc_real *values, fc_real *work,
                 fc_real *out);

#endif
