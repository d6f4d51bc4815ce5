#ifndef FC_IO_BINARY_MAT_CHECK_H
#define FC_IO_BINARY_MAT_CHECK_H

#include "io/piv/source.h"

/* Fails if a .mat file before version 7.3 is cut short, or fails its checksums. matio would give
 * the variables that are left, or wrong values, and say nothing. */
fc_status piv_check_mat(const piv_source *source);

#endif
