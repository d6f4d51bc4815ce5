#include "util/text.h"

fc_text fc_trim(fc_text text)
{
    while (text.begin < text.end && fc_is_space(*text.begin))
        text.begin++;
    while (text.begin < text.end && fc_is_space(text.end[-1]))
        text.end--;
    return text;
}

char *fc_copy_text(fc_text text, char *buffer, size_t size)
{
    size_t length = fc_length(text);
    if (length >= size) {
        length = size - 1;
        while (length && (text.begin[length] & 0xC0) == 0x80)
            length--;
    }
    memcpy(buffer, text.begin, length);
    buffer[length] = 0;
    return buffer;
}

bool fc_starts(fc_text text, const char *word)
{
    for (; *word; word++, text.begin++)
        if (text.begin == text.end || fc_lower(*text.begin) != *word)
            return false;
    return true;
}

bool fc_equals(fc_text text, const char *word)
{
    return fc_length(text) == strlen(word) && fc_starts(text, word);
}

const char *fc_find(fc_text text, const char *word)
{
    for (; text.begin < text.end; text.begin++)
        if (fc_starts(text, word))
            return text.begin;
    return NULL;
}

bool fc_next_listed(const char **words, fc_text *word)
{
    const char *end = *words;
    while (*end && *end != ' ')
        end++;
    *word = (fc_text){*words, end};
    *words = end + (*end == ' ');
    return end > word->begin;
}

static bool starts_with(fc_text text, fc_text word)
{
    while (word.begin < word.end && text.begin < text.end && fc_lower(*text.begin) == *word.begin)
        text.begin++, word.begin++;
    return word.begin == word.end;
}

bool fc_is_among(fc_text text, const char *words)
{
    for (fc_text word; fc_next_listed(&words, &word);)
        if (fc_length(word) == fc_length(text) && starts_with(text, word))
            return true;
    return false;
}

bool fc_has_any(fc_text text, const char *words)
{
    for (fc_text word; fc_next_listed(&words, &word);)
        for (fc_text rest = text; rest.begin < rest.end; rest.begin++)
            if (starts_with(rest, word))
                return true;
    return false;
}

const char *fc_closing_quote(fc_text text)
{
    if (!fc_length(text) || (*text.begin != '"' && *text.begin != '\''))
        return NULL;
    return memchr(text.begin + 1, *text.begin, fc_length(text) - 1);
}

static bool separates(char c, const char *separators)
{
    return fc_is_space(c) || (*separators && strchr(separators, c));
}

bool fc_next_word(fc_text *rest, const char *separators, fc_text *word)
{
    const char *at = rest->begin;
    while (at < rest->end && separates(*at, separators))
        at++;
    if (at == rest->end)
        return false;
    const char *quote = fc_closing_quote((fc_text){at, rest->end});
    if (quote) {
        *word = fc_trim((fc_text){at + 1, quote});
        rest->begin = quote + 1;
        return true;
    }
    word->begin = at;
    while (at < rest->end && !separates(*at, separators))
        at++;
    word->end = rest->begin = at;
    return true;
}
