/* Tecplot's ASCII header, which TSI Insight, PIVview, DaVis and Dantec also write. */
#include "io/piv/header.h"
#include "io/piv/number.h"

#include <math.h>

typedef struct tecplot_state {
    const piv_source *source;
    piv_header *header;
    piv_columns *columns;
    size_t line;
    bool listing; /* within the list of variables, which may run over several lines */
    double size[3];
} tecplot_state;

bool piv_starts_zone(piv_span line)
{
    piv_span word;
    return piv_next_word(&line, ",;", &word) && piv_equals(word, "zone");
}

static bool ends_list(piv_span word)
{
    return piv_equals(word, "zone") || piv_equals(word, "datasetauxdata") ||
           piv_equals(word, "varauxdata") || piv_equals(word, "text");
}

static double number_or_nan(piv_span word)
{
    double value;
    const char *mark;
    return piv_number(word, &value, &mark) ? value : NAN;
}

static fc_status take_setting(tecplot_state *state, piv_span key, piv_span value)
{
    char shown[32];
    const bool packing = piv_equals(key, "f") || piv_equals(key, "datapacking");
    if ((packing && !piv_equals(value, "point")) ||
        (piv_equals(key, "zonetype") && !piv_equals(value, "ordered")))
        return PIV_MALFORMED(state->source, state->line,
                             "The zone is of the kind %s, and only ordered POINT zones are read. "
                             "Open it with a general Tecplot reader. " FC_RESAMPLE
                             " if it is on none.",
                             piv_copy(value, shown, sizeof shown));
    const double number = number_or_nan(value);
    const int axis = piv_length(key) == 1 ? fc_lower(*key.begin) - 'i' : -1;
    if (axis >= 0 && axis < 3) {
        if (!(number >= 1 && number < 1e15) || number != floor(number))
            return PIV_MALFORMED(state->source, state->line,
                                 "The zone size \"%s\" is no count. Export the file again.",
                                 piv_copy(value, shown, sizeof shown));
        state->size[axis] = number;
    } else if (piv_equals(key, "solutiontime") && isfinite(number)) {
        state->header->time = number;
    } else if (piv_equals(key, "microsecondsperdeltat") && number > 0 && isfinite(number)) {
        state->header->pulse_delay = 1e-6 * number;
    }
    return FC_OK;
}

static fc_status take_variable(tecplot_state *state, piv_span name, bool quoted)
{
    piv_columns *columns = state->columns;
    if (!quoted && columns->count && (piv_starts(name, "[") || piv_starts(name, "("))) {
        piv_set_unit(&columns->at[columns->count - 1],
                     (piv_span){name.begin + 1, name.end - (piv_length(name) > 1)});
        return FC_OK;
    }
    if (columns->count == PIV_MOST_COLUMNS)
        return PIV_FAIL(state->source, FC_ERROR_LIMIT, state->line,
                        "There are more than %d variables. Export fewer.", PIV_MOST_COLUMNS);
    piv_name_column(&columns->at[columns->count++], name);
    return FC_OK;
}

/* A comma parts settings, except between digits, where it is the decimal mark. */
static void take_decimals(piv_span *rest, piv_span *value)
{
    if (rest->begin != value->end || piv_length(*rest) < 2 || *rest->begin != ',' ||
        !piv_is_digit(rest->begin[1]))
        return;
    piv_span decimals;
    if (piv_next_word(rest, ",;", &decimals))
        value->end = decimals.end;
}

static fc_status take_line(tecplot_state *state, piv_span rest)
{
    piv_span word, value;
    while (piv_next_word(&rest, ",;=", &word)) {
        const bool quoted = rest.begin != word.end;
        if (!piv_starts(piv_trim(rest), "=")) {
            state->listing = state->listing && (quoted || !ends_list(word));
            if (state->listing)
                FC_TRY(take_variable(state, word, quoted));
            continue;
        }
        state->listing = state->columns && piv_equals(word, "variables");
        if (state->listing) {
            state->columns->count = 0;
        } else if (piv_next_word(&rest, ",;=", &value)) {
            take_decimals(&rest, &value);
            FC_TRY(take_setting(state, word, value));
        }
    }
    return FC_OK;
}

fc_status piv_parse_tecplot(const piv_source *source, piv_lines lines, piv_header *header,
                            piv_columns *columns)
{
    tecplot_state state = {source, header, columns, 0, false, {0, 1, 1}};
    piv_span line;
    while (piv_next_line(&lines, &line)) {
        state.line = lines.number;
        if (!piv_is_comment(line))
            FC_TRY(take_line(&state, line));
    }
    header->rows += state.size[0] * state.size[1] * state.size[2];
    /* Later zones may leave room between them. */
    header->rows_are_grid = columns && state.size[1] * state.size[2] > 1;
    return FC_OK;
}

fc_status piv_parse_zone(const piv_source *source, piv_span line, piv_lines *lines,
                         piv_header *header)
{
    piv_lines record = {line, lines->number - 1}, ahead = *lines;
    while (piv_next_line(&ahead, &line) && piv_find(line, "=") && !piv_starts_zone(line)) {
        *lines = ahead;
        record.rest.end = line.end;
    }
    return piv_parse_tecplot(source, record, header, NULL);
}
