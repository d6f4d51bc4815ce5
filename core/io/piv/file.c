#include "io/piv/file.h"

#include "io/binary/formats.h"
#include "io/piv/file.h"

/* Enough for a usual header, and for the longest that is at all likely. */
enum { SHORT_PEEK = 16 << 10, LONG_PEEK = 1 << 20 };

/* Masked rows may be left out anywhere. Rows that are missing only at the end were cut off. */
static fc_status check_complete(const piv_source *source, const piv_file *file)
{
    const piv_table *table = &file->part->table;
    const piv_stated *stated = &file->part->stated;
    const double rows = (double)table->rows, nodes = piv_node_count(&file->grid);
    const size_t last_line = piv_line_of(table, table->rows - 1);
    if (stated->rows > 0 && rows > stated->rows)
        return PIV_MALFORMED(source, piv_line_of(table, (size_t)stated->rows),
                             "The header announces %.0f vectors, but there are %zu. Export the "
                             "file again, or correct the header.",
                             stated->rows, table->rows);
    if (stated->rows_are_grid && nodes > stated->rows)
        return PIV_FAIL(source, FC_ERROR_DATA, file->own.layout.first_line,
                        "The header announces a grid of %.0f nodes, but an evenly spaced one "
                        "through these positions has %.0f. Export on a uniform grid.",
                        stated->rows, nodes);
    if (rows == stated->rows || (stated->rows == 0 && rows == nodes))
        return FC_OK;
    if (piv_is_unbroken(&file->grid, table) || (stated->rows > 0 && !stated->rows_are_grid))
        return PIV_MALFORMED(source, last_line,
                             "The file ends after %zu of %.0f vectors, so it is cut short. Export "
                             "or copy it again. If the rest is masked, write those rows with NaN.",
                             table->rows, fmax(stated->rows, nodes));
    return FC_OK;
}

static fc_status check_axes(const piv_source *source, const piv_file *file)
{
    const size_t last_line = piv_line_of(&file->part->table, file->part->table.rows - 1);
    int extended = 0;
    for (int a = 0; a < 3; a++) {
        const piv_axis *axis = &file->grid.axis[a];
        if (axis->nodes == 1)
            continue;
        extended++;
        if (file->own.layout.columns.velocity[a] == FC_ABSENT)
            return PIV_MALFORMED(source, file->own.layout.first_line,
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

fc_status piv_read_file(const piv_source *source, const piv_contents *held, size_t number,
                        bool alone, piv_file *file)
{
    piv_layout *layout = &file->own.layout;
    if (held && (piv_part_of(held, number)->table.rows || piv_part_of(held, number)->failure)) {
        *layout = held->layout;
    } else {
        file->own.wanted = number;
        FC_TRY(piv_load(source, &file->own));
        held = &file->own;
    }
    if (number >= held->parts.count || (alone && held->parts.count > 1))
        return PIV_FAIL(source, FC_ERROR_DATA, 0,
                        "The file has %zu frames, which is not what the series had when it was "
                        "opened, or what its first file has. Open it by itself.",
                        held->parts.count);
    const piv_part *part = file->part = piv_part_of(held, number);
    if (part->failure)
        return FC_FAIL(source->error, part->failure->status, "%s", part->failure->message);
    layout->first_line = piv_line_of(&part->table, 0);
    if (layout->unnamed)
        piv_settle_unnamed_columns(source, &part->table, layout);
    FC_TRY(piv_fit_grid(source, &part->table, layout->columns.position, &file->grid));
    FC_TRY(check_complete(source, file));
    FC_TRY(check_axes(source, file));
    piv_find_flags(source, file);
    file->scale = piv_find_scale(source, layout);
    return FC_OK;
}

void piv_clear_file(piv_file *file)
{
    piv_clear_contents(&file->own);
}

static fc_status peek(const piv_source *source, size_t most, piv_layout *layout)
{
    memset(layout, 0, sizeof *layout);
    FC_CLEARED_BY(piv_free_bytes) piv_bytes text = {0};
    FC_TRY(piv_load_text(source, most, &text));
    return piv_find_layout(source, text, layout);
}

fc_status piv_peek_time(const piv_source *source, double *time)
{
    FC_CLEARED_BY(piv_clear_contents) piv_contents contents = {.wanted = PIV_NO_PART};
    if (piv_binary_format(source->path))
        FC_TRY(piv_load(source, &contents));
    else if (peek(PIV_TRIAL(source), SHORT_PEEK, &contents.layout) != FC_OK)
        FC_TRY(peek(source, PIV_WHOLE_FILE, &contents.layout));
    *time = contents.parts.count ? piv_part_of(&contents, 0)->stated.time
                                 : contents.layout.zone.stated.time;
    return FC_OK;
}

/* Whether the first frame is on a uniform grid, and any zones are one grid or a series in time. */
static fc_status try_reading(const piv_source *source)
{
    PIV_SCRATCH_FILE(file);
    FC_TRY(piv_read_file(source, NULL, 0, false, &file));
    const piv_part *parts = file.part;
    const bool in_time = file.own.parts.count == 1 || parts[1].stated.time > parts[0].stated.time;
    return !file.own.layout.tecplot || (parts->stated.rows_are_grid && in_time) ? FC_OK
                                                                                : FC_ERROR_DATA;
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
        (layout.unnamed && (layout.odd_names || layout.tecplot)))
        return false;
    if (!layout.unnamed && layout.vendor != PIV_ANYONE)
        return true;
    /* Scattered points, curved meshes and many zones have such columns too, but other readers. */
    const fc_status status = try_reading(&source);
    return status == FC_OK || (!layout.unnamed && !layout.tecplot && status == FC_ERROR_FORMAT);
}
