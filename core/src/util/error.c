#include "util/error.h"

#include <stdarg.h>
#include <stdio.h>

void fc_set_error(fc_error *error, fc_status status, const char *format, ...)
{
    if (!error)
        return;
    error->status = status;
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): clang-tidy 14 misses the va_start. */
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}
