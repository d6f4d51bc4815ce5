/* The insides of fc_metrics, shared by the two ways of using it. */
#ifndef FC_POST_METRICS_H
#define FC_POST_METRICS_H

#include "grid/dataset.h"
#include "options/settings.h"
#include "post/region.h"

struct fc_metrics {
    fc_arena arena;
    fc_comm *comm;
    fc_settings settings;
    bool has_grid;
    fc_grid grid;
    fc_lattice lattice;
    fc_stated_units units;
    double cycle; /* 0 if it is not known, or the flow is steady */
    size_t count, capacity;
    double (*rows)[FC_SUMS];
};

fc_status fc_metrics_set_grid(fc_metrics *metrics, const fc_grid *grid, const int boundaries[6],
                              bool axisymmetric, fc_error *error);

/* Fills the row after the last, which counts once all ranks agree that this has worked. */
fc_status fc_metrics_measure(fc_metrics *metrics, double time, const fc_results *results,
                             fc_error *error);
fc_status fc_metrics_finish_row(fc_metrics *metrics, fc_status status, fc_error *own,
                                fc_error *error);

#endif
