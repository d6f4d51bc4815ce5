#include "grid/writer.h"

#include "grid/array.h"
#include "util/memory.h"
#include "util/sized.h"

fc_status fc_accept_writer(const fc_writer *given, fc_writer *writer, fc_error *error)
{
    *writer = (fc_writer){.size = sizeof *writer};
    if (fc_copy_sized(writer, given, "", NULL) != FC_OK || !writer->array)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "The writer is missing or incomplete. Set its size and its array function.");
    return FC_OK;
}

fc_status fc_writer_status(int outcome, double bytes, fc_error *error)
{
    return fc_arena_check(&(fc_arena){.failed = outcome != 0, .bytes = bytes}, error);
}

fc_status fc_write_layout(const fc_writer *writer, const fc_layout *layout, fc_error *error)
{
    return fc_writer_status(writer->layout ? writer->layout(writer->user, layout) : 0, 0, error);
}

fc_status fc_write_array(const fc_writer *writer, const fc_array_info *info, void **values,
                         fc_error *error)
{
    *values = NULL;
    const int failed =
        writer->array(writer->user, info, values) || (info->length && !*values && !info->passed);
    return fc_writer_status(
        failed, (double)info->length * info->components * (double)fc_type_size(info->type), error);
}

fc_array_info fc_output_array(int row, size_t length)
{
    const fc_output_info *output = fc_describe_output(row);
    return (fc_array_info){output->name, output->place, output->type, output->components,
                           .length = length};
}
