/* The binary formats, which are known by their first bytes. */
#ifndef FC_IO_BINARY_FORMATS_H
#define FC_IO_BINARY_FORMATS_H

#include "io/piv/contents.h"

/* As piv_load. */
typedef fc_status piv_loader(const piv_source *source, piv_contents *contents);

typedef struct piv_format {
    const char *name;
    const char *library; /* that reads it, and may not withstand a damaged file; or NULL */
    piv_loader *load;    /* NULL if this build lacks that */
    bool is_general;     /* it may hold anything, and has other readers */
} piv_format;

/* NULL for text, and for a file that cannot be read. */
const piv_format *piv_binary_format(const char *path);

fc_status piv_load_binary(const piv_source *source, const piv_format *format,
                          piv_contents *contents);

piv_loader piv_load_vc7, piv_load_pivlab, piv_load_netcdf, piv_load_hdf5;

/* Fails unless a frame of this many vectors is within the limits. */
fc_status piv_check_size(const piv_source *source, double rows);
/* Gives a part room for a whole grid of this many rows, which the loader fills. */
fc_status piv_size_part(const piv_source *source, piv_part *part, double rows);

#define PIV_DAMAGED(source, what)                                                                 \
    PIV_MALFORMED(source, 0, "%s, so the file is cut short or damaged. Export or copy it again.", \
                  what)

/* Loads a file in a process of its own. */
fc_status piv_load_apart(const piv_source *source, const piv_format *format,
                         piv_contents *contents);

#endif
