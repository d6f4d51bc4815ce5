/* The sums over a region at one time. */
#ifndef FC_METRICS_REGION_H
#define FC_METRICS_REGION_H

#include <fc/metrics.h>

#include "frame/mesh.h"

enum { FC_SUMS = FC_COLUMN_INFLOW + 1 };

/* The halo that the mesh needs. */
enum { FC_REGION_REACH = FC_MOST_REACH + 1 };

/* Fills `row`, by fc_column, apart from the time. */
fc_status fc_sum_region(const fc_mesh *mesh, const fc_results *results, double row[FC_SUMS],
                        fc_error *error);

#endif
