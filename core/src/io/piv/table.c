#include "io/piv/table.h"

#include "io/piv/number.h"

#include <math.h>
#include <stdlib.h>

typedef struct row_reader {
    const piv_source *source;
    piv_layout *layout;
    piv_table *table;
    piv_lines lines;
    size_t capacity;
    size_t column; /* the next to fill; not 0 only within a wrapped row */
    int status_column;
    bool has_number[PIV_MOST_COLUMNS];
    char mark; /* the decimal mark, once one was met */
    size_t mark_line;
    /* Characters from the decimal mark on, in the last column: of the latest row, and of all the
     * rows before it if they agree, or else 0. */
    size_t tail, usual_tail;
} row_reader;

static fc_status make_room(row_reader *reader)
{
    piv_table *table = reader->table;
    if (table->rows < reader->capacity)
        return FC_OK;
    reader->capacity = reader->capacity ? 2 * reader->capacity : 1024;
    if (reader->capacity > SIZE_MAX / sizeof(double) / PIV_MOST_COLUMNS)
        return PIV_NO_MEMORY(reader->source);
    double *values = realloc(table->values, reader->capacity * table->width * sizeof *values);
    if (values)
        table->values = values;
    uint32_t *lines = realloc(table->lines, reader->capacity * sizeof *lines);
    if (lines)
        table->lines = lines;
    return values && lines ? FC_OK : PIV_NO_MEMORY(reader->source);
}

static bool read_status_word(piv_span word, double *value)
{
    static const char *const rejections[] = {"rejected", "invalid", "outside", "disabled",
                                             "masked"};
    *value = piv_find(word, "substituted") ? PIV_STATUS_SUBSTITUTED : 0;
    for (size_t i = 0; i < PIV_COUNT(rejections) && *value == 0; i++)
        if (piv_find(word, rejections[i]))
            *value = PIV_STATUS_REJECTED;
    return *value != 0 || piv_equals(word, "valid");
}

/* Words are allowed in a named column that plays no part and has held no number. */
static fc_status read_word(row_reader *reader, piv_span field, double *value)
{
    const size_t column = reader->column;
    const piv_layout *layout = reader->layout;
    if ((int)column == reader->status_column && read_status_word(field, value)) {
        reader->table->status_in_words = reader->has_number[column] = true;
        return FC_OK;
    }
    if (layout->named && !reader->has_number[column] && !piv_has_role(&layout->columns, column)) {
        reader->table->is_text[column] = true;
        *value = NAN;
        return FC_OK;
    }
    char shown[48];
    return PIV_MALFORMED(reader->source, reader->lines.number,
                         "\"%s\" in column %zu (%s) is not a number. Correct or remove the line, "
                         "and write numbers without units or thousands separators.",
                         piv_copy(field, shown, sizeof shown), column + 1,
                         layout->columns.at[column].name);
}

static fc_status read_value(row_reader *reader, piv_span field, double *value)
{
    const char *mark;
    if (reader->table->is_text[reader->column]) {
        *value = NAN;
        return FC_OK;
    }
    if (!piv_number(field, value, &mark))
        return read_word(reader, field, value);
    reader->has_number[reader->column] |= !isnan(*value);
    reader->tail = mark ? (size_t)(field.end - mark) : 0;
    if (!mark || *mark == reader->mark)
        return FC_OK;
    char shown[48];
    if (reader->mark)
        return PIV_MALFORMED(reader->source, reader->lines.number,
                             "\"%s\" has '%c' where line %zu has '%c', so one of them may separate "
                             "thousands. Save the file with one decimal mark and no grouping.",
                             piv_copy(field, shown, sizeof shown), *mark, reader->mark_line,
                             reader->mark);
    reader->mark = *mark;
    reader->mark_line = reader->lines.number;
    return FC_OK;
}

static fc_status wrong_width(const row_reader *reader, size_t found)
{
    return PIV_MALFORMED(
        reader->source, reader->lines.number,
        "The row has %zu value%s, but there are %zu columns. %s", found, found == 1 ? "" : "s",
        reader->table->width,
        reader->table->rows
            ? "The file is cut short or damaged. Export it again, or remove the line."
            : "Correct the line or the names, or type the names into Columns.");
}

static fc_status split_row(const row_reader *reader, piv_span line, piv_fields *fields)
{
    const piv_layout *layout = reader->layout;
    const size_t width = reader->table->width, wanted = width - reader->column;
    piv_split(line, layout->separator, fields);
    if (layout->wrapped) {
        fields->count = fields->filled;
        return fields->count <= wanted ? FC_OK
                                       : wrong_width(reader, reader->column + fields->count);
    }
    if (fields->count < width || fields->filled > width) {
        const size_t found = fields->filled;
        /* Tabs may also be mere alignment, doubled or mixed with spaces. */
        if (layout->separator == '\t')
            piv_split(line, ' ', fields);
        if (layout->separator != '\t' || fields->count != width)
            return wrong_width(reader, found);
    }
    fields->count = width;
    return FC_OK;
}

static fc_status read_line(row_reader *reader, piv_span line)
{
    piv_table *table = reader->table;
    piv_fields fields;
    FC_TRY(split_row(reader, line, &fields));
    if (reader->column == 0) {
        FC_TRY(make_room(reader));
        table->lines[table->rows] = (uint32_t)reader->lines.number;
        if (table->rows)
            reader->usual_tail =
                table->rows == 1 || reader->tail == reader->usual_tail ? reader->tail : 0;
    }
    double *row = table->values + table->rows * table->width;
    for (size_t i = 0; i < fields.count; i++, reader->column++)
        FC_TRY(read_value(reader, fields.at[i], &row[reader->column]));
    if (reader->column == table->width) {
        reader->column = 0;
        table->rows++;
    }
    return FC_OK;
}

/* A cut inside the very last number leaves a full row. It shows only against a fixed format. */
static fc_status check_ending(const row_reader *reader)
{
    if (reader->column)
        return wrong_width(reader, reader->column);
    const piv_table *table = reader->table;
    const bool unfinished = !piv_is_space(reader->lines.rest.end[-1]) && table->rows > 8 &&
                            table->lines[table->rows - 1] == reader->lines.number;
    if (unfinished && reader->usual_tail > 3 && reader->tail < reader->usual_tail &&
        !isnan(piv_cell(table, table->rows - 1, (int)table->width - 1)))
        return PIV_MALFORMED(reader->source, reader->lines.number,
                             "The last number is shorter than all above it and the line has no "
                             "end, so the file is cut short. Export or copy it again.");
    if (!table->rows)
        return PIV_MALFORMED(reader->source, reader->lines.number,
                             "The file ends without a vector. Export it again.");
    return FC_OK;
}

fc_status piv_read_table(const piv_source *source, piv_layout *layout, piv_table *table)
{
    row_reader reader = {.source = source,
                         .layout = layout,
                         .table = table,
                         .lines = layout->data,
                         .status_column = piv_find_column(&layout->columns, "status")};
    table->width = layout->columns.count;
    piv_span line;
    while (piv_next_line(&reader.lines, &line)) {
        if (piv_is_comment(line))
            continue;
        /* Further zones join the first, as the planes of a volume do. */
        if (layout->header.tecplot && !reader.column && piv_starts_zone(line))
            FC_TRY(piv_parse_zone(source, line, &reader.lines, &layout->header));
        else
            FC_TRY(read_line(&reader, line));
    }
    /* An unnamed column with nothing in it is only a margin. */
    for (size_t c = 0; c < table->width; c++)
        table->is_text[c] |= !reader.has_number[c] && !layout->columns.at[c].name[0];
    return check_ending(&reader);
}

void piv_free_table(piv_table *table)
{
    free(table->values);
    free(table->lines);
}
