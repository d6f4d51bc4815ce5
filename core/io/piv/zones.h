#ifndef FC_IO_PIV_ZONES_H
#define FC_IO_PIV_ZONES_H

#include "io/piv/contents.h"

/* Reads the zones of a Tecplot file whose layout is known. A zone starts a new part if it has
 * another time, or starts where the first zone did. Others join, as the planes of a volume do. */
fc_status piv_read_zones(const piv_source *source, piv_contents *contents);

#endif
