/* Where flow crosses the mask: the cut ends of vessels that stop inside the box. */
#ifndef FC_SERIES_OPENINGS_H
#define FC_SERIES_OPENINGS_H

#include "domain/domain.h"

typedef struct fc_crossing {
    const fc_domain *domain;
    const uint8_t *tags;       /* per known node */
    const uint8_t *site_tags;  /* per point */
    const double *velocity[3]; /* per known node, by d, in cells per unit of time */
    float *entry;              /* per node: the speed into the fluid is written at each opening */
} fc_crossing;

static inline void fc_crossing_velocity(const fc_crossing *in, int32_t node, double v[3])
{
    v[0] = v[1] = v[2] = 0;
    for (int d = 0; d < in->domain->lattice->dims; d++)
        v[in->domain->lattice->axis[d]] = in->velocity[d][node];
}

/* Looks for openings. `found` is set if there are any. */
fc_status fc_find_openings(const fc_crossing *crossing, bool *found, fc_error *error);

/* Takes the nodes tagged FC_TAG_INFLOW as the openings. */
fc_status fc_name_openings(const fc_crossing *crossing, fc_error *error);

#endif
