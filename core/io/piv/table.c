#include "io/piv/table.h"

#include "util/memory.h"

#include <stdlib.h>
#include <string.h>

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
