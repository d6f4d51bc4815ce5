/* The table of sums, and its averages in time. */
#include <stdlib.h>

#include "post/region.h"
#include "util/memory.h"
#include "util/numeric.h"
#include "util/sized.h"

struct fc_metrics {
    fc_lattice lattice;
    size_t count, capacity;
    double (*rows)[FC_SUMS];
};

fc_status fc_metrics_new(const fc_grid *grid, const fc_options *options, fc_metrics **metrics,
                         fc_error *error)
{
    if (!grid || !metrics)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_metrics_new needs a grid and metrics to set.");
    *metrics = NULL;
    fc_options known = fc_default_options();
    fc_comm *comm;
    FC_TRY(fc_copy_sized(&known, options, "fc_default_options", error));
    FC_TRY(fc_comm_new(known.ranks, &comm, error));
    fc_error own;
    fc_metrics *made = calloc(1, sizeof *made);
    fc_status status = FC_ERROR_MEMORY;
    if (made)
        status = fc_lattice_init(&made->lattice, grid, known.boundaries, known.axisymmetric, comm,
                                 FC_REGION_HALO, &own);
    else
        fc_set_memory_error(&own, sizeof *made);
    status = fc_comm_finish(comm, status, &own, error);
    if (status == FC_OK) {
        *metrics = made;
    } else {
        free(made);
        fc_comm_destroy(comm);
    }
    return status;
}

void fc_metrics_destroy(fc_metrics *metrics)
{
    if (!metrics)
        return;
    fc_comm_destroy(metrics->lattice.comm);
    free(metrics->rows);
    free(metrics);
}

/* Fills the row after the last. */
static fc_status measure(fc_metrics *metrics, double time, const fc_results *results,
                         fc_error *error)
{
    if (!metrics || !isfinite(time) ||
        (metrics->count > 0 && time <= metrics->rows[metrics->count - 1][FC_COLUMN_TIME]))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "A row at time %g cannot be added. Give finite times that increase.", time);
    fc_results known = fc_empty_results();
    FC_TRY(fc_copy_sized(&known, results, "fc_empty_results", error));
    if (metrics->count == metrics->capacity) {
        const size_t capacity = 2 * metrics->capacity + 64;
        void *rows = realloc(metrics->rows, capacity * sizeof *metrics->rows);
        if (!rows) {
            fc_set_memory_error(error, (double)capacity * sizeof *metrics->rows);
            return FC_ERROR_MEMORY;
        }
        metrics->rows = rows;
        metrics->capacity = capacity;
    }
    metrics->rows[metrics->count][FC_COLUMN_TIME] = time;
    return fc_sum_region(&metrics->lattice, &known, metrics->rows[metrics->count], error);
}

fc_status fc_metrics_add(fc_metrics *metrics, double time, const fc_results *results,
                         fc_error *error)
{
    fc_error own;
    const fc_status status = measure(metrics, time, results, &own);
    FC_TRY(fc_comm_finish(metrics ? metrics->lattice.comm : NULL, status, &own, error));
    if (metrics)
        metrics->count++;
    return FC_OK;
}

/* The mean of a column, taken as linear between rows, over the window that ends at a row. */
static double window_mean(const fc_metrics *metrics, fc_column column, size_t row, double window)
{
    if (row == 0)
        return metrics->rows[0][column];
    const double end = metrics->rows[row][FC_COLUMN_TIME];
    const double start = window > 0 ? end - window : metrics->rows[row - 1][FC_COLUMN_TIME];
    double integral = 0, length = 0;
    for (size_t r = row; r > 0 && metrics->rows[r][FC_COLUMN_TIME] > start; r--) {
        const double *before = metrics->rows[r - 1], *after = metrics->rows[r];
        const double interval = after[FC_COLUMN_TIME] - before[FC_COLUMN_TIME];
        const double covered = fc_min(interval, after[FC_COLUMN_TIME] - start);
        integral += covered * fc_lerp(after[column], before[column], covered / interval / 2);
        length += covered;
    }
    return length > 0 ? integral / length : metrics->rows[row][column];
}

static double value_at(const fc_metrics *metrics, fc_column column, size_t row, double window)
{
    if (column == FC_COLUMN_RT1)
        return window_mean(metrics, FC_COLUMN_MEAN_RESIDENCE_TIME, row, window);
    if (column != FC_COLUMN_RT2)
        return metrics->rows[row][column];
    const double inflow = window_mean(metrics, FC_COLUMN_INFLOW, row, window);
    return inflow > 0 ? window_mean(metrics, FC_COLUMN_VOLUME, row, window) / inflow : NAN;
}

fc_status fc_metrics_read(const fc_metrics *metrics, fc_column column, double window,
                          double *values, fc_error *error)
{
    if (!metrics || !values || (unsigned)column > FC_COLUMN_RT2)
        return FC_FAIL(
            error, FC_ERROR_ARGUMENT,
            "fc_metrics_read needs metrics, one of their columns, and an array to fill.");
    if (!(window >= 0))
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "Averaging Time is %g. Set it to 0 or more.",
                       window);
    for (size_t row = 0; row < metrics->count; row++)
        values[row] = value_at(metrics, column, row, window);
    return FC_OK;
}
