/* The filters that take a result of FC Transport: FC Region Metrics and FC Flow View. */
#include <fc/flow_view.h>

#include "frontend/filter.h"

/* The table covers every time, so playing must not make it again. */
static fc_status describe_table(fc_filter *filter, const fc_pipeline *pipeline, fc_error *error)
{
    filter->output.time_count = 0;
    if (pipeline->continuous || pipeline->time_count == 0)
        return fc_append_number(&filter->times, 0, error);
    for (int i = 0; i < pipeline->time_count; i++)
        FC_TRY(fc_append_number(&filter->times, pipeline->times[i], error));
    return FC_OK;
}

static double time_of_row(const fc_filter *filter)
{
    return ((const double *)filter->times.items)[filter->row];
}

static void request_row(fc_filter *filter, fc_request *request)
{
    if (!filter->waits) {
        filter->row = 0;
        fc_begin_progress(filter);
    }
    request->time = time_of_row(filter);
}

/* After the last, the first rank writes the table. */
static fc_status add_row(fc_filter *filter, const fc_writer *writer, fc_error *error)
{
    if (filter->row == 0) {
        fc_metrics_destroy(filter->metrics);
        filter->metrics = NULL;
        FC_TRY(fc_metrics_open(&filter->ranks, filter->settings, &filter->metrics, error));
    }
    fc_dataset *dataset;
    FC_TRY(fc_take_input(filter, &dataset, error));
    FC_TRY(fc_metrics_add_dataset(filter->metrics, time_of_row(filter), dataset, error));
    fc_show_progress(filter, (double)(filter->row + 1) / (double)filter->times.count);
    if (filter->row + 1 == filter->times.count)
        return filter->ranks.rank == 0 ? fc_metrics_write(filter->metrics, writer, error) : FC_OK;
    FC_TRY(fc_check_cancelled(filter, error));
    filter->row++;
    return FC_NEED_FRAME;
}

const fc_filter_kind fc_metrics_filter = {"FC Region Metrics", false, describe_table, request_row,
                                          add_row};

static fc_status write_view(fc_filter *filter, const fc_writer *writer, fc_error *error)
{
    fc_dataset *dataset;
    FC_TRY(fc_take_input(filter, &dataset, error));
    return fc_flow_view_write(&filter->ranks, dataset, writer, error);
}

const fc_filter_kind fc_flow_view_filter = {.label = "FC Flow View", .execute = write_view};
