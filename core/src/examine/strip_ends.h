/* Where a strip meets a body, a wall or a side of the box, its chords do not say where it ends.
 * Both functions are collective. */
#ifndef FC_EXAMINE_STRIP_ENDS_H
#define FC_EXAMINE_STRIP_ENDS_H

#include "frames/flow.h"

/* The rim of a round body has short chords too. Clears the `strip` at each point that lies within a
 * ball of missing points that is more than `thickness` nodes across. */
fc_status fc_leave_out_bodies(const fc_lattice *lattice, const fc_flow *flow, int thickness,
                              uint8_t *strip, fc_error *error);

/* A strip that ends at an angle has nodes on no chord. Adds to `bridged` each patch of missing
 * points that stays near those that it has, and is too thin to be a body. */
fc_status fc_bridge_strip_ends(const fc_lattice *lattice, const fc_flow *flow, uint8_t *bridged,
                               fc_error *error);

#endif
