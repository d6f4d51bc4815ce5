#ifndef FC_UTIL_ERROR_H
#define FC_UTIL_ERROR_H

#include <fc/error.h>

#include "util/compiler.h"
#include "util/remedies.h"

void fc_set_error(fc_error *error, fc_status status, const char *format, ...) FC_PRINTF(3, 4);

/* Records a failure and yields its status. A macro, so that static analysis sees that status. */
#define FC_FAIL(error, status, ...) (fc_set_error(error, status, __VA_ARGS__), (status))

/* Returns from the calling function unless the call gives FC_OK. */
#define FC_TRY(call)                    \
    do {                                \
        const fc_status tried = (call); \
        if (tried != FC_OK)             \
            return tried;               \
    } while (0)

#endif
