/* Telling the noise in a sampled field from what the field holds, by comparing neighbours. */
#ifndef FC_PARTICLES_NOISE_H
#define FC_PARTICLES_NOISE_H

#include "particles/sampling.h"

/* After the first round, whose paths are too few to have a variance. Sets it from how far each node
 * and its scout stand out from their neighbours. */
void fc_find_roughness(const fc_sampling *s);

/* Takes the shortest waves out of the result, where they are no larger than its standard errors
 * explain. That keeps its sum, and any cubic. Collective. */
fc_status fc_filter_noise(const fc_sampling *s, fc_error *error);

#endif
