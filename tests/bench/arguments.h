/* Command lines of the form NAME=NUMBER. */
#ifndef FC_TESTS_ARGUMENTS_H
#define FC_TESTS_ARGUMENTS_H

#include <stdlib.h>
#include <string.h>

static inline double setting(char **arguments, const char *name, double fallback)
{
    const size_t length = strlen(name);
    for (; *arguments; arguments++)
        if (strncmp(*arguments, name, length) == 0 && (*arguments)[length] == '=')
            return strtod(*arguments + length + 1, NULL);
    return fallback;
}

#endif
