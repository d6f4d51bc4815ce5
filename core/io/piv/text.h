/* The one place where bytes become text: everything after it sees UTF-8 with \n line ends. */
#ifndef FC_IO_PIV_TEXT_H
#define FC_IO_PIV_TEXT_H

#include "io/piv/source.h"

#include <stdint.h>

#define PIV_WHOLE_FILE SIZE_MAX

typedef struct piv_bytes {
    char *data; /* the caller frees it, also after a failure */
    size_t size;
} piv_bytes;

static inline fc_text piv_as_text(piv_bytes text)
{
    return (fc_text){text.data, text.data + text.size};
}

typedef struct piv_encoding {
    const char *name, *mark;
    size_t width; /* of its code unit, in bytes */
} piv_encoding;

/* `to` comes as room for three times the bytes and one more. What cannot be decoded becomes
 * FC_STRAY. Fails only for lack of memory. */
bool piv_decode(piv_bytes from, piv_encoding encoding, piv_bytes *to);

/* Loads the first `most` bytes as they are. */
fc_status piv_load_bytes(const piv_source *source, size_t most, piv_bytes *text);

/* Loads the whole lines within the first `most` bytes. */
fc_status piv_load_text(const piv_source *source, size_t most, piv_bytes *text);

#endif
