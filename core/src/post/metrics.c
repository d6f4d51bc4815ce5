/* The table of sums, and its averages in time. */
#include "post/metrics.h"

#include <stdlib.h>

#include "options/check.h"
#include "options/structs.h"
#include "util/numeric.h"
#include "util/sized.h"

static fc_status init(fc_metrics *metrics, const fc_settings *settings, fc_error *error)
{
    FC_TRY(
        fc_settings_copy(&metrics->settings, settings, FC_REGION_METRICS, &metrics->arena, error));
    return fc_check_settings(&metrics->settings, error);
}

fc_status fc_metrics_open(const fc_ranks *ranks, const fc_settings *settings, fc_metrics **metrics,
                          fc_error *error)
{
    if (!metrics)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_metrics_open needs metrics to set.");
    *metrics = NULL;
    fc_metrics made = {0};
    FC_TRY(fc_comm_new(ranks, &made.comm, error));
    fc_metrics *place = FC_ALLOC(&made.arena, 1, fc_metrics);
    fc_error own;
    const fc_status status = fc_comm_finish(made.comm, init(&made, settings, &own), &own, error);
    if (status != FC_OK || !place) {
        fc_metrics_destroy(&made);
        return status != FC_OK ? status : FC_ERROR_MEMORY;
    }
    *place = made;
    *metrics = place;
    return FC_OK;
}

fc_status fc_metrics_set_grid(fc_metrics *metrics, const fc_grid *grid, const int boundaries[6],
                              bool axisymmetric, fc_error *error)
{
    metrics->grid = *grid;
    FC_TRY(fc_lattice_init(&metrics->lattice, grid, boundaries, axisymmetric, metrics->comm,
                           FC_REGION_HALO, error));
    metrics->has_grid = true;
    return FC_OK;
}

fc_status fc_metrics_new(const fc_grid *grid, const fc_options *given, fc_metrics **metrics,
                         fc_error *error)
{
    if (!grid || !metrics)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_metrics_new needs a grid and metrics to set.");
    *metrics = NULL;
    fc_options options;
    fc_settings solver;
    const fc_settings defaults = fc_default_settings(FC_REGION_METRICS);
    FC_TRY(fc_accept_options(given, &options, &solver, error));
    FC_TRY(fc_metrics_open(options.ranks, &defaults, metrics, error));
    fc_error own;
    fc_status status =
        fc_metrics_set_grid(*metrics, grid, solver.boundaries, solver.axisymmetric, &own);
    status = fc_comm_finish((*metrics)->comm, status, &own, error);
    if (status != FC_OK) {
        fc_metrics_destroy(*metrics);
        *metrics = NULL;
    }
    return status;
}

void fc_metrics_destroy(fc_metrics *metrics)
{
    if (!metrics)
        return;
    fc_comm_destroy(metrics->comm);
    free(metrics->rows);
    fc_arena_free(&metrics->arena);
}

fc_status fc_metrics_measure(fc_metrics *metrics, double time, const fc_results *results,
                             fc_error *error)
{
    if (!metrics || !metrics->has_grid)
        return FC_FAIL(
            error, FC_ERROR_ARGUMENT,
            "There are no metrics with a grid. Make them with fc_metrics_new, or add datasets.");
    if (!isfinite(time) ||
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

fc_status fc_metrics_finish_row(fc_metrics *metrics, fc_status status, fc_error *own,
                                fc_error *error)
{
    FC_TRY(fc_comm_finish(metrics ? metrics->comm : NULL, status, own, error));
    if (metrics)
        metrics->count++;
    return FC_OK;
}

fc_status fc_metrics_add(fc_metrics *metrics, double time, const fc_results *results,
                         fc_error *error)
{
    fc_error own;
    return fc_metrics_finish_row(metrics, fc_metrics_measure(metrics, time, results, &own), &own,
                                 error);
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
        values[row] = value_at(metrics, column, row, window > 0 ? window : metrics->cycle);
    return FC_OK;
}
