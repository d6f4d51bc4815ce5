/* The file being read: its bytes, its text, and how to tell the user about it. The reader's steps
 * are contents -> one part's table -> grid -> frame, and a series runs them for each of its files.
 */
#ifndef FC_IO_PIV_SOURCE_H
#define FC_IO_PIV_SOURCE_H

#include <fc/piv.h>

#include "io/piv/scan.h"
#include "util/error.h"
#include "util/list.h"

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

/* The same file, for an attempt of which the user hears nothing. */
#define PIV_TRIAL(source) (&(piv_source){(source)->path, (source)->options, .quiet = true})

typedef struct piv_bytes {
    char *data;
    size_t size;
} piv_bytes;

void piv_free_bytes(piv_bytes *bytes);

#define PIV_WHOLE_FILE SIZE_MAX

/* These load the first `most` bytes as they are, or the whole lines within them as UTF-8 with \n
 * line ends. The caller frees them, also after a failure. */
fc_status piv_load_bytes(const piv_source *source, size_t most, piv_bytes *bytes);
fc_status piv_load_text(const piv_source *source, size_t most, piv_bytes *text);

/* What the readers ask of the operating system. Paths are in UTF-8. */

/* For reading bytes. On failure it gives NULL and sets errno, to EISDIR for a folder or a device.
 * It never waits, as a named pipe would make it. */
FILE *piv_open_file(const char *path, int64_t *size);
void piv_close_file(FILE **file);

/* Calls `take` with each name in a folder. The path is empty, or ends in a separator. Returns
 * whether the folder could be listed. */
bool piv_list_folder(const char *path, void (*take)(void *user, const char *name), void *user);
const char *piv_base_name(const char *path);

typedef struct piv_encoding {
    const char *name, *mark;
    size_t width; /* of its code unit, in bytes */
} piv_encoding;

/* `to` comes as room for three times the bytes and one more. What cannot be decoded becomes
 * FC_STRAY. Fails only for lack of memory. */
bool piv_decode(piv_bytes from, piv_encoding encoding, piv_bytes *to);

#endif
