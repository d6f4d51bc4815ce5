/* Where flow crosses the mask: the cut ends of vessels that stop inside the box. Both functions
 * write the speed into the fluid to the flow's `inflow`, at each opening. */
#ifndef FC_SERIES_OPENINGS_H
#define FC_SERIES_OPENINGS_H

#include "series/flow.h"

/* Looks for openings, and sets `has_openings` if there are any. `through_box` is the sum of the
 * speeds through this rank's open faces of the box. */
fc_status fc_find_openings(const fc_lattice *lattice, double through_box, fc_flow *flow,
                           fc_error *error);

/* Takes the points tagged FC_TAG_INFLOW as the openings. */
fc_status fc_name_openings(const fc_lattice *lattice, fc_flow *flow, fc_error *error);

/* The solid point beyond one of a point's faces, or -1. Face 2 d is the low one along axis d. */
ptrdiff_t fc_solid_beyond(const fc_lattice *lattice, const fc_flow *flow, size_t point, int face);

#endif
