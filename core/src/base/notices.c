#include "base/notices.h"

#include <stdarg.h>
#include <stdio.h>

void fc_warn(fc_notices *notices, fc_notice notice, const char *format, ...)
{
    if (!notices->function || notices->given & 1U << notice || fc_party_has_failed(notices->party))
        return;
    notices->given |= 1U << notice;
    char message[FC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): clang-tidy 14 misses the va_start. */
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    notices->function(notices->user, message);
}
