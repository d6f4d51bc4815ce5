#include "io/piv/scan.h"

static bool is_blank(fc_text line)
{
    for (const char *at = line.begin; at < line.end; at++)
        if (!fc_is_space(*at) && *at != ',' && *at != ';' && *at != '|' && *at != '"')
            return false;
    return true;
}

bool piv_next_line(piv_lines *lines, fc_text *line)
{
    fc_text *rest = &lines->rest;
    while (rest->begin < rest->end) {
        const char *end = memchr(rest->begin, '\n', fc_length(*rest));
        *line = (fc_text){rest->begin, end ? end : rest->end};
        rest->begin = end ? end + 1 : rest->end;
        lines->number++;
        if (!is_blank(*line))
            return true;
    }
    return false;
}

static bool is_comment_mark(char c)
{
    return c == '#' || c == '%' || c == '!' || c == '/';
}

bool piv_is_comment(fc_text line)
{
    line = fc_trim(line);
    /* A spreadsheet's error value starts a damaged row, which must not go unseen. */
    return fc_length(line) && is_comment_mark(*line.begin) && !fc_starts(line, "#n/a") &&
           !fc_starts(line, "#div/0!") && !fc_starts(line, "#value!") &&
           !fc_starts(line, "#ref!") && !fc_starts(line, "#num!");
}

fc_text piv_uncomment(fc_text line)
{
    if (!piv_is_comment(line))
        return line;
    line = fc_trim(line);
    while (line.begin < line.end && is_comment_mark(*line.begin))
        line.begin++;
    return line;
}

/* Returns where the field's separator is, or the end of the line. */
static const char *take_field(const char *at, const char *end, char separator, fc_text *field)
{
    while (at < end && *at == ' ')
        at++;
    const char *quote = fc_closing_quote((fc_text){at, end});
    const char *stop = quote ? quote : at;
    while (stop < end && *stop != separator)
        stop++;
    *field = fc_trim((fc_text){at, stop});
    if (quote && field->end == quote + 1)
        *field = fc_trim((fc_text){at + 1, quote});
    return stop;
}

void piv_split(fc_text line, char separator, piv_fields *fields)
{
    fields->count = fields->filled = 0;
    for (bool more = true; more && fields->count <= PIV_MOST_COLUMNS;) {
        fc_text *field = &fields->at[fields->count];
        if (separator != ' ') {
            const char *stop = take_field(line.begin, line.end, separator, field);
            more = stop < line.end;
            line.begin = stop + more;
        } else if (!fc_next_word(&line, "", field)) {
            break;
        }
        fields->count++;
        if (field->begin < field->end)
            fields->filled = fields->count;
    }
}
