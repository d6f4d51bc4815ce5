/* Recovers evenly spaced grid lines from the rounded coordinates of rows in any order. */
#ifndef FC_IO_PIV_AXIS_H
#define FC_IO_PIV_AXIS_H

#include "io/piv/columns.h"
#include "io/piv/table.h"

typedef struct piv_axis {
    double first, last;
    double nodes;   /* a double, as stray coordinates can imply more than any integer holds */
    double spacing; /* 0 if there is one node */
    double slack;   /* how far a coordinate may lie from its line */
    double empty;   /* lines without any row */
} piv_axis;

/* With `noisy`, coordinates that lie far closer together than the rest count as one line. */
fc_status piv_fit_axis(const piv_source *source, const piv_table *table, int column, char name,
                       bool noisy, piv_axis *axis);

#endif
