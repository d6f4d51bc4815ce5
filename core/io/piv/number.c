/* Numbers. strtod follows the locale, and would take a file over twice as long to read. */
#include "io/piv/scan.h"

enum { LONGEST_NUMBER = 400, EXACT_DIGITS = 15, EXACT_POWER = 22 };

static bool read_word(fc_text word, double *value)
{
    /* The C libraries of Windows print nan(ind), 1.#QNAN, 1.#IND00 and the like. */
    const bool known = !fc_length(word) || fc_starts(word, "nan(") || fc_starts(word, "1.#") ||
                       fc_starts(word, "1,#") ||
                       fc_is_among(word, "nan inf infinity na n/a #n/a null none - #div/0! #num!");
    *value = fc_equals(word, "true") ? 1 : fc_equals(word, "false") ? 0 : NAN;
    return known || !isnan(*value);
}

/* Returns where it ends, which is at its start if there is none. */
static const char *take_exponent(const char *start, const char *end, int *exponent)
{
    if (start == end || (fc_lower(*start) != 'e' && fc_lower(*start) != 'd')) /* Fortran writes D */
        return start;
    const char *at = start + 1;
    const bool negative = at < end && *at == '-';
    at += at < end && (*at == '-' || *at == '+');
    if (at == end || !fc_is_digit(*at))
        return start;
    int size = 0;
    for (; at < end && fc_is_digit(*at); at++)
        if (size < 10000)
            size = 10 * size + (*at - '0');
    *exponent += negative ? -size : size;
    return at;
}

/* strtod reads the decimal mark of the locale, so it is given a number that has none. */
static double round_slowly(fc_text digits, int exponent)
{
    char plain[LONGEST_NUMBER + 16];
    size_t length = 0;
    for (const char *at = digits.begin; at < digits.end; at++)
        if (fc_is_digit(*at))
            plain[length++] = *at;
    snprintf(plain + length, sizeof plain - length, "e%d", exponent);
    return strtod(plain, NULL);
}

/* Appends them to `whole`, which may wrap round. Returns where they end. */
static inline const char *take_digits(const char *at, const char *end, uint64_t *whole)
{
    for (; at < end && fc_is_digit(*at); at++)
        *whole = 10 * *whole + (uint64_t)(*at - '0');
    return at;
}

const char *piv_take_number(fc_text text, char separator, double *value, const char **mark)
{
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    static const double signs[] = {1, -1};
    *mark = NULL;
    if (text.begin == text.end)
        return NULL;
    const bool negative = *text.begin == '-';
    const char *const first = text.begin + (negative | (*text.begin == '+'));
    uint64_t whole = 0;
    const char *at = take_digits(first, text.end, &whole);
    ptrdiff_t digits = at - first, decimals = 0;
    if (at < text.end && (*at == '.' || (*at == ',' && separator != ','))) {
        *mark = at;
        at = take_digits(at + 1, text.end, &whole);
        decimals = at - *mark - 1;
        digits += decimals;
        /* A comma with no digit after it separates; it is no decimal mark. */
        if (decimals == 0 && **mark == ',')
            return NULL;
    }
    if (digits == 0 || digits > LONGEST_NUMBER)
        return NULL;
    int exponent = -(int)decimals;
    const char *const end = take_exponent(at, text.end, &exponent);
    /* Two exact doubles give a correctly rounded product or quotient (Clinger's fast path). */
    const double size = digits > EXACT_DIGITS || abs(exponent) > EXACT_POWER
                            ? round_slowly((fc_text){first, at}, exponent)
                        : exponent < 0 ? (double)(int64_t)whole / powers[-exponent]
                                       : (double)(int64_t)whole * powers[exponent];
    *value = signs[negative] * size;
    return end;
}

bool piv_number(fc_text field, double *value, const char **mark)
{
    const char *end = piv_take_number(field, 0, value, mark);
    if (end && end == field.end)
        return true;
    *mark = NULL;
    field.begin += fc_length(field) > 1 && (*field.begin == '-' || *field.begin == '+');
    return fc_length(field) <= LONGEST_NUMBER && read_word(field, value);
}

double piv_value_of(fc_text field)
{
    double value;
    const char *mark;
    return piv_number(field, &value, &mark) ? value : NAN;
}

double piv_whole_value_of(fc_text field)
{
    double value;
    const char *mark;
    return piv_number(field, &value, &mark) && !mark ? value : NAN;
}

double piv_next_number(fc_text *rest, const char *separators)
{
    fc_text word;
    return fc_next_word(rest, separators, &word) ? piv_value_of(word) : NAN;
}

bool piv_is_number(fc_text field)
{
    double value;
    const char *mark;
    return field.begin < field.end && piv_number(field, &value, &mark);
}

size_t piv_take_repeats(fc_text *field)
{
    size_t count = 0;
    const char *at = field->begin;
    for (; at < field->end && at < field->begin + 9 && fc_is_digit(*at); at++)
        count = 10 * count + (size_t)(*at - '0');
    if (count == 0 || at + 1 >= field->end || *at != '*')
        return 1;
    field->begin = at + 1;
    return count;
}
