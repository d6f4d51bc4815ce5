/* Fill values, and wild vectors: those far faster than any that fits the flow round it. */
#ifndef FC_EXAMINE_WILD_H
#define FC_EXAMINE_WILD_H

#include "frames/flow.h"

/* Whether a number is of a kind that programs write for "no value", such as -9999. */
bool fc_looks_like_fill_value(double value);

/* Makes the vectors that hold one missing, and warns of them. Only a number far beyond the flow's
 * own speeds counts. Call fc_flow_update afterwards. */
fc_status fc_mark_fill_values(const fc_lattice *lattice, fc_flow *flow, fc_warnings *warnings,
                              fc_error *error);

/* Sets a raw flow's `wild_speed`. */
fc_status fc_find_wild_vectors(const fc_lattice *lattice, fc_flow *flow, fc_error *error);

/* Warns of those that are still fluid, with the place of the fastest, and returns their number. */
size_t fc_warn_of_wild_vectors(const fc_lattice *lattice, const fc_flow *flow,
                               fc_warnings *warnings);

#endif
