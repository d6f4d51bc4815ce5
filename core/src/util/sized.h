/* Public structs start with their size, so that they can grow between releases. */
#ifndef FC_UTIL_SIZED_H
#define FC_UTIL_SIZED_H

#include <string.h>

#include "util/error.h"

/* Gives a struct of the caller's size the library's defaults, as far as either goes. */
static inline void fc_init_sized(void *target, size_t size, const void *defaults, size_t ours)
{
    if (!target || size < sizeof size)
        return;
    memset(target, 0, size);
    memcpy(target, defaults, size < ours ? size : ours);
    memcpy(target, &size, sizeof size);
}

/* Lays the fields that the caller knows over `defaults`, whose size stays the library's. */
static inline fc_status fc_copy_sized(void *defaults, const void *given, const char *maker,
                                      fc_error *error)
{
    const size_t ours = *(const size_t *)defaults, theirs = given ? *(const size_t *)given : 0;
    if (theirs <= sizeof theirs || theirs > ours)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "A struct is missing, was not initialised, or is from a newer release. "
                       "Start from %s().",
                       maker);
    memcpy(defaults, given, theirs);
    memcpy(defaults, &ours, sizeof ours);
    return FC_OK;
}

#endif
