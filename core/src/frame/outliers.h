/* The normalised median test (Westerweel and Scarano 2005, Experiments in Fluids 39, 1096). */
#ifndef FC_FRAME_OUTLIERS_H
#define FC_FRAME_OUTLIERS_H

#include "frame/sample.h"

/* Tags the vectors that fail as missing outliers. */
void fc_mark_outliers(const fc_mesh *mesh, double threshold, fc_sample *sample);

/* Warns if vectors that fail the test at least halve the time step. */
void fc_warn_of_wild_vectors(const fc_mesh *mesh, const fc_options *options,
                             const fc_sample *sample, fc_notices *notices);

#endif
