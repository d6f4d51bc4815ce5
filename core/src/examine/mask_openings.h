/* Where flow crosses the mask: the cut ends of vessels that stop inside the box. `rates` are those
 * of fc_cell_rates. */
#ifndef FC_EXAMINE_MASK_OPENINGS_H
#define FC_EXAMINE_MASK_OPENINGS_H

#include "examine/openings.h"

/* Adds those that the flow shows, or with an Inflow Mask only the outlets outside that.
 * `through_box` is the sum of the speeds through this rank's open sides of the box. */
fc_status fc_search_mask(const fc_lattice *lattice, const fc_flow *flow, const double rates[3],
                         double through_box, fc_openings *openings, fc_error *error);

/* Adds the points that are tagged FC_TAG_INFLOW. */
fc_status fc_name_openings(const fc_lattice *lattice, const fc_flow *flow, const double rates[3],
                           fc_openings *openings, fc_error *error);

/* Finds the normal into the fluid, with the staircase smoothed away, and returns how one-sided the
 * solid is. That is 0 next to a wall that moves, whose normal velocity is no sign of an opening. */
double fc_wall_normal(const fc_lattice *lattice, const fc_flow *flow, size_t point,
                      double normal[3]);

/* The point two cells along that, or -1 outside the box. */
ptrdiff_t fc_further_from_wall(const fc_lattice *lattice, size_t point, const double normal[3]);

#endif
