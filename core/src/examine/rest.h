/* Regions that are exactly at rest in every frame, which is how some programs give their walls. All
 * functions but the first two are collective. */
#ifndef FC_EXAMINE_REST_H
#define FC_EXAMINE_REST_H

#include "frames/flow.h"

/* What the frames so far say of a point. Starts as 0. */
enum { FC_SEEN_AT_REST = 1, FC_SEEN_MOVING = 2 };

void fc_rest_add(const fc_lattice *lattice, const fc_flow *flow, uint8_t *seen);

/* Makes walls of the regions. Call fc_flow_update afterwards. */
void fc_rest_make_walls(const fc_lattice *lattice, const uint8_t *seen, fc_flow *flow);

/* Whether the points that have never moved form a region. With Zero Is Wall, any two neighbours do.
 * Otherwise it must be two nodes thick, unlike a no-slip wall on the nodes or a line of
 * stagnation. Sets `place` to one of its nodes. */
bool fc_rest_has_region(const fc_lattice *lattice, const fc_settings *settings, const uint8_t *seen,
                        double place[3]);

/* The same for one raw flow. */
fc_status fc_flow_has_rest(const fc_lattice *lattice, const fc_settings *settings,
                           const fc_flow *flow, bool *has, fc_error *error);

/* For a whole series that has a region. */
void fc_warn_of_rest(const fc_lattice *lattice, const fc_settings *settings, const uint8_t *seen,
                     fc_warnings *warnings);

#endif
