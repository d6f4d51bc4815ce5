/* Making a field from values on the grid's points, or from a field on another mask. */
#ifndef FC_SWEEP_FIELD_H
#define FC_SWEEP_FIELD_H

#include "domain/domain.h"
#include "util/real.h"

/* From one value per point to one per own unknown. */
void fc_pack_field(const fc_domain *domain, const double *points, double scale, fc_real *unknowns);

/* Uncovered nodes take the mean of their fluid neighbours. */
fc_status fc_remap_field(const fc_domain *from, const fc_real *old, const fc_domain *to,
                         fc_real *values, fc_error *error);

#endif
