/* Where flow crosses the mask: the cut ends of vessels that stop inside the box. */
#ifndef FC_DOMAIN_OPENINGS_H
#define FC_DOMAIN_OPENINGS_H

#include "domain/domain.h"

typedef struct fc_crossing {
    const fc_domain *domain;
    const uint8_t *tags;       /* per node */
    const uint8_t *site_tags;  /* per site */
    const double *velocity[3]; /* per node, by d, in cells per unit of time */
    float *entry;              /* per node: the speed into the fluid is written at each opening */
} fc_crossing;

/* Looks for openings. `found` is set if there are any. */
fc_status fc_find_openings(const fc_crossing *crossing, bool *found, fc_error *error);

/* Takes the nodes tagged FC_TAG_INFLOW as the openings. */
fc_status fc_name_openings(const fc_crossing *crossing, fc_error *error);

#endif
