/* Sums over a region of a solver's results, one row per time, with the residence time measures RT1
 * and RT2 of doi:10.1016/j.jcp.2023.112472. */
#ifndef FC_METRICS_H
#define FC_METRICS_H

#include <string.h>

#include <fc/dataset.h>
#include <fc/settings.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fc_metrics fc_metrics;

/* What fc_solver_read gave at one time. Start from fc_empty_results(); the first two are required.
 * Fields are only ever appended. */
typedef struct fc_results {
    size_t size;
    fc_array node_kind;
    fc_array velocity[3];
    fc_array dye;
    fc_array residence_time;
    fc_array region_mask;  /* non-zero in the region; without it the region is all the fluid */
    const fc_piece *piece; /* what the arrays cover on one of several ranks; NULL is everything */
} fc_results;

/* What fc_empty_results does, for languages that cannot call an inline function. */
FC_API void fc_results_init(fc_results *results, size_t size);

static inline fc_results fc_empty_results(void)
{
    fc_results results;
    memset(&results, 0, sizeof results);
    results.size = sizeof results;
    return results;
}

/* A value that has no meaning, such as RT2 with no inflow, is NaN. */
typedef enum fc_column {
    FC_COLUMN_TIME,
    FC_COLUMN_VOLUME,
    FC_COLUMN_DYE_MASS,
    FC_COLUMN_DYE_PEAK,
    FC_COLUMN_MEAN_RESIDENCE_TIME,
    FC_COLUMN_INFLOW, /* volume per physical time */
    FC_COLUMN_RT1,    /* the mean residence time, averaged over the window */
    FC_COLUMN_RT2     /* the volume over the inflow, each averaged over the window */
} fc_column;

/* `grid` is the results'. Of the options, only `boundaries`, `axisymmetric` and `ranks` count. On
 * success the caller owns *metrics. */
FC_API fc_status fc_metrics_new(const fc_grid *grid, const fc_options *options,
                                fc_metrics **metrics, fc_error *error);
FC_API void fc_metrics_destroy(fc_metrics *metrics);

/* Adds a row. Times must increase. */
FC_API fc_status fc_metrics_add(fc_metrics *metrics, double time, const fc_results *results,
                                fc_error *error);

/* Writes one value per row. Each row's window ends at its time, and is `window` long or starts at
 * the first row. 0 is one cycle where the rows' datasets tell its length, and otherwise the
 * interval since the row before. Every rank has all the rows, and may read them alone. */
FC_API fc_status fc_metrics_read(const fc_metrics *metrics, fc_column column, double window,
                                 double *values, fc_error *error);

/* The same with named arrays */

/* `ranks` may be NULL. The settings are FC_REGION_METRICS's, and are copied. */
FC_API fc_status fc_metrics_open(const fc_ranks *ranks, const fc_settings *settings,
                                 fc_metrics **metrics, fc_error *error);
/* Adds a row from what fc_solver_write gave. It takes over the dataset, even if it fails. */
FC_API fc_status fc_metrics_add_dataset(fc_metrics *metrics, double time, fc_dataset *dataset,
                                        fc_error *error);
/* Writes every column. A rank may do this alone. */
FC_API fc_status fc_metrics_write(const fc_metrics *metrics, const fc_writer *writer,
                                  fc_error *error);

#ifdef __cplusplus
}
#endif

#endif
