/* What the vendors say in the lines above the vectors. */
#ifndef FC_IO_PIV_HEADER_H
#define FC_IO_PIV_HEADER_H

#include "io/piv/columns.h"
#include "io/piv/source.h"

typedef enum piv_vendor {
    PIV_ANYONE,
    PIV_DANTEC,
    PIV_DAVIS,
    PIV_INSIGHT,
    PIV_PIVLAB,
    PIV_PIVVIEW
} piv_vendor;

typedef struct piv_header {
    piv_vendor vendor;
    bool tecplot;
    bool flag_legend;   /* PIVview has listed its flag values */
    double rows;        /* how many are announced, or 0 */
    bool rows_are_grid; /* they are announced as a product of sizes, not as a list */
    double time;        /* NaN if there is none */
    double pulse_delay; /* seconds over which displacements were measured, or 0 */
} piv_header;

/* Also names the columns if the header does so in a vendor's own way. Otherwise their count is 0.
 * `width` is the number of values in the first row. */
fc_status piv_parse_header(const piv_source *source, piv_lines lines, size_t width,
                           piv_header *header, piv_columns *columns);

/* Reads Tecplot records, and adds the size of their zone to `header`. `columns` may be NULL. */
fc_status piv_parse_tecplot(const piv_source *source, piv_lines lines, piv_header *header,
                            piv_columns *columns);
bool piv_starts_zone(piv_span line);
/* Reads the record of a later zone, which starts with `line`, the last one taken from `lines`. */
fc_status piv_parse_zone(const piv_source *source, piv_span line, piv_lines *lines,
                         piv_header *header);

#endif
