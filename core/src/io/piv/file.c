#include "io/piv/file.h"

#include "io/piv/text.h"

#include <math.h>
#include <stdlib.h>

/* Enough for a usual header, and for the longest that is at all likely. */
enum { SHORT_PEEK = 16 << 10, LONG_PEEK = 1 << 20 };

static bool is_constant(const piv_table *table, int column)
{
    for (size_t row = 1; row < table->rows; row++)
        if (piv_cell(table, row, column) != piv_cell(table, 0, column))
            return false;
    return true;
}

static bool is_zero_or_one(const piv_table *table, int column)
{
    for (size_t row = 0; row < table->rows; row++)
        if (piv_cell(table, row, column) != 0 && piv_cell(table, row, column) != 1)
            return false;
    return true;
}

/* Six unnamed columns are x y z u v w, or x y u v and two more. The third is z if x and y alone
 * do not tell the rows apart, or if it is constant and the fifth and sixth are no flags. */
static bool third_column_is_z(const piv_source *source, const piv_table *table)
{
    static const int plane[3] = {0, 1, PIV_ABSENT}, volume[3] = {0, 1, 2};
    if (is_constant(table, 2))
        return !is_zero_or_one(table, 4) || !is_zero_or_one(table, 5);
    piv_source trial = *source;
    trial.error = NULL;
    piv_grid grid;
    return piv_fit_grid(&trial, table, plane, &grid) != FC_OK &&
           piv_fit_grid(&trial, table, volume, &grid) == FC_OK;
}

static void settle_unnamed_columns(const piv_source *source, piv_file *file)
{
    const piv_table *table = &file->table;
    if (file->layout.odd_numbers)
        piv_warn(source, file->layout.odd_numbers,
                 "The line has too few numbers for a vector, and is taken as a title. If it is a "
                 "damaged row, export the file again.");
    const bool has_z = table->width >= 6 && third_column_is_z(source, table);
    const char *names = has_z ? "x y z u v w" : "x y u v";
    piv_assume_columns(&file->layout.columns, names, table->width);
    if (table->width >= 6 || file->layout.odd_names || (table->width == 5 && is_constant(table, 2)))
        piv_warn(source, file->layout.first_line,
                 "The columns have no known names, and the first are taken as %s. If that is "
                 "wrong, type their names into Columns.",
                 names);
}

/* Masked rows may be left out anywhere. Rows that are missing only at the end were cut off. */
static fc_status check_complete(const piv_source *source, const piv_file *file)
{
    const piv_table *table = &file->table;
    const piv_header *header = &file->layout.header;
    const double rows = (double)table->rows, nodes = piv_node_count(&file->grid);
    const size_t last_line = table->lines[table->rows - 1];
    if (header->rows > 0 && rows > header->rows)
        return PIV_MALFORMED(source, table->lines[(size_t)header->rows],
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
    const size_t last_line = file->table.lines[file->table.rows - 1];
    int extended = 0;
    for (int a = 0; a < 3; a++) {
        const piv_axis *axis = &file->grid.axis[a];
        if (axis->nodes == 1)
            continue;
        extended++;
        if (file->layout.columns.velocity[a] == PIV_ABSENT)
            return PIV_MALFORMED(source, file->layout.first_line,
                                 "The grid extends along %c, but no column holds the velocity "
                                 "component %c. Export it too, or rename the columns in Columns.",
                                 'x' + a, 'u' + a);
        if (axis->empty > 0)
            piv_warn(source, 0,
                     "%.0f of the %.0f grid lines along %c have no row, and are marked invalid. If "
                     "they are not masked, the grid is uneven: export on a uniform one.",
                     axis->empty, axis->nodes, 'x' + a);
    }
    if (extended < 2)
        piv_warn(source, last_line,
                 "All vectors lie on one line. If a plane was meant, the file is cut short here.");
    return FC_OK;
}

static fc_status parse(const piv_source *source, piv_span text, piv_file *file)
{
    piv_layout *layout = &file->layout;
    FC_TRY(piv_find_layout(source, text, layout));
    if (source->zones.rest.begin) {
        if (source->zones.rest.begin != layout->data.rest.begin) {
            layout->header.rows = 0;
            layout->first_line = source->zones.number + 1;
        }
        layout->data = source->zones;
    }
    return piv_read_table(source, layout, &file->table);
}

static fc_status load_and_parse(const piv_source *source, piv_file *file)
{
    piv_text text;
    fc_status status = piv_load_text(source, PIV_WHOLE_FILE, &text);
    if (status == FC_OK)
        status = parse(source, piv_text_span(text), file);
    free(text.data);
    return status;
}

fc_status piv_read_file(const piv_source *source, piv_file **result)
{
    piv_file *file = *result = calloc(1, sizeof *file);
    if (!file)
        return PIV_NO_MEMORY(source);
    FC_TRY(source->text.begin ? parse(source, source->text, file) : load_and_parse(source, file));

    if (!file->layout.named)
        settle_unnamed_columns(source, file);
    const piv_columns *columns = &file->layout.columns;
    const piv_unit length = piv_unify_positions(columns, &file->table);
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

/* The caller frees `*layout`, also after a failure. */
static fc_status peek(const piv_source *source, size_t most, piv_layout **layout)
{
    *layout = calloc(1, sizeof **layout);
    if (!*layout)
        return PIV_NO_MEMORY(source);
    piv_text text;
    fc_status status = piv_load_text(source, most, &text);
    if (status == FC_OK)
        status = piv_find_layout(source, piv_text_span(text), *layout);
    free(text.data);
    return status;
}

fc_status piv_peek_time(const piv_source *source, double *time)
{
    piv_source trial = *source;
    trial.error = NULL;
    piv_layout *layout;
    fc_status status = peek(&trial, SHORT_PEEK, &layout);
    if (status != FC_OK) {
        free(layout);
        status = peek(source, PIV_WHOLE_FILE, &layout);
    }
    *time = status == FC_OK ? layout->header.time : NAN;
    free(layout);
    return status;
}

int fc_piv_recognise(const char *path)
{
    if (!path)
        return false;
    const fc_piv_options options = fc_piv_default_options();
    const piv_source source = {.path = path, .options = &options, .quiet = true};
    piv_layout *layout;
    const bool plausible = peek(&source, LONG_PEEK, &layout) == FC_OK &&
                           (layout->named || !(layout->odd_names || layout->header.tecplot));
    const bool signed_by_vendor = plausible && layout->named && layout->header.vendor != PIV_ANYONE;
    const bool named_columns = plausible && layout->named && !layout->header.tecplot;
    free(layout);
    if (!plausible || signed_by_vendor)
        return plausible;
    /* Scattered points, curved meshes and many zones have such columns too, but other readers. */
    piv_file *file;
    const fc_status status = piv_read_file(&source, &file);
    const bool one_grid =
        status == FC_OK && (!file->layout.header.tecplot || file->layout.header.rows_are_grid);
    piv_free_file(file);
    return one_grid || (named_columns && status == FC_ERROR_FORMAT);
}
