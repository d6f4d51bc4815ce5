/* The noise in the velocity across the sides of the box, from its differences along them. */
#ifndef FC_EXAMINE_SIDE_NOISE_H
#define FC_EXAMINE_SIDE_NOISE_H

#include "examine/sides.h"

/* For each side: the standard deviation of white noise whose means over many nodes would scatter as
 * much. It is 0 if the sides have too few nodes to tell. */
void fc_find_side_noise(const fc_sides *sides, double noise[6]);

#endif
