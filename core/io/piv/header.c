/* What the vendors say in the lines above the vectors. */
#include "io/piv/layout.h"

static piv_vendor find_vendor(fc_text text)
{
    static const struct {
        const char *signature;
        piv_vendor vendor;
    } vendors[] = {{"#davis", PIV_DAVIS},
                   {">>*data*<<", PIV_DANTEC},
                   {"\"chc\"", PIV_INSIGHT},
                   {"dynamicstudio", PIV_DANTEC},
                   {"(mm)[mm]", PIV_DANTEC},
                   {"(m)[m]", PIV_DANTEC},
                   {"(pix)[pix]", PIV_DANTEC},
                   {"pivview", PIV_PIVVIEW},
                   {"pivtec", PIV_PIVVIEW},
                   {"dantec", PIV_DANTEC},
                   {"ascii chart output", PIV_PIVLAB},
                   {"jpiv vector field", PIV_JPIV},
                   {"pivlab", PIV_PIVLAB}};
    for (size_t i = 0; i < FC_COUNT(vendors); i++)
        if (fc_find(text, vendors[i].signature))
            return vendors[i].vendor;
    return PIV_ANYONE;
}

/* What follows "key =" or "key:" at the start of the text. */
static bool value_of(fc_text text, const char *key, fc_text *value)
{
    if (!fc_starts(text, key))
        return false;
    *value = fc_trim((fc_text){text.begin + strlen(key), text.end});
    if (!fc_starts(*value, "=") && !fc_starts(*value, ":"))
        return false;
    value->begin++;
    return true;
}

/* "time = 0.25", "t: 250 ms", and Dantec's "TimeStamp:#3, 0.25 s". A clock time or a date is not
 * one number, and so is passed over. */
static void read_time(fc_text line, piv_layout *layout)
{
    fc_text value, word;
    line = fc_trim(piv_uncomment(line));
    if (!value_of(line, "timestamp", &value) && !value_of(line, "time", &value) &&
        !value_of(line, "t", &value))
        return;
    if (fc_starts(fc_trim(value), "#") && fc_next_word(&value, ",", &word))
        value.begin += fc_starts(value, ",");
    while (value.begin < value.end && (value.end[-1] == ',' || value.end[-1] == ';'))
        value.end--;
    value = fc_trim(value);
    fc_text unit = {value.end, value.end};
    while (unit.begin > value.begin && !fc_is_digit(unit.begin[-1]))
        unit.begin--;
    value.end = unit.begin;
    const fc_unit stated = fc_parse_unit(unit);
    const double time = fc_time_scale(stated) * piv_next_number(&value, "");
    if ((!fc_length(unit) || stated.kind == FC_DURATION) && isfinite(time) && !fc_length(value)) {
        layout->zone.stated.time = time;
        layout->stray_unit = stated.has_stray;
    }
}

/* Dantec's "GridSize:{Width=63, Height=47}". */
static void read_grid_size(fc_text line, piv_stated *stated)
{
    fc_text rest, key;
    if (!value_of(fc_trim(line), "gridsize", &rest))
        return;
    double rows = 1;
    int sizes = 0;
    for (; sizes < 3 && fc_next_word(&rest, "{},;=", &key); sizes++)
        rows *= piv_next_number(&rest, "{},;=");
    if (sizes >= 2 && rows >= 1 && isfinite(rows))
        *stated = (piv_stated){stated->time, rows, true};
}

/* #DaVis 8.4.0 2D-vector 16 129 154 "position" "mm" "position" "mm" "velocity" "m/s", where the
 * counts are the window size, ny and nx. From version 10, the names follow in their place. */
static void read_davis(fc_text line, size_t width, piv_layout *layout)
{
    piv_columns *columns = &layout->columns;
    const bool stereo = fc_find(line, "3d-vector") || fc_find(line, "3c vector");
    fc_text word, length_unit = {line.end, line.end}, velocity_unit = length_unit;
    const fc_text names_given = {fc_find(line, "\""), line.end};
    double rows = 1;
    int counts = 0;
    while (fc_next_word(&line, ",;", &word)) {
        const double count = piv_whole_value_of(word);
        const bool is_unit = fc_is_known(fc_parse_unit(word)) || fc_find(word, "/");
        if (count >= 1 && count < 1e9)
            rows *= counts++ ? count : 1;
        else if (is_unit && !fc_length(length_unit))
            length_unit = word;
        else if (is_unit)
            velocity_unit = word;
    }
    if (counts == 3)
        layout->zone.stated = (piv_stated){layout->zone.stated.time, rows, true};
    if (names_given.begin && piv_parse_names(names_given, width, columns))
        return;
    const char *names = !stereo ? "x y u v" : width == 5 ? "x y u v w" : "x y z u v w";
    piv_parse_names(fc_text_of(names), 0, columns);
    for (size_t c = 0; c < columns->count; c++)
        columns->at[c].unit =
            fc_parse_unit(columns->at[c].key[0] >= 'x' ? length_unit : velocity_unit);
}

/* PIVview gives the units in comments: # var 4: 'u' - velocity component X in [m/s] */
static void read_legend(piv_lines lines, piv_columns *columns)
{
    for (fc_text line; piv_next_line(&lines, &line);) {
        line = fc_trim(piv_uncomment(line));
        if (!fc_starts(line, "var"))
            continue;
        line.begin += 3;
        const double number = piv_next_number(&line, ":");
        const char *open = fc_find(line, "[");
        const char *close = open ? fc_find((fc_text){open, line.end}, "]") : NULL;
        if (close && number >= 1 && number <= (double)columns->count)
            columns->at[(size_t)number - 1].unit = fc_parse_unit((fc_text){open + 1, close});
    }
}

static bool lists_variables(fc_text line)
{
    fc_text value;
    const char *at = fc_find(line, "variables");
    return at && value_of((fc_text){at, line.end}, "variables", &value) && value.begin[-1] == '=';
}

fc_status piv_parse_header(const piv_source *source, piv_lines lines, size_t width,
                           piv_layout *layout)
{
    layout->vendor = find_vendor(lines.rest);
    layout->flag_legend = fc_find(lines.rest, "3=validdata");
    layout->zone.stated.time = NAN;
    layout->columns.count = 0;
    fc_text line;
    for (piv_lines each = lines; piv_next_line(&each, &line);) {
        if (fc_find(line, "#davis") && fc_find(line, "vector"))
            read_davis(line, width, layout);
        else if (!piv_is_comment(line) && (lists_variables(line) || piv_starts_zone(line)))
            layout->tecplot = true;
        read_grid_size(line, &layout->zone.stated);
        /* Within a zone record, T is the title. */
        if (!layout->tecplot)
            read_time(line, layout);
    }
    if (!layout->tecplot)
        return FC_OK;
    FC_TRY(piv_parse_tecplot(source, lines, &layout->zone, &layout->columns));
    read_legend(lines, &layout->columns);
    return FC_OK;
}

static double number_after(fc_text text, const char *words)
{
    const char *at = fc_find(text, words);
    fc_text rest = {at ? at + strlen(words) : text.end, text.end};
    return piv_next_number(&rest, ",");
}

/* A comment that names the same columns, with their units. */
static void take_repeated_names(piv_lines lines, piv_columns *columns)
{
    piv_columns named;
    for (fc_text line; piv_next_line(&lines, &line);) {
        if (!piv_is_comment(line) || !piv_parse_names(line, columns->count, &named) ||
            memcmp(named.position, columns->position, sizeof named.position) != 0 ||
            memcmp(named.velocity, columns->velocity, sizeof named.velocity) != 0)
            continue;
        for (size_t c = 0; c < columns->count; c++)
            if (piv_has_role(columns, c) && columns->at[c].unit.kind == FC_NO_UNIT)
                columns->at[c].unit = named.at[c].unit;
    }
}

/* PIVlab mixes up m/s and m/frame in its names, but its factors tell them apart. */
void piv_take_commented_units(piv_lines lines, piv_vendor vendor, piv_columns *columns)
{
    take_repeated_names(lines, columns);
    const double length = number_after(lines.rest, "(px -> m):");
    const double velocity = number_after(lines.rest, "(px/frame -> m/s):");
    const int x = columns->position[columns->position[0] == FC_ABSENT];
    if (vendor == PIV_PIVLAB && isnormal(length) && isnormal(velocity) &&
        columns->at[x].unit.kind != FC_PIXELS && columns->at[x].unit.length == 1 &&
        !(columns->at[x].unit.kind == FC_METRIC && length == 1))
        piv_set_pivlab_units(columns, length, velocity);
    if (vendor == PIV_JPIV)
        piv_set_role_units(columns, "px", "px/frame");
}
