/* The operators of short segments as small matrices, which cost less than the transforms that they
 * are worked out from. */
#ifndef FC_FOURIER_DENSE_H
#define FC_FOURIER_DENSE_H

#include "fourier/pair.h"

/* Gives each of the pair's segments its matrices, which belong to `transforms`. */
fc_status fc_dense_attach(fc_pair *pair, fc_transforms *transforms, fc_error *error);

void fc_dense_apply(const fc_pair *pair, fc_operator which, const fc_real *values, fc_real *out);

#endif
