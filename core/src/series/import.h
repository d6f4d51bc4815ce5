#ifndef FC_SERIES_IMPORT_H
#define FC_SERIES_IMPORT_H

#include <fc/frame.h>

#include "series/flow.h"

/* From the caller's views to a raw flow. On success the caller owns *flow. Collective. */
fc_status fc_import_frame(const fc_lattice *lattice, const fc_settings *settings, int index,
                          const fc_frame *frame, fc_warnings *warnings, fc_flow **flow,
                          fc_error *error);

#endif
