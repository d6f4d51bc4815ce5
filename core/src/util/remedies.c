#include "util/remedies.h"

#include <stdio.h>
#include <string.h>

#include <fc/error.h>

#include "util/numeric.h"

void fc_error_name_tool(fc_error *error, fc_remedy remedy, const char *tool)
{
    static const char *const phrases[] = {FC_RESAMPLE, FC_CROP, FC_SHIFT_TIMES};
    if (!error || !tool || (unsigned)remedy >= FC_COUNT(phrases))
        return;
    const fc_error plain = *error;
    const char *rest = strstr(plain.message, phrases[remedy]);
    if (!rest)
        return;
    rest += strlen(phrases[remedy]);
    const size_t kept = (size_t)(rest - plain.message);
    snprintf(error->message + kept, sizeof error->message - kept, " with %s%s", tool, rest);
}
