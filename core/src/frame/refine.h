#ifndef FC_FRAME_REFINE_H
#define FC_FRAME_REFINE_H

#include "frame/sample.h"

/* Interpolates a sample to the mesh that fc_mesh_refine made. On success the caller owns *fine,
 * whose halo has only its tags. */
fc_status fc_sample_refine(const fc_mesh *coarse_mesh, const fc_sample *coarse, int factor,
                           const fc_mesh *fine_mesh, fc_sample **fine, fc_error *error);

#endif
