/* The reader for front ends: settings in, named arrays out. */
#include "grid/array.h"
#include "grid/dataset.h"
#include "grid/writer.h"
#include "io/piv/file.h"
#include "options/outputs.h"
#include "options/settings.h"

fc_status fc_piv_open_with(const char *const *paths, size_t count, const fc_settings *settings,
                           fc_piv_series **result, fc_error *error)
{
    if (result)
        *result = NULL;
    FC_TRY(fc_check_component(settings, FC_PIV_READER, error));
    const fc_piv_options options = {.size = sizeof options,
                                    .frame_interval = settings->frame_interval,
                                    .convert_units = settings->convert_units,
                                    .flip_y = settings->flip_y,
                                    .negate_v = settings->negate_v,
                                    .zero_is_masked = settings->zero_is_masked,
                                    .find_series = settings->find_series,
                                    .columns = settings->columns,
                                    .warn = settings->warning,
                                    .context = settings->user,
                                    .axes = settings->axes};
    return fc_piv_open(paths, count, &options, result, error);
}

size_t fc_piv_frame_at(const fc_piv_series *series, double time)
{
    size_t index = 0;
    for (; index + 1 < fc_piv_frame_count(series); index++) {
        const double next = fc_piv_time(series, index + 1);
        if (time < next - 1e-6 * (next - fc_piv_time(series, index)))
            break;
    }
    return index;
}

/* Copies the part of a whole-grid array that the layout covers. */
static fc_status write_part(const int nodes[3], const fc_layout *part, fc_array_info info,
                            const void *whole, const fc_writer *writer, fc_error *error)
{
    const int *n = part->grid.nodes, *first = part->first;
    const size_t size = fc_type_size(info.type) * (size_t)info.components;
    void *values;
    info.length = fc_count_at(n, FC_AT_NODES);
    FC_TRY(fc_write_array(writer, &info, &values, error));
    char *row = values;
    for (size_t k = 0; k < (size_t)n[2]; k++)
        for (size_t j = 0; j < (size_t)n[1]; j++, row += (size_t)n[0] * size) {
            const size_t line = (size_t)first[1] + j + (size_t)nodes[1] * ((size_t)first[2] + k);
            memcpy(row, (const char *)whole + ((size_t)first[0] + (size_t)nodes[0] * line) * size,
                   (size_t)n[0] * size);
        }
    return FC_OK;
}

static fc_status write_frame(const fc_piv_frame *frame, const int nodes[3], const fc_layout *part,
                             const fc_writer *writer, fc_error *error)
{
    fc_array_info velocity = fc_output_array(FC_ROW_PIV_VELOCITY, 0);
    velocity.active = 1;
    FC_TRY(fc_write_layout(writer, part, error));
    FC_TRY(write_part(nodes, part, velocity, fc_piv_velocity(frame), writer, error));
    FC_TRY(write_part(nodes, part, fc_output_array(FC_ROW_PIV_VALID, 0), fc_piv_valid(frame),
                      writer, error));
    for (size_t c = 0; c < fc_piv_column_count(frame); c++) {
        const fc_array_info column = {fc_piv_column_name(frame, c), FC_AT_NODES, FC_FLOAT64,
                                      .components = 1};
        FC_TRY(write_part(nodes, part, column, fc_piv_column(frame, c), writer, error));
    }
    return FC_OK;
}

fc_status fc_piv_write(const fc_piv_series *series, size_t index, const fc_piece *piece,
                       const fc_writer *given, fc_error *error)
{
    fc_writer writer;
    FC_TRY(fc_accept_writer(given, &writer, error));
    if (!series)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "fc_piv_write needs a series. Open one first.");
    int nodes[3];
    fc_layout part = {.grid.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    fc_piv_grid(series, nodes, part.grid.origin, part.grid.spacing);
    for (int a = 0; a < 3; a++) {
        const long long beyond = piece ? (long long)piece->first[a] + piece->nodes[a] : nodes[a];
        part.first[a] = piece && piece->first[a] > 0 ? piece->first[a] : 0;
        if (beyond <= part.first[a] || nodes[a] <= part.first[a])
            return FC_OK;
        part.grid.nodes[a] = (int)(beyond < nodes[a] ? beyond : nodes[a]) - part.first[a];
    }
    fc_piv_frame *frame;
    FC_TRY(fc_piv_read(series, index, &frame, error));
    const fc_status status = write_frame(frame, nodes, &part, &writer, error);
    fc_piv_frame_free(frame);
    FC_TRY(status);
    char speed[16] = "";
    if (piv_is_per_second(series))
        snprintf(speed, sizeof speed, "%s/s", fc_piv_length_unit(series));
    const char *names[] = {FC_LENGTH_UNIT_ARRAY, FC_TIME_UNIT_ARRAY, FC_VELOCITY_UNIT_ARRAY};
    const char *units[] = {fc_piv_length_unit(series), fc_piv_time_unit(series), speed};
    for (size_t i = 0; writer.text && i < FC_COUNT(names); i++)
        if (*units[i])
            FC_TRY(fc_writer_status(writer.text(writer.user, names[i], &units[i], 1), 0, error));
    return FC_OK;
}
