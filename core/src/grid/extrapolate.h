#ifndef FC_GRID_EXTRAPOLATE_H
#define FC_GRID_EXTRAPOLATE_H

#include <stdint.h>

#include "grid/lattice.h"

enum { FC_VALUE_BLOCKED, FC_VALUE_KNOWN, FC_VALUE_WANTED };

/* Gives each wanted point the mean of its known face neighbours, layer by layer, and marks it
 * known. Points that no known one reaches stay wanted. `queue` has room for every wanted point.
 * Only the own points need be set, and the halo is right afterwards. */
void fc_extrapolate(const fc_lattice *lattice, uint8_t *state, double *values, size_t *queue);

#endif
