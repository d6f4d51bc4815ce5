#ifndef FC_UTIL_ASCII_H
#define FC_UTIL_ASCII_H

/* Unlike tolower, this does not depend on the locale. */
static inline char fc_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

#endif
