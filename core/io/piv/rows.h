/* From lines of text to a table. */
#ifndef FC_IO_PIV_ROWS_H
#define FC_IO_PIV_ROWS_H

#include "io/piv/layout.h"
#include "io/piv/table.h"

/* Reads to the end, or through one Tecplot `zone` unless that is NULL, and leaves `lines` there.
 * The columns that a zone leaves out are not set. `table` starts zeroed, and is freed by the caller
 * also after a failure. */
fc_status piv_read_rows(const piv_source *source, const piv_layout *layout, const piv_zone *zone,
                        piv_lines *lines, piv_table *table);

#endif
