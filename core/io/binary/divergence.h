#ifndef FC_IO_BINARY_DIVERGENCE_H
#define FC_IO_BINARY_DIVERGENCE_H

#include "io/binary/field.h"

/* Root mean squares, in the middle frame. Both are NaN if it has too few vectors. */
typedef struct piv_divergence {
    double sum;   /* of the divergence */
    double terms; /* of what it would be if its terms were unrelated */
} piv_divergence;

/* With the axes as they are now set. */
fc_status piv_measure_divergence(const piv_field *field, piv_divergence *divergence);

#endif
