/* The records of Tecplot's ASCII format, which TSI Insight, PIVview, DaVis and Dantec also write.
 */
#ifndef FC_IO_PIV_TECPLOT_H
#define FC_IO_PIV_TECPLOT_H

#include "io/piv/columns.h"
#include "io/piv/source.h"

/* Where a zone's variable comes from, unless that is the zone of a number from 1. */
enum { PIV_WRITTEN = 0, PIV_PREVIOUS = -1, PIV_PASSIVE = -2 };

typedef struct piv_zone {
    bool begun;    /* there was a ZONE record */
    bool geometry; /* the last record is a GEOMETRY, whose numbers follow */
    enum { PIV_UNSTATED, PIV_POINT, PIV_BLOCK } packing;
    double rows; /* 0 if no size is stated */
    bool rows_are_grid;
    double time;        /* NaN if there is none */
    double pulse_delay; /* seconds over which displacements were measured, or 0 */
    int donor[PIV_MOST_COLUMNS];
} piv_zone;

/* Reads records, of which one may be a zone's. If they list variables, it sets `columns`. */
fc_status piv_parse_tecplot(const piv_source *source, piv_lines lines, piv_zone *zone,
                            piv_columns *columns);

bool piv_starts_zone(fc_text line);
bool piv_starts_record(fc_text line);

#endif
