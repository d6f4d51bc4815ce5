/* From a field's terms to its constraints, source and range during a step. */
#ifndef FC_STEPPING_CONDITIONS_H
#define FC_STEPPING_CONDITIONS_H

#include "stepping/state.h"

/* Steps field `f` up to `end`, and checks the result. A step that is remembered changes the state's
 * field, and a partial one writes the discretization's `partial`. Neither moves the clock. */
fc_status fc_step_field(fc_discretization *discretization, const fc_state *state,
                        const fc_step *step, double end, int f, fc_error *error);

/* Writes the first state to `partial`, with the dye that is being injected. */
void fc_show_start(fc_discretization *discretization, const fc_state *state);

/* Whether flow enters this rank's part of the fluid. */
bool fc_has_inflow(const fc_discretization *discretization, double theta);

#endif
