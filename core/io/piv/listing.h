/* The files of a series, in the order of the numbers in their names. */
#ifndef FC_IO_PIV_LISTING_H
#define FC_IO_PIV_LISTING_H

#include "io/piv/source.h"
#include "util/list.h"

typedef struct piv_entry {
    const char *path;
    double time;
    size_t part;   /* of the file */
    bool in_first; /* which is the first of the series */
} piv_entry;

static inline piv_entry *piv_entry_of(const fc_list *listing, size_t number)
{
    return (piv_entry *)listing->items + number;
}

/* Adds an entry for each file to an empty list. Their paths live in `arena`. */
fc_status piv_list_files(const piv_source *source, const char *const *paths, size_t count,
                         fc_arena *arena, fc_list *listing);
/* False if there is no memory. */
bool piv_add_entry(fc_list *listing, piv_entry entry);

/* The first entry whose number is not one usual step after the one before, or 0. */
size_t piv_find_skip(const fc_list *listing);

#endif
