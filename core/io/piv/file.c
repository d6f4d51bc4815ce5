#include "io/piv/file.h"

#include "io/binary/formats.h"
#include "io/piv/meaning.h"
#include "io/piv/text.h"

#include <math.h>
#include <stdlib.h>

/* Enough for a usual header, and for the longest that is at all likely. */
enum { SHORT_PEEK = 16 << 10, LONG_PEEK = 1 << 20 };

/* Masked rows may be left out anywhere. Rows that are missing only at the end were cut off. */
static fc_status check_complete(const piv_source *source, const piv_file *file)
{
    const piv_table *table = &file->table;
    const piv_header *header = &file->layout.header;
    const double rows = (double)table->rows, nodes = piv_node_count(&file->grid);
    const size_t last_line = piv_line_of(table, table->rows - 1);
    if (header->rows > 0 && rows > header->rows)
        return PIV_MALFORMED(source, piv_line_of(table, (size_t)header->rows),
                             "The header announces %.0f vectors, but there are %zu. Export the "
                             "file again, or correct the header.",
                             header->rows, table->rows);
    if (header->rows_are_grid && nodes > header->rows)
        return PIV_FAIL(source, FC_ERROR_DATA, file->layout.first_line,
                        "The header announces a grid of %.0f nodes, but an evenly spaced one "
                        "through these positions has %.0f. Export on a uniform grid.",
                        header->rows, nodes);
    if (rows == header->rows || (header->rows == 0 && rows == nodes))
        return FC_OK;
    if (piv_is_unbroken(&file->grid, table, file->layout.columns.position) ||
        (header->rows > 0 && !header->rows_are_grid))
        return PIV_MALFORMED(source, last_line,
                             "The file ends after %zu of %.0f vectors, so it is cut short. Export "
                             "or copy it again. If the rest is masked, write those rows with NaN.",
                             table->rows, fmax(header->rows, nodes));
    return FC_OK;
}

static fc_status check_axes(const piv_source *source, const piv_file *file)
{
    const size_t last_line = piv_line_of(&file->table, file->table.rows - 1);
    int extended = 0;
    for (int a = 0; a < 3; a++) {
        const piv_axis *axis = &file->grid.axis[a];
        if (axis->nodes == 1)
            continue;
        extended++;
        if (file->layout.columns.velocity[a] == FC_ABSENT)
            return PIV_MALFORMED(source, file->layout.first_line,
                                 "The grid extends along %c, but no column holds the velocity "
                                 "component %c. Export it too, or rename the columns in Columns.",
                                 'x' + a, 'u' + a);
        if (axis->empty > 0)
            PIV_WARN(source, 0,
                     "%.0f of the %.0f grid lines along %c have no row, and are marked invalid. If "
                     "they are not masked, the grid is uneven: export on a uniform one.",
                     axis->empty, axis->nodes, 'x' + a);
    }
    if (extended < 2)
        PIV_WARN(source, last_line,
                 "All vectors lie on one line. If a plane was meant, the file is cut short here.");
    return FC_OK;
}

/* Its table is moved out of contents that are `spent`, and copied from others. */
static fc_status take_part(const piv_source *source, const piv_contents *contents, size_t number,
                           bool alone, bool spent, piv_file *file)
{
    if (number >= contents->parts.count || (alone && contents->parts.count > 1))
        return PIV_FAIL(source, FC_ERROR_DATA, 0,
                        "The file has %zu frames, which is not what the series had when it was "
                        "opened, or what its first file has. Open it by itself.",
                        contents->parts.count);
    piv_part *part = piv_part_of(contents, number);
    if (part->failure)
        return FC_FAIL(source->error, part->failure->status, "%s", part->failure->message);
    file->layout = contents->layout;
    file->layout.header.rows = part->rows;
    file->layout.header.rows_are_grid = part->rows_are_grid;
    file->layout.first_line = piv_line_of(&part->table, 0);
    if (!spent)
        return piv_append_rows(source, &file->table, &part->table, 0, part->table.rows);
    file->table = part->table;
    part->table = (piv_table){0};
    return FC_OK;
}

fc_status piv_read_file(const piv_source *source, const piv_contents *held, size_t part, bool alone,
                        piv_file **result)
{
    piv_file *file = *result = calloc(1, sizeof *file);
    if (!file)
        return PIV_NO_MEMORY(source);
    const bool has =
        held && (piv_part_of(held, part)->table.rows || piv_part_of(held, part)->failure);
    piv_contents *loaded = NULL;
    fc_status status = has ? FC_OK : piv_load(source, part, &loaded);
    if (status == FC_OK)
        status = take_part(source, has ? held : loaded, part, alone, !has, file);
    piv_free_contents(loaded);
    FC_TRY(status);

    if (!file->layout.named)
        piv_settle_unnamed_columns(source, &file->table, &file->layout);
    const piv_columns *columns = &file->layout.columns;
    const fc_unit length = piv_unify_positions(columns, &file->table);
    FC_TRY(piv_fit_grid(source, &file->table, columns->position, &file->grid));
    FC_TRY(check_complete(source, file));
    FC_TRY(check_axes(source, file));
    piv_find_flags(source, &file->layout, &file->table, &file->flags);
    file->scale = piv_find_scale(source, &file->layout, length);
    return FC_OK;
}

void piv_free_file(piv_file *file)
{
    if (file)
        piv_free_table(&file->table);
    free(file);
}

static fc_status peek(const piv_source *source, size_t most, piv_layout *layout)
{
    memset(layout, 0, sizeof *layout);
    piv_bytes text;
    fc_status status = piv_load_text(source, most, &text);
    if (status == FC_OK)
        status = piv_find_layout(source, piv_as_text(text), layout);
    free(text.data);
    return status;
}

fc_status piv_peek_time(const piv_source *source, double *time)
{
    if (piv_binary_format(source->path)) {
        piv_contents *contents;
        const fc_status status = piv_load(source, PIV_NO_PART, &contents);
        *time = status == FC_OK ? piv_part_of(contents, 0)->time : NAN;
        piv_free_contents(contents);
        return status;
    }
    piv_layout layout;
    if (peek(&(piv_source){source->path, source->options, .quiet = true}, SHORT_PEEK, &layout) !=
        FC_OK)
        FC_TRY(peek(source, PIV_WHOLE_FILE, &layout));
    *time = layout.header.time;
    return FC_OK;
}

/* Whether the first frame is on a uniform grid, and any zones are one grid or a series in time. */
static fc_status try_reading(const piv_source *source)
{
    piv_contents *contents;
    piv_file *file = NULL;
    fc_status status = piv_load(source, 0, &contents);
    if (status == FC_OK)
        status = piv_read_file(source, contents, 0, false, &file);
    if (status == FC_OK && file->layout.header.tecplot &&
        (!file->layout.header.rows_are_grid ||
         (contents->parts.count > 1 &&
          !(piv_part_of(contents, 1)->time > piv_part_of(contents, 0)->time))))
        status = FC_ERROR_DATA;
    piv_free_file(file);
    piv_free_contents(contents);
    return status;
}

int fc_piv_recognise(const char *path)
{
    if (!path)
        return false;
    const fc_piv_options options = fc_piv_default_options();
    const piv_source source = {.path = path, .options = &options, .quiet = true};
    const piv_format *format = piv_binary_format(path);
    if (format) {
        /* The second is for a file that lacks only Axes or Columns. */
        const fc_status status = format->is_general ? try_reading(&source) : FC_OK;
        return status == FC_OK || status == FC_ERROR_ARGUMENT;
    }
    piv_layout layout;
    if (peek(&source, LONG_PEEK, &layout) != FC_OK ||
        (!layout.named && (layout.odd_names || layout.header.tecplot)))
        return false;
    if (layout.named && layout.header.vendor != PIV_ANYONE)
        return true;
    /* Scattered points, curved meshes and many zones have such columns too, but other readers. */
    const fc_status status = try_reading(&source);
    return status == FC_OK || (layout.named && !layout.header.tecplot && status == FC_ERROR_FORMAT);
}
