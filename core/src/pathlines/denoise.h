/* Taking noise that is independent from node to node out of a frame's velocity. */
#ifndef FC_PATHLINES_DENOISE_H
#define FC_PATHLINES_DENOISE_H

#include "pathlines/field.h"

/* Changes the fluid's velocity, and nothing that follows from it. `work` are two of the field's
 * arrays. */
fc_status fc_denoise_field(const fc_path_field *field, float *work[2], fc_error *error);

#endif
