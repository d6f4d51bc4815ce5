/* Where a file's vectors start, how they are separated, and what their columns are. */
#include "io/piv/layout.h"

enum { MOST_HEADER_LINES = 2000, LONGEST_LINE = 65536 };

static const char separators[] = ";|\t, ";

#define NAMES_CURE "Type their names into Columns, such as \"x[mm] y[mm] u[m/s] v[m/s]\"."

static size_t count_numbers(const piv_fields *fields)
{
    size_t numbers = 0;
    for (size_t i = 0; i < fields->filled; i++)
        numbers += piv_is_number(fields->at[i]);
    return numbers;
}

/* The separator that yields most numbers. That also tells "1,5 2,5" from "1, 5, 2, 5". */
static char split_best(fc_text line, piv_fields *fields)
{
    char best = ' ';
    size_t most = 0;
    for (const char *separator = separators; *separator; separator++) {
        piv_split(line, *separator, fields);
        const size_t numbers = fields->count > 1 ? count_numbers(fields) : 0;
        /* In "1,5 2,5" the comma leaves two numbers as well, but also a field that is none. */
        size_t words = 0;
        for (size_t i = 0; i < fields->filled; i++)
            words += fc_length(fields->at[i]) > 0;
        const size_t score = 2 * numbers + (numbers && numbers == words);
        if (score > most) {
            most = score;
            best = *separator;
        }
    }
    piv_split(line, best, fields);
    return best;
}

/* Generous, so that a damaged first row is reported and not passed over as a title. */
static bool looks_like_row(fc_text line, bool after_names)
{
    if (piv_is_comment(line))
        return false;
    piv_fields fields;
    split_best(line, &fields);
    if (after_names && fields.filled > 0)
        piv_take_repeats(&fields.at[0]);
    const size_t numbers = count_numbers(&fields);
    /* A row of dashes underlines the names, or stands for their units. */
    if (!numbers || !fc_has_any(line, "0 1 2 3 4 5 6 7 8 9"))
        return false;
    const bool leading = piv_is_number(fields.at[0]) && !fc_equals(fields.at[0], "-");
    if (after_names && (leading || numbers >= 4) && !fc_find(line, "="))
        return true;
    return fields.count >= 4 && ((leading && piv_is_number(fields.at[1])) ||
                                 (numbers >= 3 && 2 * numbers > fields.filled));
}

/* A title may consist of numbers, so names that come after a row or two start the search anew. */
static fc_status find_first_row(const piv_source *source, fc_text text, piv_layout *layout)
{
    piv_lines lines = {text, 0}, before = lines;
    fc_text line;
    bool after_names = false, in_zone = false;
    int rows = 0;
    for (int seen = 0; rows < 3 && piv_next_line(&lines, &line); seen++, before = lines) {
        if (seen == MOST_HEADER_LINES || (fc_length(line) > LONGEST_LINE && !in_zone))
            return PIV_FAIL(source, FC_ERROR_LIMIT, lines.number,
                            "No vectors were found within the limits of %d header lines and %d "
                            "bytes a line. Choose a text export with one vector on each line.",
                            MOST_HEADER_LINES, LONGEST_LINE);
        in_zone |= piv_starts_zone(line);
        if (looks_like_row(line, after_names)) {
            if (rows++ == 0) {
                layout->data = before;
                layout->first_line = lines.number;
            }
        } else if (!after_names && (piv_starts_zone(line) || fc_find(line, "#davis") ||
                                    piv_parse_names(line, 0, &layout->columns))) {
            after_names = true;
            rows = 0;
        }
    }
    if (!rows)
        return PIV_MALFORMED(source, lines.number ? lines.number : 1,
                             "The file ends without a row of four or more numbers (x, y, u, v). It "
                             "is cut short or holds no vectors. Export it again as text.");
    return FC_OK;
}

/* Spreadsheets often have the units in a row of their own, below the names. */
static void take_units_row(fc_text line, piv_columns *columns)
{
    piv_fields fields;
    for (const char *separator = separators; *separator; separator++) {
        piv_split(piv_uncomment(line), *separator, &fields);
        if (fields.filled < 2 || fields.filled > columns->count)
            continue;
        size_t known = 0;
        for (size_t c = 0; c < fields.filled; c++) {
            fc_text *unit = &fields.at[c];
            if (fc_length(*unit) >= 2 && (*unit->begin == '[' || *unit->begin == '('))
                *unit = (fc_text){unit->begin + 1, unit->end - 1};
            known += fc_is_known(fc_parse_unit(*unit));
        }
        if (known < 2)
            continue;
        for (size_t c = 0; c < fields.filled; c++)
            if (columns->at[c].unit.kind == FC_NO_UNIT)
                columns->at[c].unit = fc_parse_unit(fields.at[c]);
        piv_assign_roles(columns);
        return;
    }
}

/* Takes the last line that names positions and velocities. A remark may do so too, so a line
 * with one name for each column goes first. */
static bool find_names(piv_lines lines, size_t width, piv_columns *columns)
{
    piv_lines after = {{NULL, NULL}, 0};
    piv_columns tried;
    fc_text line, names = {NULL, NULL};
    for (bool exact = false; piv_next_line(&lines, &line);)
        if (!fc_find(line, "#davis") && piv_parse_names(line, width, &tried) &&
            (!exact || tried.count == width)) {
            exact = tried.count == width;
            names = line;
            after = lines;
        }
    if (names.begin && piv_parse_names(names, width, columns) && piv_next_line(&after, &line))
        take_units_row(line, columns);
    return names.begin;
}

static fc_status refuse_names(const piv_source *source, size_t line)
{
    return PIV_MALFORMED(source, line,
                         "These names do not show which columns are the positions and which the "
                         "velocity. " NAMES_CURE);
}

/* Columns called "x y z p", or "a b c d", must not be taken for x y u v. Names stand just above the
 * rows or their units; further up, only a known name tells them from a title. */
static fc_status check_unknown_names(const piv_source *source, piv_lines lines, size_t width,
                                     piv_layout *layout)
{
    piv_fields fields;
    size_t unknown = 0;
    for (fc_text line; piv_next_line(&lines, &line);) {
        unknown = piv_could_be_names(line, width) ? lines.number
                  : fc_find(line, "--")           ? unknown
                                                  : 0;
        for (const char *separator = separators; *separator; separator++) {
            piv_split(piv_uncomment(line), *separator, &fields);
            size_t roles = 0;
            for (size_t c = 0; c < fields.filled; c++)
                roles += fc_could_be_component(fields.at[c]);
            if (roles >= (fields.filled == width ? 1 : 2) && fields.filled >= width)
                return refuse_names(source, lines.number);
            layout->odd_names = layout->odd_names || fields.filled == width;
            if (fields.filled >= 2 && count_numbers(&fields) == fields.filled &&
                !piv_is_comment(line))
                layout->odd_numbers = lines.number;
        }
    }
    return unknown ? refuse_names(source, unknown) : FC_OK;
}

static fc_status name_columns(const piv_source *source, piv_lines header, size_t width,
                              piv_layout *layout)
{
    piv_columns *columns = &layout->columns;
    const char *typed = source->options->columns;
    const bool is_typed = piv_is_typed(typed), listed = columns->count && layout->tecplot;
    if (is_typed && !piv_parse_names(fc_text_of(typed), width, columns))
        return PIV_FAIL(source, FC_ERROR_ARGUMENT, 0,
                        "Columns does not name two positions and two velocity components. Write it "
                        "like \"x[mm] y[mm] u[m/s] v[m/s]\", or leave it empty.");
    if (!is_typed && listed && !piv_assign_roles(columns))
        return PIV_MALFORMED(source, layout->first_line,
                             "The VARIABLES above do not show which columns are the positions and "
                             "which the velocity. " NAMES_CURE);
    /* Names that are spelled out rank above those which DaVis's first line implies. */
    if (is_typed || listed || find_names(header, width, columns) || columns->count)
        return FC_OK;
    layout->unnamed = layout->vendor != PIV_PIVLAB || !fc_find(header.rest, "chart output");
    piv_assume_columns(columns, !layout->unnamed && width == 5 ? "x,y,u,v,Vector type" : "x y u v",
                       width);
    return layout->unnamed ? check_unknown_names(source, header, width, layout) : FC_OK;
}

/* R and pandas write the rows' names or numbers first, with no heading. */
static bool has_row_names(const piv_layout *layout, const piv_fields *first)
{
    const char *start = layout->data.rest.begin;
    if (!piv_is_number(first->at[0]) ||
        (first->at[0].begin > start && first->at[0].begin[-1] == '"' &&
         first->at[1].begin[-1] != '"'))
        return true;
    piv_lines lines = layout->data;
    fc_text line;
    piv_fields row;
    /* No grid line is so long that a position could rise all this way. */
    int rows = 0;
    for (double before = -INFINITY; rows < 10000 && piv_next_line(&lines, &line); rows++) {
        piv_split(line, layout->separator, &row);
        const double number = piv_whole_value_of(row.at[0]);
        if (!(number > before))
            return false;
        before = number;
    }
    return rows >= 4; /* the smallest plane */
}

static void take_time_column(const piv_fields *row, piv_layout *layout)
{
    int column = piv_find_column(&layout->columns, "time");
    /* A capital T is more often a temperature. */
    const int t = piv_find_column(&layout->columns, "t");
    if (column == FC_ABSENT && t != FC_ABSENT &&
        (strchr(layout->columns.at[t].name, 't') || layout->columns.at[t].unit.kind == FC_DURATION))
        column = t;
    layout->time_column = column;
    if (column == FC_ABSENT || row->count < layout->columns.count ||
        !isnan(layout->zone.stated.time) || layout->zone.packing == PIV_BLOCK)
        return;
    const double time =
        piv_value_of(row->at[column]) * fc_time_scale(layout->columns.at[column].unit);
    layout->zone.stated.time = isfinite(time) ? time : NAN;
}

/* The comment that OpenPIV has written from version 0.23 on. */
static bool is_openpivs(piv_lines header)
{
    for (fc_text line; piv_next_line(&header, &line);) {
        char letters[32] = "";
        size_t count = 0;
        for (const char *at = line.begin; at < line.end && count + 1 < sizeof letters; at++)
            if (!strchr("# \t,;", *at))
                letters[count++] = *at;
        if (piv_is_comment(line) &&
            fc_is_one_of(letters, "xyuvmask xyuvs2nmask xyuvsig2noisemask xyuvflagsmask"))
            return true;
    }
    return false;
}

fc_status piv_find_layout(const piv_source *source, piv_bytes text, piv_layout *layout)
{
    FC_TRY(find_first_row(source, (fc_text){text.data, text.data + text.size}, layout));
    piv_lines data = layout->data;
    fc_text line;
    piv_fields row;
    piv_next_line(&data, &line);
    layout->separator = split_best(line, &row);
    /* Two tabs after the first value align the columns; they do not leave y out. */
    if (layout->separator == '\t' && row.filled > 4 && !fc_length(row.at[1]))
        piv_split(line, ' ', &row);

    const piv_lines header = {{text.data, layout->data.rest.begin}, 0};
    piv_columns *columns = &layout->columns;
    FC_TRY(piv_parse_header(source, header, row.filled, layout));
    if (row.filled > PIV_MOST_COLUMNS && !(layout->tecplot && columns->count))
        return PIV_FAIL(source, FC_ERROR_LIMIT, layout->first_line,
                        "There are more than %d columns. Export one vector on each line.",
                        PIV_MOST_COLUMNS);
    FC_TRY(name_columns(source, header, row.filled, layout));
    if (!layout->tecplot && columns->count + 1 == row.filled && has_row_names(layout, &row)) {
        memmove(columns->at + 1, columns->at, columns->count++ * sizeof *columns->at);
        fc_set_label(&columns->at[0], fc_text_of(""));
        piv_assign_roles(columns);
        layout->row_names = true;
    }
    if (!layout->unnamed && !piv_is_typed(source->options->columns))
        piv_take_commented_units(header, layout->vendor, columns);
    if (is_openpivs(header))
        layout->vendor = PIV_OPENPIV;
    if (columns->rival != FC_ABSENT)
        return PIV_MALFORMED(source, layout->first_line,
                             "Two columns could be meant by \"%s\". " NAMES_CURE,
                             columns->at[columns->rival].name);
    take_time_column(&row, layout);
    return FC_OK;
}
