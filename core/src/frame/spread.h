#ifndef FC_FRAME_SPREAD_H
#define FC_FRAME_SPREAD_H

#include <stdint.h>

#include "frame/mesh.h"

enum { FC_SPREAD_BLOCKED, FC_SPREAD_KNOWN, FC_SPREAD_WANTED };

/* Gives each wanted site the mean of its known face neighbours, layer by layer, and marks it known.
 * Sites that no known one reaches stay wanted. `queue` has room for every wanted site. Only the own
 * sites need be set, and the halo is right afterwards. */
void fc_spread(const fc_mesh *mesh, uint8_t *state, double *values, size_t *queue);

#endif
