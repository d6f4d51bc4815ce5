/* PIV Reader. Each rank reads its own part, and none waits for another. */
#include <math.h>

#include "frontend/filter.h"

/* A single file has no time. */
static fc_status open_files(fc_filter *filter, const fc_pipeline *pipeline, fc_error *error)
{
    (void)pipeline;
    filter->output = (fc_description){.layout = &filter->layout};
    fc_piv_close(filter->series);
    filter->series = NULL;
    FC_TRY(fc_piv_open_with(filter->names.items, filter->names.count, filter->settings,
                            &filter->series, error));
    const size_t count = fc_piv_frame_count(filter->series);
    for (size_t i = 0; count > 1 && i < count; i++)
        FC_TRY(fc_append_number(&filter->times, fc_piv_time(filter->series, i), error));
    fc_grid *grid = &filter->layout.grid;
    fc_piv_grid(filter->series, grid->nodes, grid->origin, grid->spacing);
    filter->output.times = filter->times.items;
    filter->output.time_count = (int)filter->times.count;
    return FC_OK;
}

static fc_status mark_units(const fc_filter *filter, const fc_writer *writer, fc_error *error)
{
    const bool states = *fc_piv_length_unit(filter->series) || *fc_piv_time_unit(filter->series);
    const fc_arena outcome = {
        .failed = states && writer->text &&
                  writer->text(writer->user, FC_UNITS_FROM_ARRAY, &fc_reader_filter.label, 1)};
    return fc_arena_check(&outcome, error);
}

static fc_status read_frame(fc_filter *filter, const fc_writer *writer, fc_error *error)
{
    const int *e = filter->wanted.extent;
    const fc_piece piece = {
        {e[0], e[2], e[4]}, {e[1] - e[0] + 1, e[3] - e[2] + 1, e[5] - e[4] + 1}, {0}};
    const size_t index =
        isnan(filter->wanted.time) ? 0 : fc_piv_frame_at(filter->series, filter->wanted.time);
    FC_TRY(fc_piv_write(filter->series, index, &piece, writer, error));
    if (filter->times.count > 0)
        filter->time = fc_piv_time(filter->series, index);
    fc_show_warnings(filter);
    return mark_units(filter, writer, error);
}

const fc_filter_kind fc_reader_filter = {"PIV Reader", false, open_files, NULL, read_frame};

const fc_piv_series *fc_filter_series(const fc_filter *filter)
{
    return filter->series;
}
