/* What to draw under a result, so that the flow can be seen: its speed, its vorticity, its solids,
 * and what was made of each node. */
#ifndef FC_FLOW_VIEW_H
#define FC_FLOW_VIEW_H

#include <fc/dataset.h>
#include <fc/ranks.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes the outputs of FC_FLOW_VIEW, on the nodes of a dataset that fc_solver_write has made. It
 * takes over the dataset, even if it fails. An empty one, as after the solver's error, gives
 * nothing and is no failure. `ranks` may be NULL. */
FC_API fc_status fc_flow_view_write(const fc_ranks *ranks, fc_dataset *result,
                                    const fc_writer *writer, fc_error *error);

#ifdef __cplusplus
}
#endif

#endif
