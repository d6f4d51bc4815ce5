/* The normalised median test (Westerweel and Scarano 2005, Experiments in Fluids 39, 1096). */
#ifndef FC_EXAMINE_OUTLIERS_H
#define FC_EXAMINE_OUTLIERS_H

#include "frames/flow.h"

/* Tags the vectors that fail, and the wild ones, as missing outliers. */
void fc_mark_outliers(const fc_lattice *lattice, double threshold, fc_flow *flow);

#endif
