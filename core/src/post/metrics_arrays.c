/* Region metrics from the named arrays that a solver has written, and as named columns. */
#include "grid/writer.h"
#include "post/metrics.h"
#include "post/result.h"

static fc_status take_settings(fc_metrics *metrics, const fc_dataset *dataset, fc_error *error)
{
    fc_stored stored;
    FC_TRY(fc_read_stored(dataset, metrics->comm, &stored, error));
    metrics->cycle = stored.cycle;
    metrics->units = dataset->units;
    return fc_metrics_set_grid(metrics, &dataset->whole, stored.boundaries, stored.axisymmetric,
                               error);
}

static fc_status measure(fc_metrics *metrics, double time, fc_dataset *dataset, fc_error *error)
{
    if (!metrics)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_metrics_add_dataset needs metrics.");
    FC_TRY(
        fc_dataset_locate(dataset, metrics->comm, "Mend the error in FC Transport first.", error));
    if (metrics->count == 0)
        FC_TRY(take_settings(metrics, dataset, error));
    FC_TRY(fc_dataset_check_grid(dataset, &metrics->grid, time, error));
    fc_results results = fc_empty_results();
    results.piece = &dataset->piece;
    if (dataset->piece.nodes[0] > 0) {
        const fc_array_choice region = metrics->settings.measured_region;
        FC_TRY(fc_view_output(dataset, FC_ROW_NODE_KIND, &results.node_kind, error));
        FC_TRY(fc_view_output(dataset, FC_ROW_VELOCITY, results.velocity, error));
        FC_TRY(fc_view_output(dataset, FC_ROW_DYE, &results.dye, error));
        FC_TRY(fc_view_output(dataset, FC_ROW_RESIDENCE_TIME, &results.residence_time, error));
        FC_TRY(fc_dataset_view(dataset,
                               (fc_array_request){region.name, region.place, "Region Mask", 1, 1},
                               &dataset->arena, &results.region_mask, error));
    }
    return fc_metrics_measure(metrics, time, &results, error);
}

fc_status fc_metrics_add_dataset(fc_metrics *metrics, double time, fc_dataset *dataset,
                                 fc_error *error)
{
    fc_error own;
    const fc_status status = measure(metrics, time, dataset, &own);
    fc_dataset_destroy(dataset);
    return fc_metrics_finish_row(metrics, status, &own, error);
}

fc_status fc_metrics_write(const fc_metrics *metrics, const fc_writer *given, fc_error *error)
{
    fc_writer writer;
    FC_TRY(fc_accept_writer(given, &writer, error));
    bool has_volume = false;
    for (size_t row = 0; metrics && row < metrics->count; row++)
        has_volume |= metrics->rows[row][FC_COLUMN_VOLUME] != 0;
    if (!has_volume)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The region is empty: the Region Mask is zero throughout the fluid. Choose "
                       "another, or none for all the fluid.");
    for (fc_column column = FC_COLUMN_TIME; column <= FC_COLUMN_RT2; column++) {
        const fc_array_info info =
            fc_output_array(FC_ROW_FIRST_COLUMN + (int)column, metrics->count);
        void *values;
        FC_TRY(fc_write_array(&writer, &info, &values, error));
        FC_TRY(fc_metrics_read(metrics, column, metrics->settings.averaging_time, values, error));
    }
    return fc_write_units(&writer, &metrics->units, error);
}
