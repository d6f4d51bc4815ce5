#include "post/result.h"

#include <fc/options.h>

#include "grid/array.h"

/* A rank that has no nodes may lack the solver's settings too. */
fc_status fc_read_stored(const fc_dataset *dataset, fc_comm *comm, fc_stored *stored,
                         fc_error *error)
{
    const fc_named_array *array =
        fc_dataset_find(dataset, fc_describe_output(FC_ROW_SETTINGS)->name, FC_AT_DATASET);
    const bool found = array && array->info.length >= FC_STORED_COUNT;
    double values[FC_STORED_COUNT] = {0};
    if (found) {
        const fc_array view = fc_component_of(array, 0);
        fc_array_load(&view, FC_STORED_COUNT, values);
    }
    if (fc_comm_max_record(comm, found, values, sizeof values) == 0)
        return FC_FAIL(
            error, FC_ERROR_DATA,
            "The input is not a result of FC Transport. Apply this filter to its output.");
    for (int face = 0; face < 6; face++)
        stored->boundaries[face] =
            values[face] >= 0 && values[face] <= FC_BOUNDARY_PERIODIC ? (int)values[face] : 0;
    stored->axisymmetric = values[FC_STORED_AXISYMMETRIC] != 0;
    stored->cycle = values[FC_STORED_CYCLE];
    return FC_OK;
}

fc_status fc_view_output(fc_dataset *dataset, fc_output_row row, fc_array *views, fc_error *error)
{
    const fc_output_info *output = fc_describe_output((int)row);
    if (output->depends.option && !fc_dataset_find(dataset, output->name, FC_AT_NODES))
        return FC_OK;
    const fc_array_request request = {output->name, FC_AT_NODES, "FC Transport's array",
                                      output->components, output->components};
    return fc_dataset_view(dataset, request, &dataset->arena, views, error);
}
