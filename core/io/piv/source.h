/* The file being read, and how to tell the user about it. The reader's steps are
 * contents -> one part's table -> grid -> frame, and a series runs them for each of its files. */
#ifndef FC_IO_PIV_SOURCE_H
#define FC_IO_PIV_SOURCE_H

#include "io/piv/scan.h"
#include "util/error.h"

#include <fc/piv.h>

#include <stdbool.h>

typedef struct piv_source {
    const char *path;
    const fc_piv_options *options;
    fc_error *error;
    bool quiet; /* drops warnings, which would otherwise repeat for every file of a series */
} piv_source;

/* Whether an option's text has been set. */
static inline bool piv_is_typed(const char *option)
{
    return option && fc_length(fc_trim(fc_text_of(option)));
}

/* An error, or with FC_OK a warning. It ends with the file, and with the line unless that is 0. */
void piv_report(const piv_source *source, fc_status status, size_t line, const char *format, ...)
    FC_PRINTF(4, 5);

#define PIV_WARN(source, ...) piv_report(source, FC_OK, __VA_ARGS__)
#define PIV_FAIL(source, status, ...) (piv_report(source, status, __VA_ARGS__), (status))
#define PIV_MALFORMED(source, ...) PIV_FAIL(source, FC_ERROR_FORMAT, __VA_ARGS__)
#define PIV_NO_MEMORY(source)       \
    PIV_FAIL(                       \
        source, FC_ERROR_MEMORY, 0, \
        "There is not enough memory to read it. Close other data, or export a smaller region.")

#endif
