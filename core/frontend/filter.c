/* A filter's settings, and the passes of the pipeline. */
#include "frontend/filter.h"

#include <math.h>
#include <stdlib.h>

fc_filter *fc_filter_new(fc_component component, const fc_host *host)
{
    static const fc_filter_kind *const kinds[] = {[FC_TRANSPORT] = &fc_transport_filter,
                                                  [FC_REGION_METRICS] = &fc_metrics_filter,
                                                  [FC_PIV_READER] = &fc_reader_filter,
                                                  [FC_FLOW_VIEW] = &fc_flow_view_filter};
    fc_filter *filter = (unsigned)component <= FC_FLOW_VIEW ? malloc(sizeof *filter) : NULL;
    if (!filter)
        return NULL;
    *filter = (fc_filter){.kind = kinds[component],
                          .component = component,
                          .host = *host,
                          .ranks = fc_one_rank(),
                          .settings = fc_settings_new(component),
                          .timing = FC_TIMING_SERIES};
    fc_settings_set_callbacks(filter->settings, fc_show_progress, fc_hear_warning, filter);
    return filter;
}

void fc_filter_destroy(fc_filter *filter)
{
    if (!filter)
        return;
    fc_solver_destroy(filter->solver);
    fc_metrics_destroy(filter->metrics);
    fc_piv_close(filter->series);
    fc_settings_destroy(filter->settings);
    fc_filter_clear_coordinates(filter);
    fc_filter_clear_names(filter);
    fc_list_clear(&filter->times);
    fc_list_clear(&filter->warnings);
    free(filter);
}

/* Settings */

fc_settings *fc_filter_settings(fc_filter *filter)
{
    return filter->settings;
}

void fc_filter_set_array(fc_filter *filter, int slot, const char *array, fc_place place)
{
    const fc_option_info *o;
    for (int i = 0; (o = fc_describe_option(i)); i++)
        if (o->component == filter->component && o->type == FC_OPTION_ARRAY && o->slot == slot)
            filter->lacks_memory |=
                fc_settings_set_array(filter->settings, o->name, array, place, NULL) != FC_OK;
}

fc_status fc_append_number(fc_list *list, double value, fc_error *error)
{
    double *room = FC_APPEND(list, double);
    if (!room)
        return fc_list_failure(list, error);
    *room = value;
    return FC_OK;
}

void fc_filter_add_coordinate(fc_filter *filter, double next)
{
    filter->has_points = true;
    filter->lacks_memory |= fc_append_number(&filter->coordinates, next, NULL) != FC_OK;
}

void fc_filter_clear_coordinates(fc_filter *filter)
{
    filter->has_points = true;
    fc_list_clear(&filter->coordinates);
}

void fc_filter_add_name(fc_filter *filter, const char *next)
{
    if (!next || !*next)
        next = filter->component == FC_TRANSPORT ? "Automatic" : "";
    const char *copy = fc_duplicate(&filter->arena, next, strlen(next) + 1);
    const char **room = copy ? FC_APPEND(&filter->names, const char *) : NULL;
    filter->lacks_memory |= !room;
    if (room)
        *room = copy;
}

void fc_filter_clear_names(fc_filter *filter)
{
    fc_list_clear(&filter->names);
    fc_arena_free(&filter->arena);
}

/* The host, on all ranks */

bool fc_on_any_rank(const fc_filter *filter, bool own)
{
    fc_error error = {FC_OK, ""};
    return fc_ranks_agree(&filter->ranks, own ? FC_ERROR_DATA : FC_OK, &error) != FC_OK;
}

fc_status fc_take_input(fc_filter *filter, fc_dataset **dataset, fc_error *error)
{
    fc_status status = FC_OK;
    *dataset = NULL;
    if (filter->host.take(filter->host.user, filter->selects, dataset)) {
        status = FC_FAIL(error, FC_ERROR_MEMORY,
                         "There is not enough memory. Lower Refinement or Cache Size, or use a "
                         "smaller grid.");
        filter->host.explain(filter->host.user, error);
    }
    status = fc_ranks_agree(&filter->ranks, status, error);
    if (status != FC_OK)
        fc_dataset_destroy(*dataset);
    return status;
}

fc_status fc_check_cancelled(const fc_filter *filter, fc_error *error)
{
    if (fc_on_any_rank(filter, filter->host.cancelled(filter->host.user)))
        return FC_FAIL(error, FC_CANCELLED, "The run was cancelled.");
    return FC_OK;
}

/* The passes */

static void start_afresh(fc_filter *filter, const fc_pipeline *pipeline)
{
    const int count = pipeline->time_count;
    filter->timing = count < 2 || !(pipeline->times[count - 1] > pipeline->times[0])
                         ? FC_TIMING_STEADY
                     : pipeline->continuous ? FC_TIMING_CONTINUOUS
                                            : FC_TIMING_SERIES;
    filter->output = (fc_description){.time_count = -1};
    filter->layout = (fc_layout){.grid = {.spacing = {1, 1, 1}, .axes = {{1}, {0, 1}, {0, 0, 1}}}};
    filter->times.count = filter->warnings.count = filter->warnings_shown = 0;
    filter->waits = filter->warns_at_once = filter->refused = false;

    fc_error error;
    fc_status status =
        filter->kind->describe ? filter->kind->describe(filter, pipeline, &error) : FC_OK;
    if (filter->lacks_memory)
        status = FC_FAIL(&error, FC_ERROR_MEMORY,
                         "There was no memory for a setting. Free some, and add the filter again.");
    filter->described = status == FC_OK;
    fc_note_outcome(filter, status, &error);
    /* One Apply may run a new filter, then push the input's edits, and run it again. Only an error
     * that depends on the input is news then. */
    if (pipeline->own_stamp > filter->stamp || !filter->refused)
        filter->reported.message[0] = 0;
    filter->stamp = pipeline->stamp;
}

void fc_filter_describe(fc_filter *filter, const fc_pipeline *pipeline, fc_description *output)
{
    filter->ranks = pipeline->ranks ? *pipeline->ranks : fc_one_rank();
    if (!filter->kind->costly || fc_on_any_rank(filter, pipeline->stamp != filter->stamp))
        start_afresh(filter, pipeline);
    *output = filter->output;
}

void fc_filter_request(fc_filter *filter, const fc_request *wanted)
{
    fc_request request = filter->wanted = *wanted;
    if (filter->described && filter->kind->request)
        filter->kind->request(filter, &request);
    filter->waits = false;
    filter->host.ask(filter->host.user, &request, false);
}

fc_status fc_filter_execute(fc_filter *filter, const fc_request *wanted, const fc_writer *writer,
                            double *time)
{
    const double at = wanted->time;
    const bool same_time = at == filter->failed_at || (isnan(at) && isnan(filter->failed_at));
    fc_status status = filter->failure.status;
    filter->wanted = *wanted; /* only now has the pipeline cut the extent into pieces */
    filter->time = NAN;
    if (filter->described && !(filter->kind->costly && status != FC_OK && same_time)) {
        fc_error error;
        status = filter->kind->execute(filter, writer, &error);
        fc_note_outcome(filter, status, &error);
        filter->failed_at = at;
    }
    if (status == FC_OK)
        filter->reported.message[0] = 0;
    fc_show_failure(filter);
    filter->waits = status == FC_NEED_FRAME;
    *time = filter->time;
    return status;
}

const char *fc_filter_failure(const fc_filter *filter)
{
    return filter->failure.message;
}

fc_timing fc_filter_timing(const fc_filter *filter)
{
    return filter->timing;
}
