/* Region metrics from the named arrays that a solver has written, and as named columns. */
#include "grid/array.h"
#include "grid/dataset.h"
#include "grid/writer.h"
#include "options/outputs.h"
#include "post/metrics.h"

static const char *name_of(fc_output_row row)
{
    return fc_describe_output((int)row)->name;
}

/* A rank that has no nodes may lack the solver's settings too. */
static fc_status take_settings(fc_metrics *metrics, const fc_dataset *dataset, fc_error *error)
{
    const fc_named_array *array = fc_dataset_find(dataset, name_of(FC_ROW_SETTINGS), FC_AT_DATASET);
    const bool found = array && array->info.length >= FC_STORED_COUNT;
    double stored[FC_STORED_COUNT] = {0};
    if (found) {
        const fc_array view = fc_component_of(array, 0);
        fc_array_load(&view, FC_STORED_COUNT, stored);
    }
    if (fc_comm_max_record(metrics->comm, found, stored, sizeof stored) == 0)
        return FC_FAIL(
            error, FC_ERROR_DATA,
            "The input is not a result of FC Transport. Apply this filter to its output.");
    int boundaries[6];
    for (int face = 0; face < 6; face++)
        boundaries[face] =
            stored[face] >= 0 && stored[face] <= FC_BOUNDARY_PERIODIC ? (int)stored[face] : 0;
    metrics->cycle = stored[FC_STORED_CYCLE];
    return fc_metrics_set_grid(metrics, &dataset->whole, boundaries,
                               stored[FC_STORED_AXISYMMETRIC] != 0, error);
}

static fc_status view_output(const fc_dataset *dataset, fc_output_row row, fc_arena *arena,
                             fc_array *views, fc_error *error)
{
    const fc_output_info *output = fc_describe_output((int)row);
    /* One that depends on the settings may be absent. */
    if (output->depends.option && !fc_dataset_find(dataset, output->name, FC_AT_NODES))
        return FC_OK;
    const fc_array_request request = {output->name, FC_AT_NODES, "FC Transport's array",
                                      output->components, output->components};
    return fc_dataset_view(dataset, request, arena, views, error);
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
        fc_arena *arena = &dataset->arena;
        const fc_array_choice region = metrics->settings.measured_region;
        FC_TRY(view_output(dataset, FC_ROW_NODE_KIND, arena, &results.node_kind, error));
        FC_TRY(view_output(dataset, FC_ROW_VELOCITY, arena, results.velocity, error));
        FC_TRY(view_output(dataset, FC_ROW_DYE, arena, &results.dye, error));
        FC_TRY(view_output(dataset, FC_ROW_RESIDENCE_TIME, arena, &results.residence_time, error));
        FC_TRY(fc_dataset_view(dataset,
                               (fc_array_request){region.name, region.place, "Region Mask", 1, 1},
                               arena, &results.region_mask, error));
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
    return FC_OK;
}
