/* A few plain lines on what was used and decided, at the time that the solver has arrived at. */
#ifndef FC_DRIVER_REPORT_H
#define FC_DRIVER_REPORT_H

#include "driver/solver.h"

typedef struct fc_report {
    int count;
    char lines[FC_MOST_REPORT_LINES][FC_REPORT_LINE_SIZE];
} fc_report;

/* Collective, and the same on every rank. */
fc_status fc_make_report(const fc_solver *solver, fc_report *report, fc_error *error);

/* The nodes along the longest side. */
int fc_resolution_of(const fc_lattice *grid);

#endif
