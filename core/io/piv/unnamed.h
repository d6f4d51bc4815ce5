#ifndef FC_IO_PIV_UNNAMED_H
#define FC_IO_PIV_UNNAMED_H

#include "io/piv/layout.h"
#include "io/piv/table.h"

/* Tells from the values what columns without names are, and which program wrote them. */
void piv_settle_unnamed_columns(const piv_source *source, const piv_table *table,
                                piv_layout *layout);

#endif
