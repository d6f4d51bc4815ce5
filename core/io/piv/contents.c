/* Tables, and loading a file's contents into them. */
#include "io/piv/contents.h"

#include "io/binary/formats.h"

enum { MOST_PARTS = 1000000 };

fc_status piv_reserve_rows(const piv_source *source, piv_table *table, size_t rows, bool of_text)
{
    if (rows <= table->capacity)
        return FC_OK;
    const size_t capacity = rows > 2 * table->capacity ? rows : 2 * table->capacity;
    if (capacity > SIZE_MAX / sizeof(double) / PIV_MOST_COLUMNS ||
        !fc_memory_fits((double)(capacity * table->width * sizeof(double))))
        return PIV_NO_MEMORY(source);
    /* NOLINTNEXTLINE(clang-analyzer-optin.portability.UnixAPI): a table has columns. */
    double *values = realloc(table->values, capacity * table->width * sizeof *values);
    if (values)
        table->values = values;
    uint32_t *lines = of_text ? realloc(table->lines, capacity * sizeof *lines) : NULL;
    if (lines)
        table->lines = lines;
    if (!values || (of_text && !lines))
        return PIV_NO_MEMORY(source);
    table->capacity = capacity;
    return FC_OK;
}

fc_status piv_append_rows(const piv_source *source, piv_table *table, const piv_table *from,
                          size_t first, size_t count)
{
    table->width = from->width;
    table->status_in_words |= from->status_in_words;
    for (size_t c = 0; c < from->width; c++)
        table->is_text[c] |= from->is_text[c];
    if (count == 0)
        return FC_OK;
    FC_TRY(piv_reserve_rows(source, table, table->rows + count, from->lines));
    memcpy(table->values + table->rows * table->width, from->values + first * from->width,
           count * from->width * sizeof *from->values);
    if (from->lines)
        memcpy(table->lines + table->rows, from->lines + first, count * sizeof *from->lines);
    table->rows += count;
    return FC_OK;
}

void piv_free_table(piv_table *table)
{
    free(table->values);
    free(table->lines);
    *table = (piv_table){.width = table->width};
}

fc_status piv_add_part(const piv_source *source, piv_contents *contents, double time)
{
    if (contents->parts.count == MOST_PARTS)
        return PIV_FAIL(source, FC_ERROR_LIMIT, 0,
                        "The file has more than the limit of %d frames. Split it.", MOST_PARTS);
    piv_part *part = FC_APPEND(&contents->parts, piv_part);
    if (!part)
        return PIV_NO_MEMORY(source);
    *part = (piv_part){.table.width = contents->layout.columns.count, .stated.time = time};
    return FC_OK;
}

static fc_status load_text(const piv_source *source, piv_contents *contents)
{
    piv_layout *layout = &contents->layout;
    FC_CLEARED_BY(piv_free_bytes) piv_bytes text = {0};
    FC_TRY(piv_load_text(source, PIV_WHOLE_FILE, &text));
    FC_TRY(piv_find_layout(source, text, layout));
    if (layout->tecplot) {
        FC_TRY(piv_read_zones(source, contents));
    } else {
        FC_TRY(piv_add_part(source, contents, NAN));
        piv_last_part(contents)->stated = layout->zone.stated;
        FC_TRY(piv_read_rows(source, layout, NULL, &layout->data, &piv_last_part(contents)->table));
    }
    return piv_split_by_time(source, contents);
}

fc_status piv_load(const piv_source *source, piv_contents *contents)
{
    const piv_format *format = piv_binary_format(source->path);
    FC_TRY(format ? piv_load_binary(source, format, contents) : load_text(source, contents));
    for (size_t i = 0; i < contents->parts.count; i++)
        piv_unify_positions(&contents->layout.columns, &piv_part_of(contents, i)->table);
    return FC_OK;
}

void piv_clear_contents(piv_contents *contents)
{
    for (size_t i = 0; i < contents->parts.count; i++) {
        piv_free_table(&piv_part_of(contents, i)->table);
        free(piv_part_of(contents, i)->failure);
    }
    fc_list_clear(&contents->parts);
}
