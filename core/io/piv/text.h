/* The one place where bytes become text: everything after it sees UTF-8 with \n line ends. */
#ifndef FC_IO_PIV_TEXT_H
#define FC_IO_PIV_TEXT_H

#include "io/piv/source.h"

#include <stdint.h>

#define PIV_WHOLE_FILE SIZE_MAX

typedef struct piv_text {
    char *data; /* the caller frees it, also after a failure */
    size_t size;
} piv_text;

static inline fc_text piv_text_span(piv_text text)
{
    return (fc_text){text.data, text.data + text.size};
}

/* Loads the first `most` bytes as they are. */
fc_status piv_load_bytes(const piv_source *source, size_t most, piv_text *text);

/* Loads the whole lines within the first `most` bytes. */
fc_status piv_load_text(const piv_source *source, size_t most, piv_text *text);

#endif
