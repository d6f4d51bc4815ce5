#ifndef FC_IO_BINARY_ISOLATE_H
#define FC_IO_BINARY_ISOLATE_H

#include "io/binary/formats.h"

/* Loads a file in a process of its own. */
fc_status piv_load_apart(const piv_source *source, const piv_format *format, size_t wanted,
                         piv_contents *contents);

#endif
