/* Stretches of UTF-8 text, and their words. Nothing here depends on the process's locale. */
#ifndef FC_UTIL_TEXT_H
#define FC_UTIL_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "util/ascii.h"

/* The character that stands for a byte that could not be decoded. */
#define FC_STRAY "\xEF\xBF\xBD"

typedef struct fc_text {
    const char *begin, *end;
} fc_text;

static inline bool fc_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool fc_is_space(char c)
{
    return c == ' ' || c == '\t' || c == '\n' || c == '\f';
}

static inline size_t fc_length(fc_text text)
{
    return (size_t)(text.end - text.begin);
}

static inline fc_text fc_text_of(const char *string)
{
    return (fc_text){string, string + strlen(string)};
}

fc_text fc_trim(fc_text text);
/* Copies as many whole characters as fit, and returns `buffer`. */
char *fc_copy_text(fc_text text, char *buffer, size_t size);

/* These take words in lower case, which spaces separate, and ignore the case of the text. */
bool fc_equals(fc_text text, const char *word);
bool fc_starts(fc_text text, const char *word);
const char *fc_find(fc_text text, const char *word);
bool fc_is_among(fc_text text, const char *words);
bool fc_has_any(fc_text text, const char *words); /* anywhere in it */

static inline bool fc_is_one_of(const char *string, const char *words)
{
    return fc_is_among(fc_text_of(string), words);
}

/* Takes the next word off such a list. */
bool fc_next_listed(const char **words, fc_text *word);

/* Where the quotation that opens at the start of the text closes, or NULL. */
const char *fc_closing_quote(fc_text text);
/* Takes the next quoted string, or run of characters up to white space or one of `separators`. */
bool fc_next_word(fc_text *rest, const char *separators, fc_text *word);

#endif
