/* FC Transport: one solver for each input, and the frames that it wants. */
#include <math.h>

#include <fc/preview.h>

#include "frontend/filter.h"

static fc_status set_lists(fc_filter *filter, fc_error *error)
{
    const double *xyz = filter->coordinates.items;
    const size_t numbers = filter->coordinates.count;
    if (numbers % 3 != 0)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Injection Points has %zu numbers. Give x, y and z for each point, also on "
                       "a flat grid.",
                       numbers);
    const bool picks = !filter->has_points || (numbers == 3 && xyz[0] == FC_NOT_PLACED &&
                                               xyz[1] == FC_NOT_PLACED && xyz[2] == FC_NOT_PLACED);
    FC_TRY(fc_settings_set_points(filter->settings, "InjectionPoints", xyz,
                                  picks ? FC_AUTOMATIC : (int)(numbers / 3), error));
    return fc_settings_set_faces(filter->settings, "Boundaries", filter->names.items,
                                 (int)filter->names.count, error);
}

/* A solver keeps what it knows of its input through any change of settings. */
static fc_status open_solver(fc_filter *filter, const fc_pipeline *pipeline, fc_error *error)
{
    const bool selects = fc_settings_apply(filter->settings, "Selection");
    const size_t bytes = (selects ? 2 : 1) * sizeof *filter->input_stamps;
    const bool changed = pipeline->in_memory || selects != filter->selects ||
                         memcmp(pipeline->input_stamps, filter->input_stamps, bytes) != 0;
    if (!fc_on_any_rank(filter, changed || !filter->solver))
        return FC_OK;
    fc_solver_destroy(filter->solver);
    filter->selects = selects;
    memcpy(filter->input_stamps, pipeline->input_stamps, bytes);
    memcpy(filter->piece, (int[]){filter->ranks.rank, filter->ranks.count, 0},
           sizeof filter->piece);
    return fc_solver_open(&filter->ranks, pipeline->times, pipeline->time_count,
                          pipeline->continuous, &filter->solver, error);
}

/* If the solver wants no frame, asking for the latest again costs nothing. */
static fc_request next_request(fc_filter *filter)
{
    const int wanted = fc_solver_wanted_frame(filter->solver);
    filter->frame = wanted >= 0 ? wanted : filter->frame;
    fc_request request = {.time = fc_solver_frame_time(filter->solver, filter->frame)};
    memcpy(request.piece, filter->piece, sizeof request.piece);
    return request;
}

static fc_status supply(fc_filter *filter, fc_error *error)
{
    fc_dataset *dataset;
    FC_TRY(fc_take_input(filter, &dataset, error));
    return fc_solver_supply_dataset(filter->solver, dataset, error);
}

/* Outside the pipeline's own passes. */
static fc_status read_wanted_frame(fc_filter *filter, fc_error *error)
{
    const fc_request request = next_request(filter);
    if (fc_on_any_rank(filter, filter->host.ask(filter->host.user, &request, true)))
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The input could not be read. Check the reader or filter before this one.");
    return supply(filter, error);
}

static fc_status describe(fc_filter *filter, const fc_pipeline *pipeline, fc_error *error)
{
    filter->output.layout = &filter->layout;
    filter->refused = true;
    FC_TRY(set_lists(filter, error));
    FC_TRY(open_solver(filter, pipeline, error));
    FC_TRY(fc_solver_configure(filter->solver, filter->settings, error));
    filter->refused = false;
    fc_status status;
    fc_layout layout;
    const double *times;
    size_t count;
    while ((status = fc_solver_describe(filter->solver, &layout, &times, &count, error)) ==
           FC_NEED_FRAME)
        FC_TRY(read_wanted_frame(filter, error));
    FC_TRY(status);
    filter->layout = layout;
    filter->output = (fc_description){&filter->layout, times, (int)count};
    return FC_OK;
}

static double time_of(const fc_filter *filter)
{
    return isnan(filter->wanted.time) ? filter->output.times[0] : filter->wanted.time;
}

static void request_frame(fc_filter *filter, fc_request *request)
{
    /* Ghosts would shift the ids that a selection holds. */
    if (filter->selects)
        request->piece[2] = 0;
    if (filter->ranks.count > 1 &&
        memcmp(filter->piece, request->piece, sizeof filter->piece) != 0) {
        memcpy(filter->piece, request->piece, sizeof filter->piece);
        fc_solver_release_datasets(filter->solver);
    }
    if (!filter->waits) {
        fc_begin_progress(filter);
        fc_solver_expect(filter->solver, time_of(filter));
    }
    *request = next_request(filter);
}

static fc_status execute(fc_filter *filter, const fc_writer *writer, fc_error *error)
{
    /* A warning may say that the run will be long. */
    filter->warns_at_once = true;
    fc_show_warnings(filter);
    if (fc_solver_wanted_frame(filter->solver) == filter->frame)
        FC_TRY(supply(filter, error));
    /* The solver asks only after a step, and not while it reads frames. */
    FC_TRY(fc_check_cancelled(filter, error));
    filter->time = time_of(filter);
    FC_TRY(fc_solver_advance(filter->solver, filter->time, error));
    return fc_solver_write(filter->solver, writer, error);
}

const fc_filter_kind fc_transport_filter = {"FC Transport", true, describe, request_frame, execute};

fc_solver *fc_filter_solver(const fc_filter *filter)
{
    return filter->described ? filter->solver : NULL;
}

fc_status fc_filter_suggest(fc_filter *filter, double injection[4])
{
    fc_error error;
    fc_status status;
    while ((status = fc_solver_suggest(fc_filter_solver(filter), injection, &error)) ==
           FC_NEED_FRAME)
        FC_TRY(read_wanted_frame(filter, &error));
    return status;
}

fc_status fc_filter_load_preview(fc_filter *filter, int *complete)
{
    fc_error error;
    fc_status status;
    while ((status = fc_preview_load(fc_filter_solver(filter), complete, &error)) == FC_NEED_FRAME)
        FC_TRY(read_wanted_frame(filter, &error));
    return status;
}
