/* From traced paths to values at the nodes where they started. */
#ifndef FC_PATHLINES_FIELDS_H
#define FC_PATHLINES_FIELDS_H

#include "pathlines/set.h"

/* Per point of the lattice, with 0 in solids. Each is NULL unless it is asked for. */
typedef struct fc_path_fields {
    double **values; /* for each of the problem's fields, but for those from one point */
    uint64_t *dyes;  /* those, with a bit for each point */
    double *origin[3];
    double *exit_time, *ftle; /* in the input's unit of time */

    double *initial_dye; /* per node */
} fc_path_fields;

/* They live in `arena`. With `solves`, they include those of the equation. The flow is the first.
 */
fc_status fc_path_fields_init(fc_path_fields *fields, const fc_problem *problem,
                              const fc_path_grid *grid, const fc_flow *flow, bool solves,
                              fc_arena *arena, fc_error *error);

/* From paths that have been traced back to the first time. */
void fc_path_fields_set_past(const fc_path_fields *fields, const fc_problem *problem,
                             const fc_path_set *set);
/* The value of the problem's field `f` that this has set. */
double fc_path_field_at(const fc_path_fields *fields, const fc_problem *problem, int f,
                        size_t point);
/* From paths that have been traced forward. */
void fc_path_fields_set_exit(const fc_path_fields *fields, const fc_path_set *set);

#endif
