#include "io/piv/scan.h"

#include <string.h>

piv_span piv_span_of(const char *string)
{
    return (piv_span){string, string + strlen(string)};
}

piv_span piv_trim(piv_span span)
{
    while (span.begin < span.end && piv_is_space(*span.begin))
        span.begin++;
    while (span.begin < span.end && piv_is_space(span.end[-1]))
        span.end--;
    return span;
}

char *piv_copy(piv_span span, char *buffer, size_t size)
{
    size_t length = piv_length(span);
    if (length >= size) {
        length = size - 1;
        while (length && (span.begin[length] & 0xC0) == 0x80)
            length--;
    }
    memcpy(buffer, span.begin, length);
    buffer[length] = 0;
    return buffer;
}

bool piv_starts(piv_span span, const char *word)
{
    for (; *word; word++, span.begin++)
        if (span.begin == span.end || fc_lower(*span.begin) != *word)
            return false;
    return true;
}

bool piv_equals(piv_span span, const char *word)
{
    return piv_length(span) == strlen(word) && piv_starts(span, word);
}

bool piv_is_among(piv_span span, const char *words)
{
    while (*words) {
        const size_t length = strcspn(words, " ");
        size_t same = 0;
        while (length == piv_length(span) && same < length &&
               fc_lower(span.begin[same]) == words[same])
            same++;
        if (same == length)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

const char *piv_find(piv_span span, const char *word)
{
    for (; span.begin < span.end; span.begin++)
        if (piv_starts(span, word))
            return span.begin;
    return NULL;
}

static bool is_blank(piv_span line)
{
    for (const char *at = line.begin; at < line.end; at++)
        if (!piv_is_space(*at) && *at != ',' && *at != ';' && *at != '|' && *at != '"')
            return false;
    return true;
}

bool piv_next_line(piv_lines *lines, piv_span *line)
{
    piv_span *rest = &lines->rest;
    while (rest->begin < rest->end) {
        const char *end = memchr(rest->begin, '\n', piv_length(*rest));
        *line = (piv_span){rest->begin, end ? end : rest->end};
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

bool piv_is_comment(piv_span line)
{
    line = piv_trim(line);
    /* A spreadsheet's error value starts a damaged row, which must not go unseen. */
    return line.begin < line.end && is_comment_mark(*line.begin) && !piv_starts(line, "#n/a") &&
           !piv_starts(line, "#div/0!") && !piv_starts(line, "#value!") &&
           !piv_starts(line, "#ref!") && !piv_starts(line, "#num!");
}

piv_span piv_uncomment(piv_span line)
{
    if (!piv_is_comment(line))
        return line;
    line = piv_trim(line);
    while (line.begin < line.end && is_comment_mark(*line.begin))
        line.begin++;
    return line;
}

/* Where the quotation that opens at `at` closes, or NULL. */
static const char *closing_quote(const char *at, const char *end)
{
    if (at == end || (*at != '"' && *at != '\''))
        return NULL;
    return memchr(at + 1, *at, (size_t)(end - at - 1));
}

static bool separates(char c, const char *separators)
{
    return piv_is_space(c) || (*separators && strchr(separators, c));
}

bool piv_next_word(piv_span *rest, const char *separators, piv_span *word)
{
    const char *at = rest->begin;
    while (at < rest->end && separates(*at, separators))
        at++;
    if (at == rest->end)
        return false;
    const char *quote = closing_quote(at, rest->end);
    if (quote) {
        *word = piv_trim((piv_span){at + 1, quote});
        rest->begin = quote + 1;
        return true;
    }
    word->begin = at;
    while (at < rest->end && !separates(*at, separators))
        at++;
    word->end = rest->begin = at;
    return true;
}

/* Returns where the field's separator is, or the end of the line. */
static const char *take_field(const char *at, const char *end, char separator, piv_span *field)
{
    while (at < end && *at == ' ')
        at++;
    const char *quote = closing_quote(at, end);
    const char *stop = quote ? quote : at;
    while (stop < end && *stop != separator)
        stop++;
    *field = piv_trim((piv_span){at, stop});
    if (quote && field->end == quote + 1)
        *field = piv_trim((piv_span){at + 1, quote});
    return stop;
}

void piv_split(piv_span line, char separator, piv_fields *fields)
{
    fields->count = fields->filled = 0;
    for (bool more = true; more && fields->count <= PIV_MOST_COLUMNS;) {
        piv_span *field = &fields->at[fields->count];
        if (separator != ' ') {
            const char *stop = take_field(line.begin, line.end, separator, field);
            more = stop < line.end;
            line.begin = stop + more;
        } else if (!piv_next_word(&line, "", field)) {
            break;
        }
        fields->count++;
        if (field->begin < field->end)
            fields->filled = fields->count;
    }
}
