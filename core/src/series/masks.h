#ifndef FC_SERIES_MASKS_H
#define FC_SERIES_MASKS_H

#include <fc/frame.h>

#include "comm/comm.h"

/* fc_ranks_mask_marks_flow, for ranks that have a communicator. */
fc_status fc_mask_marks_flow(fc_comm *comm, const fc_grid *grid, const fc_frame *frame,
                             double threshold, bool *marks, fc_error *error);

#endif
