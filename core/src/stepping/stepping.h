#ifndef FC_STEPPING_STEPPING_H
#define FC_STEPPING_STEPPING_H

#include "problem/scheme.h"

/* The bounded and the spectral scheme, which step fields on the grid forward in time. */
extern const fc_scheme_functions fc_stepping;

#endif
