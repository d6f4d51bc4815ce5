#ifndef FC_FRAMES_REFINE_H
#define FC_FRAMES_REFINE_H

#include "frames/flow.h"

/* Interpolates a flow to the lattice that fc_lattice_refine made. On success the caller owns *fine,
 * whose halo has its tags and its velocity. */
fc_status fc_flow_refine(const fc_lattice *coarse_lattice, const fc_flow *coarse, int factor,
                         const fc_lattice *fine_lattice, fc_flow **fine, fc_error *error);

#endif
