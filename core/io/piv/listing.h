/* The files of a series, in the order of the numbers in their names. */
#ifndef FC_IO_PIV_LISTING_H
#define FC_IO_PIV_LISTING_H

#include "io/piv/source.h"

typedef struct piv_entry {
    char *path;
    double time;
    size_t part;   /* of the file */
    bool in_first; /* which is the first of the series */
} piv_entry;

typedef struct piv_listing {
    piv_entry *entries;
    size_t count, capacity;
} piv_listing;

/* `listing` starts zeroed, and is freed by the caller also after a failure. */
fc_status piv_list_files(const piv_source *source, const char *const *paths, size_t count,
                         piv_listing *listing);
void piv_free_listing(piv_listing *listing);
/* Appends the path made of `folder` and `name`. False if there is no memory. */
bool piv_add_entry(piv_listing *listing, fc_text folder, const char *name);

/* The first entry whose number is not one usual step after the one before, or 0. */
size_t piv_find_skip(const piv_listing *listing);

#endif
