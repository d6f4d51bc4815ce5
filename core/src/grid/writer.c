#include "grid/writer.h"

#include <math.h>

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

fc_status fc_write_units(const fc_writer *writer, const fc_stated_units *units, fc_error *error)
{
    const char *length = units->length, *time = units->time;
    int failed = 0;
    if (writer->text && *length)
        failed |= writer->text(writer->user, FC_LENGTH_UNIT_ARRAY, &length, 1);
    if (writer->text && *time)
        failed |= writer->text(writer->user, FC_TIME_UNIT_ARRAY, &time, !units->time_is_void);
    return fc_writer_status(failed, 0, error);
}

/* Physical time is in the input's unit if a time that the input states is taken as it is: that of
 * the frames, or that of the velocity. A factor on the other then only corrects it. */
fc_stated_units fc_scaled_units(fc_stated_units units, double time_scale, double velocity_scale,
                                bool steady)
{
    const char *per = strrchr(units.velocity, '/');
    const bool same_times = time_scale == 1, same_speed = fabs(velocity_scale) == 1;
    const bool by_times = same_times && (same_speed || !steady);
    const bool by_speed = same_speed && per && strcmp(per + 1, units.time) == 0;
    units.time_is_void = !by_times && !by_speed;
    return units;
}

fc_array_info fc_output_array(int row, size_t length)
{
    const fc_output_info *output = fc_describe_output(row);
    return (fc_array_info){output->name, output->place, output->type, output->components,
                           .length = length};
}
