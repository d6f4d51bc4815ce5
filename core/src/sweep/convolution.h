/* An operator's periodic convolution, on all the lanes of a bundle at once. FFTW vectorises along a
 * line, and takes several times as long for lines that lie side by side; see
 * docs/design/performance.md. */
#ifndef FC_SWEEP_CONVOLUTION_H
#define FC_SWEEP_CONVOLUTION_H

#include "sweep/bundle.h"

typedef struct fc_convolution fc_convolution;

/* Whether the length is a multiple of 4, and has no prime factor above 7. */
bool fc_convolution_exists(int length);

/* It lives in `arena`, and is NULL if that has failed. */
const fc_convolution *fc_convolution_new(const fc_transform *transform, fc_arena *arena);

/* An operator's input and output, in buffers of a bundle. */
typedef struct fc_product {
    int lanes;
    int nodes, results; /* the rows of `values`, and of `out` */
    const fc_real *values;
    fc_real *work; /* on a cache line, with FC_VECTOR values for each node of the transform */
    fc_real *out;
} fc_product;

/* Pads the values with zeros, applies any operator but the filter, and adds the result to `out`. */
void fc_add_convolution(const fc_convolution *convolution, fc_operator which,
                        const fc_product *job);

#endif
