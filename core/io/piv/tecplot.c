/* The records of Tecplot's ASCII format. */
#include "io/piv/layout.h"

typedef struct tecplot_state {
    const piv_source *source;
    piv_zone *zone;
    piv_columns *columns;
    size_t line;
    bool listing; /* within the list of variables, which may run over several lines */
    bool aside;   /* within a record that is no zone, whose settings mean other things */
    double size[3];
} tecplot_state;

bool piv_starts_zone(fc_text line)
{
    fc_text word;
    return fc_next_word(&line, ",;", &word) && fc_equals(word, "zone");
}

static bool names_record(fc_text word)
{
    return fc_is_among(word, "zone datasetauxdata varauxdata text geometry customlabels");
}

bool piv_starts_record(fc_text line)
{
    fc_text word;
    return fc_next_word(&line, ",;=", &word) && fc_length(word) && !fc_is_digit(word.end[-1]) &&
           (names_record(word) || fc_is_among(word, "auxdata title variables filetype"));
}

static fc_status refuse_zone(const tecplot_state *state, fc_text kind)
{
    char shown[32];
    return PIV_MALFORMED(
        state->source, state->line,
        "The zone is of the kind %s, and only ordered zones with values at their nodes are read. "
        "Open it with a general Tecplot reader, and apply the filter to that mesh.",
        fc_copy_text(kind, shown, sizeof shown));
}

/* "([1,2]=1, [4-5])", or "(1,2)". Variables with no zone after them come from `otherwise`. */
static fc_status take_donors(const tecplot_state *state, fc_text list, int otherwise)
{
    int *donor = state->zone->donor, listed[PIV_MOST_COLUMNS], count = 0, last = 0;
    for (const char *at = list.begin; at < list.end; at++) {
        if (*at == '[')
            count = 0;
        if (!fc_is_digit(*at))
            continue;
        const fc_text before = fc_trim((fc_text){list.begin, at});
        const int mark = fc_length(before) ? before.end[-1] : ' ';
        int number = 0;
        for (; at < list.end && fc_is_digit(*at); at++)
            number = number < 100000000 ? 10 * number + (*at - '0') : number;
        at--;
        if (number == 0 || (mark != '=' && number > PIV_MOST_COLUMNS))
            return PIV_MALFORMED(state->source, state->line,
                                 "There is no variable or zone %d to share. Export the file again.",
                                 number);
        for (int k = 0; mark == '=' && k < count; k++)
            donor[listed[k]] = number;
        for (int v = mark == '-' ? last + 1 : number;
             mark != '=' && v <= number && count < PIV_MOST_COLUMNS; v++)
            donor[listed[count++] = v - 1] = otherwise;
        last = number;
    }
    return FC_OK;
}

static fc_status take_setting(tecplot_state *state, fc_text key, fc_text value)
{
    piv_zone *zone = state->zone;
    const double number = piv_value_of(value);
    const int axis = fc_length(key) == 1 ? fc_lower(*key.begin) - 'i' : -1;
    if (fc_equals(key, "microsecondsperdeltat") && number > 0 && isfinite(number))
        zone->pulse_delay = 1e-6 * number;
    if (state->aside)
        return FC_OK;
    if (fc_is_among(key, "f datapacking")) {
        zone->packing = fc_equals(value, "block") ? PIV_BLOCK : PIV_POINT;
        return fc_is_among(value, "point block") ? FC_OK : refuse_zone(state, value);
    }
    if (fc_equals(key, "zonetype") && !fc_equals(value, "ordered"))
        return refuse_zone(state, value);
    if (fc_equals(key, "varlocation") && fc_find(value, "cellcentered"))
        return refuse_zone(state, fc_text_of("CELLCENTERED"));
    if (fc_is_among(key, "varsharelist d passivevarlist"))
        return take_donors(state, value, fc_starts(key, "p") ? PIV_PASSIVE : PIV_PREVIOUS);
    if (axis >= 0 && axis < 3) {
        char shown[32];
        if (!(number >= 1 && number < 1e15) || number != floor(number))
            return PIV_MALFORMED(state->source, state->line,
                                 "The zone size \"%s\" is no count. Export the file again.",
                                 fc_copy_text(value, shown, sizeof shown));
        state->size[axis] = number;
    } else if (fc_equals(key, "solutiontime") && isfinite(number)) {
        zone->stated.time = number;
    }
    return FC_OK;
}

static fc_status take_variable(tecplot_state *state, fc_text name, bool quoted)
{
    piv_columns *columns = state->columns;
    if (!quoted && columns->count && (fc_starts(name, "[") || fc_starts(name, "("))) {
        columns->at[columns->count - 1].unit =
            fc_parse_unit((fc_text){name.begin + 1, name.end - (fc_length(name) > 1)});
        return FC_OK;
    }
    if (columns->count == PIV_MOST_COLUMNS)
        return PIV_FAIL(state->source, FC_ERROR_LIMIT, state->line,
                        "There are more than %d variables. Export fewer.", PIV_MOST_COLUMNS);
    fc_set_label(&columns->at[columns->count++], name);
    return FC_OK;
}

/* What follows an equals sign: a word, or a list in brackets. */
static bool next_value(fc_text *rest, fc_text *value)
{
    if (!fc_next_word(rest, ",;=", value))
        return false;
    const char *close = *value->begin == '(' ? ")" : *value->begin == '[' ? "]" : NULL;
    const char *end = close && rest->begin == value->end
                          ? fc_find((fc_text){value->begin, rest->end}, close)
                          : NULL;
    fc_text decimals;
    if (end)
        rest->begin = value->end = end + 1;
    /* A comma parts settings, except between digits, where it is the decimal mark. */
    else if (rest->begin == value->end && fc_length(*rest) >= 2 && *rest->begin == ',' &&
             fc_is_digit(rest->begin[1]) && fc_next_word(rest, ",;", &decimals))
        value->end = decimals.end;
    return true;
}

static fc_status take_line(tecplot_state *state, fc_text rest)
{
    fc_text word, value;
    while (fc_next_word(&rest, ",;=", &word)) {
        const bool quoted = rest.begin != word.end;
        if (fc_starts(fc_trim(rest), "=")) {
            state->listing = fc_equals(word, "variables");
            if (state->listing)
                state->columns->count = 0;
            else if (next_value(&rest, &value))
                FC_TRY(take_setting(state, word, value));
        } else if (!quoted && names_record(word)) {
            state->listing = false;
            state->zone->begun |= fc_equals(word, "zone");
            state->zone->geometry = fc_equals(word, "geometry");
            state->aside = fc_is_among(word, "text geometry");
        } else if (state->listing) {
            FC_TRY(take_variable(state, word, quoted));
        }
    }
    return FC_OK;
}

fc_status piv_parse_tecplot(const piv_source *source, piv_lines lines, piv_zone *zone,
                            piv_columns *columns)
{
    *zone = (piv_zone){.stated.time = zone->stated.time};
    tecplot_state state = {source, zone, columns, .size = {0, 1, 1}};
    for (fc_text line; piv_next_line(&lines, &line);) {
        state.line = lines.number;
        if (!piv_is_comment(line))
            FC_TRY(take_line(&state, line));
    }
    zone->stated.rows = state.size[0] * state.size[1] * state.size[2];
    zone->stated.rows_are_grid = state.size[1] * state.size[2] > 1;
    if (zone->packing == PIV_BLOCK && !(zone->stated.rows > 0 && zone->stated.rows < 1e15))
        return PIV_MALFORMED(source, state.line,
                             "The BLOCK zone has no usable size. Add I and J to its record.");
    return FC_OK;
}
