/* The sums over a region at one time. */
#ifndef FC_POST_REGION_H
#define FC_POST_REGION_H

#include <fc/metrics.h>

#include "grid/lattice.h"

enum { FC_SUMS = FC_COLUMN_INFLOW + 1 };

/* The halo that the lattice needs. */
enum { FC_REGION_HALO = FC_HALO + 1 };

/* Fills `row`, by fc_column, apart from the time. */
fc_status fc_sum_region(const fc_lattice *lattice, const fc_results *results, double row[FC_SUMS],
                        fc_error *error);

#endif
