/* The FC(Gram) operators along a pair of segments. fc_gram.c has the mathematics. */
#ifndef FC_FOURIER_FC_GRAM_H
#define FC_FOURIER_FC_GRAM_H

#include "fourier/pair.h"

/* Writes the result to `out`. What follows the segments in `values` is overwritten. */
void fc_gram_apply(const fc_pair *pair, fc_operator which, fc_real *values, const fc_fft_work *work,
                   fc_real *out);

/* Writes the first FC_GHOSTS continued values beyond each end. */
void fc_gram_extend(const fc_pair *pair, fc_real *values);

/* The real and imaginary part of an operator's factor for one Fourier mode of a transform. */
void fc_gram_multiplier(const fc_transform *transform, fc_operator which, int mode,
                        double factor[2]);

#endif
