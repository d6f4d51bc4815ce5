/* Lines, fields and words of decoded text. Nothing here depends on the process's locale. */
#ifndef FC_IO_PIV_SCAN_H
#define FC_IO_PIV_SCAN_H

#include <stdbool.h>
#include <stddef.h>

#include "util/ascii.h"

enum { PIV_MOST_COLUMNS = 256, PIV_NAME_SIZE = 96 };

typedef struct piv_span {
    const char *begin, *end;
} piv_span;

typedef struct piv_lines {
    piv_span rest;
    size_t number; /* of the line last taken, from 1 */
} piv_lines;

typedef struct piv_fields {
    size_t count;  /* PIV_MOST_COLUMNS + 1 stands for any more */
    size_t filled; /* the count without the empty fields at the end */
    piv_span at[PIV_MOST_COLUMNS + 1];
} piv_fields;

static inline bool piv_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool piv_is_space(char c)
{
    return c == ' ' || c == '\t' || c == '\n' || c == '\f';
}

static inline size_t piv_length(piv_span span)
{
    return (size_t)(span.end - span.begin);
}

piv_span piv_span_of(const char *string);
piv_span piv_trim(piv_span span);
/* Copies as many whole characters as fit, and returns `buffer`. */
char *piv_copy(piv_span span, char *buffer, size_t size);

/* These take `word` in lower case and ignore the case of the text. */
bool piv_equals(piv_span span, const char *word);
bool piv_starts(piv_span span, const char *word);
bool piv_is_among(piv_span span, const char *words); /* which spaces separate */
const char *piv_find(piv_span span, const char *word);

/* Passes over lines that hold nothing but spaces and separators. */
bool piv_next_line(piv_lines *lines, piv_span *line);
bool piv_is_comment(piv_span line);
piv_span piv_uncomment(piv_span line);

/* Trims and unquotes the fields. The separator ' ' stands for any run of white space. */
void piv_split(piv_span line, char separator, piv_fields *fields);
/* Takes the next quoted string, or run of characters up to white space or one of `separators`. */
bool piv_next_word(piv_span *rest, const char *separators, piv_span *word);

#endif
