/* The normalised median test (Westerweel and Scarano 2005, Experiments in Fluids 39, 1096). */
#ifndef FC_SERIES_OUTLIERS_H
#define FC_SERIES_OUTLIERS_H

#include "series/flow.h"

/* Tags the vectors that fail as missing outliers. */
void fc_mark_outliers(const fc_lattice *lattice, double threshold, fc_flow *flow);

/* Warns if vectors that fail the test at least halve the time step. */
void fc_warn_of_wild_vectors(const fc_lattice *lattice, const fc_settings *settings,
                             const fc_flow *flow, fc_warnings *warnings);

#endif
