/* A Tecplot file can hold a whole series, with one zone or several for each time. */
#ifndef FC_IO_PIV_ZONES_H
#define FC_IO_PIV_ZONES_H

#include "io/piv/listing.h"
#include "io/piv/text.h"

/* If the only file of `listing` is such a one, gives each time an entry. These point into `text`,
 * which is kept so that a frame costs its own size and not the file's. The caller frees it. */
fc_status piv_list_zones(const piv_source *source, piv_listing *listing, piv_text *text);

#endif
