/* Whether a mask marks the fluid or the solid. Programs disagree, so its name and the flow on its
 * two sides decide together. */
#ifndef FC_EXAMINE_MASKS_H
#define FC_EXAMINE_MASKS_H

#include <fc/frame.h>

#include "describe/names.h"
#include "frames/flow.h"

/* Sums over the measured vectors on one side of a mask. */
typedef struct fc_mask_side {
    double nodes, zeros, speeds;
    double pairs, squares, products; /* of neighbours; noise adds nothing to the products */
} fc_mask_side;

/* Where the mask is under its threshold, and where it reaches it. */
typedef struct fc_mask_evidence {
    fc_mask_side sides[2];
} fc_mask_evidence;

/* From a flow that has no walls from the mask yet, and the mask's values at its points. */
fc_mask_evidence fc_weigh_mask(const fc_lattice *lattice, const fc_flow *flow, const double *values,
                               double threshold);
void fc_add_evidence(fc_mask_evidence *sum, const fc_mask_evidence *more);

typedef enum fc_mask_use { FC_MASK_UNUSED, FC_MASK_OF_FLUID, FC_MASK_OF_SOLID } fc_mask_use;

/* Whether more frames could change nothing. */
bool fc_mask_is_confirmed(fc_mask_name kind, const fc_mask_evidence *evidence);

/* What to make of a mask that was found by its name. It warns if the evidence is split. An input
 * that `marks_invalid` vectors often has their flags under such names too. */
fc_mask_use fc_judge_mask(const char *name, fc_mask_name kind, const fc_mask_evidence *evidence,
                          bool marks_invalid, fc_warnings *warnings);

/* For a mask whose sense is given, and whose name may be empty. Warns if the flow contradicts that,
 * and returns whether it confirms it. */
bool fc_check_mask_sense(const char *name, bool inverted, int frame,
                         const fc_mask_evidence *evidence, fc_warnings *warnings);

#endif
