/* From lines of text to a table. */
#include "io/piv/contents.h"

/* Of values that one count stands for, as in "30*0.0". Beyond this many for each byte of the zone,
 * a few bytes could claim all memory. */
enum { MOST_REPEATS_PER_BYTE = 100 };

typedef struct row_reader {
    const piv_source *source;
    const piv_layout *layout;
    const piv_zone *zone;
    piv_table *table;
    piv_lines *lines;
    size_t width, given[PIV_MOST_COLUMNS]; /* the columns that are written out */
    int status_column;
    bool has_number[PIV_MOST_COLUMNS];
    char mark; /* the decimal mark, once one was met */
    size_t mark_line;
    /* Characters from the decimal mark on, in the last column: of the latest row, and of all the
     * rows before it if they agree, or else 0. */
    size_t tail, usual_tail, tails;
    size_t streamed, most_values; /* where values run on from line to line */
} row_reader;

static bool read_status_word(fc_text word, double *value)
{
    const bool rejected = fc_has_any(word, "rejected invalid outside disabled masked");
    *value = fc_find(word, "substituted") ? PIV_STATUS_SUBSTITUTED
             : rejected                   ? PIV_STATUS_REJECTED
                                          : 0;
    return *value != 0 || fc_equals(word, "valid");
}

/* Words are allowed in a named column that plays no part and has held no number. */
static fc_status read_word(row_reader *reader, fc_text field, size_t column, double *value)
{
    const piv_layout *layout = reader->layout;
    if ((int)column == reader->status_column && read_status_word(field, value)) {
        reader->table->status_in_words = reader->has_number[column] = true;
        return FC_OK;
    }
    if (!layout->unnamed && !reader->has_number[column] &&
        !piv_has_role(&layout->columns, column)) {
        reader->table->is_text[column] = true;
        *value = NAN;
        return FC_OK;
    }
    char shown[48];
    return PIV_MALFORMED(
        reader->source, reader->lines->number, "\"%s\" in column %zu (%s) is not a number. %s",
        fc_copy_text(field, shown, sizeof shown), column + 1, layout->columns.at[column].name,
        fc_find(field, FC_STRAY)
            ? "It has a byte that is not UTF-8. Save the file as UTF-8, or export it again."
            : "Correct or remove the line, and write numbers without units or thousands "
              "separators.");
}

static void note_tail(row_reader *reader, size_t tail)
{
    if (reader->tails++ > 0)
        reader->usual_tail =
            reader->tails == 2 || reader->tail == reader->usual_tail ? reader->tail : 0;
    reader->tail = tail;
}

static fc_status read_value(row_reader *reader, fc_text field, size_t column, double *row)
{
    double *value = &row[column];
    const char *mark;
    if (reader->table->is_text[column]) {
        *value = NAN;
        return FC_OK;
    }
    if (!piv_number(field, value, &mark))
        return read_word(reader, field, column, value);
    reader->has_number[column] |= !isnan(*value);
    if (column == reader->given[reader->width - 1])
        note_tail(reader, mark ? (size_t)(field.end - mark) : 0);
    if (!mark || *mark == reader->mark)
        return FC_OK;
    char shown[48];
    if (reader->mark)
        return PIV_MALFORMED(reader->source, reader->lines->number,
                             "\"%s\" has '%c' where line %zu has '%c', so one of them may separate "
                             "thousands. Save the file with one decimal mark and no grouping.",
                             fc_copy_text(field, shown, sizeof shown), *mark, reader->mark_line,
                             reader->mark);
    reader->mark = *mark;
    reader->mark_line = reader->lines->number;
    return FC_OK;
}

static fc_status wrong_width(const row_reader *reader, size_t found)
{
    return PIV_MALFORMED(
        reader->source, reader->lines->number,
        "The row has %zu value%s, but there are %zu columns. %s", found, found == 1 ? "" : "s",
        reader->width,
        reader->table->rows
            ? "The file is cut short or damaged. Export it again, or remove the line."
            : "Correct the line or the names, or type the names into Columns.");
}

/* Makes room for the next row, and notes its line. The caller counts it. */
static fc_status prepare_row(const row_reader *reader)
{
    piv_table *table = reader->table;
    FC_TRY(piv_reserve_rows(reader->source, table, table->rows + 1, true));
    table->lines[table->rows] = (uint32_t)reader->lines->number;
    return FC_OK;
}

/* One row to a line */

static fc_status split_row(const row_reader *reader, fc_text line, piv_fields *fields)
{
    const char separator = reader->layout->separator;
    piv_split(line, separator, fields);
    if (fields->count >= reader->width && fields->filled <= reader->width)
        return FC_OK;
    const size_t found = fields->filled;
    /* Tabs may also be mere alignment, doubled or mixed with spaces. */
    if (separator == '\t')
        piv_split(line, ' ', fields);
    return separator == '\t' && fields->count == reader->width ? FC_OK : wrong_width(reader, found);
}

static bool is_gap(char c, char separator)
{
    return c == separator || (separator == ' ' && fc_is_space(c));
}

/* Nearly every line is only numbers like those above it, and takes one pass. Returns false for any
 * other, of which it has noted nothing. What it accepts, read_value must read alike. */
static bool read_plain_line(row_reader *reader, fc_text line, double *row)
{
    const char separator = reader->layout->separator, *at = line.begin;
    size_t tail = 0;
    for (size_t i = 0; i < reader->width; i++) {
        if (i > 0 && (at == line.end || !is_gap(*at++, separator)))
            return false;
        while (at < line.end && *at == ' ')
            at++;
        const size_t column = reader->given[i];
        const char *mark;
        at = piv_take_number((fc_text){at, line.end}, separator, &row[column], &mark);
        if (!at || !reader->has_number[column] || (mark && *mark != reader->mark))
            return false;
        tail = mark ? (size_t)(at - mark) : 0;
    }
    for (; at < line.end; at++)
        if (*at != separator && !fc_is_space(*at))
            return false;
    note_tail(reader, tail);
    return true;
}

static fc_status read_line(row_reader *reader, fc_text line)
{
    piv_table *table = reader->table;
    FC_TRY(prepare_row(reader));
    double *row = table->values + table->rows * table->width;
    if (!read_plain_line(reader, line, row)) {
        piv_fields fields;
        FC_TRY(split_row(reader, line, &fields));
        for (size_t i = 0; i < reader->width; i++)
            FC_TRY(read_value(reader, fields.at[i], reader->given[i], row));
    }
    table->rows++;
    return FC_OK;
}

/* Values that run on, as Tecplot allows */

static fc_status stream_value(row_reader *reader, fc_text word)
{
    piv_table *table = reader->table;
    const size_t number = reader->streamed++, rows = (size_t)reader->zone->stated.rows;
    const bool block = reader->zone->packing == PIV_BLOCK;
    if (block && number / rows >= reader->width)
        return PIV_MALFORMED(reader->source, reader->lines->number,
                             "The zone has more than its %zu values. Export the file again, or "
                             "correct the zone's size.",
                             number);
    if (number >= reader->most_values)
        return PIV_FAIL(reader->source, FC_ERROR_LIMIT, reader->lines->number,
                        "Repeat counts stand for more than the limit of %d values for each byte. "
                        "Write the values out.",
                        MOST_REPEATS_PER_BYTE);
    const size_t row = block ? number % rows : number / reader->width;
    if (row == table->rows) {
        FC_TRY(prepare_row(reader));
        table->rows++;
    }
    const size_t column = reader->given[block ? number / rows : number % reader->width];
    return read_value(reader, word, column, table->values + row * table->width);
}

static fc_status stream_line(row_reader *reader, fc_text line)
{
    for (fc_text word; fc_next_word(&line, reader->layout->separator == ',' ? "," : ";", &word);)
        for (size_t repeats = piv_take_repeats(&word); repeats > 0; repeats--)
            FC_TRY(stream_value(reader, word));
    return FC_OK;
}

static bool runs_on(const row_reader *reader, fc_text line)
{
    piv_fields fields;
    piv_split(line, reader->layout->separator, &fields);
    return reader->zone && (reader->zone->packing == PIV_BLOCK || fields.count < reader->width ||
                            (fields.filled > reader->width && fields.filled % reader->width == 0) ||
                            fc_find(line, "*"));
}

/* A cut inside the very last number leaves a full row. It shows only against a fixed format. */
static fc_status check_ending(const row_reader *reader)
{
    const piv_table *table = reader->table;
    const fc_text rest = reader->lines->rest;
    if (!table->rows)
        return PIV_MALFORMED(reader->source, reader->lines->number,
                             "The %s ends without a vector. Export the file again.",
                             fc_length(rest) ? "zone" : "file");
    const double needed = reader->zone ? reader->zone->stated.rows * (double)reader->width : 0;
    if (reader->zone && reader->zone->packing == PIV_BLOCK && (double)reader->streamed < needed)
        return PIV_MALFORMED(reader->source, reader->lines->number,
                             "The zone ends after %zu of its %.0f values, so it is cut short. "
                             "Export or copy the file again.",
                             reader->streamed, needed);
    if (reader->streamed % reader->width)
        return wrong_width(reader, reader->streamed % reader->width);
    const int last = (int)reader->given[reader->width - 1];
    const bool unfinished =
        !fc_length(rest) && !fc_is_space(rest.end[-1]) && table->rows > 8 &&
        (reader->streamed || table->lines[table->rows - 1] == reader->lines->number);
    if (unfinished && reader->usual_tail > 3 && reader->tail < reader->usual_tail &&
        !isnan(piv_cell(table, table->rows - 1, last)))
        return PIV_MALFORMED(reader->source, reader->lines->number,
                             "The last number is shorter than all above it and the line has no "
                             "end, so the file is cut short. Export or copy it again.");
    return FC_OK;
}

/* This saves copying a table as it grows. It is only a guess, and so is kept small. */
static fc_status reserve_likely_rows(const row_reader *reader, fc_text first_line)
{
    enum { MOST_GUESSED = 1 << 15 };
    const size_t rows = fc_length(reader->lines->rest) / fc_length(first_line) * 5 / 4 + 1;
    return piv_reserve_rows(reader->source, reader->table,
                            rows < MOST_GUESSED ? rows : MOST_GUESSED, true);
}

static fc_status read_lines(row_reader *reader)
{
    fc_text line;
    bool streams = false;
    for (piv_lines before = *reader->lines; piv_next_line(reader->lines, &line);
         before = *reader->lines) {
        if (piv_is_comment(line))
            continue;
        if (reader->zone && piv_starts_record(line)) {
            *reader->lines = before;
            break;
        }
        if (reader->table->rows == 0)
            streams = runs_on(reader, line);
        if (reader->table->rows == 0 && !reader->zone)
            FC_TRY(reserve_likely_rows(reader, line));
        reader->most_values += MOST_REPEATS_PER_BYTE * fc_length(line);
        FC_TRY(streams ? stream_line(reader, line) : read_line(reader, line));
    }
    return check_ending(reader);
}

fc_status piv_read_rows(const piv_source *source, const piv_layout *layout, const piv_zone *zone,
                        piv_lines *lines, piv_table *table)
{
    row_reader reader = {source, layout,
                         zone,   table,
                         lines,  .status_column = piv_find_column(&layout->columns, "status")};
    table->width = layout->columns.count;
    table->is_text[0] = layout->row_names;
    for (size_t c = 0; c < table->width; c++)
        if (!zone || zone->donor[c] == PIV_WRITTEN)
            reader.given[reader.width++] = c;
    if (reader.width == 0)
        return FC_OK;
    FC_TRY(read_lines(&reader));
    /* An unnamed column with nothing in it is only a margin. */
    for (size_t c = 0; c < table->width; c++)
        table->is_text[c] |= !reader.has_number[c] && !layout->columns.at[c].name[0];
    return FC_OK;
}
