/* Reading the named arrays that a solver has written. */
#ifndef FC_POST_RESULT_H
#define FC_POST_RESULT_H

#include "grid/dataset.h"
#include "options/outputs.h"

/* Of the settings that the solver had. */
typedef struct fc_stored {
    int boundaries[6];
    bool axisymmetric;
    double cycle;
} fc_stored;

/* Fails unless it is a solver's result. Collective. */
fc_status fc_read_stored(const fc_dataset *dataset, fc_comm *comm, fc_stored *stored,
                         fc_error *error);

/* Sets a view for each component, or none if the output depends on the settings and is absent. */
fc_status fc_view_output(fc_dataset *dataset, fc_output_row row, fc_array *views, fc_error *error);

#endif
