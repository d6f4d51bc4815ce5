/* Which parts of the sides of the box are open, and which are walls. */
#ifndef FC_EXAMINE_SIDE_WALLS_H
#define FC_EXAMINE_SIDE_WALLS_H

#include "examine/sides.h"

/* Adds to `open`. The more `frames` are judged alike, the more evidence each takes, so that chance
 * opens a wall in none. */
fc_status fc_judge_sides(fc_sides *sides, int frames, fc_error *error);

/* Warns of a side that is open on weak evidence alone. */
void fc_warn_of_weak_openings(const fc_sides *sides, const fc_lattice *lattice,
                              fc_warnings *warnings);

/* Warns if what is left as a wall has a net flow through it that chance hardly explains. */
void fc_warn_of_doubtful_sides(const fc_sides *sides, const fc_lattice *lattice,
                               fc_warnings *warnings);

#endif
