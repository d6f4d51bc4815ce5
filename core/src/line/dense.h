/* The operators of short runs as small matrices, which cost less than the transforms that they are
 * worked out from. */
#ifndef FC_LINE_DENSE_H
#define FC_LINE_DENSE_H

#include "line/pair.h"

/* Gives each of the pair's runs its matrices, which belong to `transforms`. */
fc_status fc_dense_attach(fc_pair *pair, fc_transforms *transforms, fc_error *error);

void fc_dense_apply(const fc_pair *pair, fc_operator which, const double *values, double *out);

#endif
