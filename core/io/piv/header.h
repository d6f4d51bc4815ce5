/* What the vendors say in the lines above the vectors. */
#ifndef FC_IO_PIV_HEADER_H
#define FC_IO_PIV_HEADER_H

#include "io/piv/tecplot.h"

typedef enum piv_vendor {
    PIV_ANYONE,
    PIV_DANTEC,
    PIV_DAVIS,
    PIV_FLOWNET,
    PIV_IMAGEJ,
    PIV_INSIGHT,
    PIV_JPIV,
    PIV_OPENPIV,
    PIV_PIVLAB,
    PIV_PIVVIEW
} piv_vendor;

typedef struct piv_header {
    piv_vendor vendor;
    bool tecplot;
    piv_zone zone;      /* the first, if it is Tecplot's */
    bool flag_legend;   /* PIVview has listed its flag values */
    bool marks_missing; /* the format has a value for missing vectors, so that zeros are real */
    double rows;        /* how many are announced, or 0 */
    bool rows_are_grid; /* they are announced as a product of sizes, not as a list */
    double time;        /* NaN if there is none */
    bool stray_unit;    /* its unit has a byte that could not be decoded */
    bool dated;         /* times count from 1970 */
    char axes[8];       /* the order of unnamed axes, if it was found from the flow */
} piv_header;

/* Also names the columns if the header does so in a vendor's own way. Otherwise their count is 0.
 * `width` is the number of values in the first row. */
fc_status piv_parse_header(const piv_source *source, piv_lines lines, size_t width,
                           piv_header *header, piv_columns *columns);

/* Sets the units of PIVlab's columns from its factors from pixels, for positions and velocities. */
void piv_set_pivlab_units(piv_columns *columns, double length_factor, double velocity_factor);

/* Adds the units that the comments give, once the columns have their roles. */
void piv_take_commented_units(piv_lines lines, const piv_header *header, piv_columns *columns);

#endif
