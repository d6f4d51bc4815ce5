#ifndef FC_EXAMINE_IMPORT_H
#define FC_EXAMINE_IMPORT_H

#include <fc/frame.h>

#include "examine/masks.h"

/* From the caller's views to a raw flow. On success the caller owns *flow. Collective. If there is
 * a fluid mask, it sets `evidence`, unless that is NULL. */
fc_status fc_import_frame(const fc_lattice *lattice, const fc_settings *settings, int index,
                          const fc_frame *frame, fc_warnings *warnings, fc_flow **flow,
                          fc_mask_evidence *evidence, fc_error *error);

/* Only the evidence, for a mask whose sense is not known yet. */
fc_status fc_weigh_frame(const fc_lattice *lattice, double threshold, const fc_frame *frame,
                         fc_mask_evidence *evidence, fc_error *error);

#endif
