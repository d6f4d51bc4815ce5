/* From a raw flow to a prepared one: gaps, checks, refinement, units and inflow. */
#ifndef FC_SERIES_PREPARE_H
#define FC_SERIES_PREPARE_H

#include "series/gaps.h"

/* Which missing vectors are gaps. */
typedef enum fc_gap_rule {
    FC_NO_GAPS,
    FC_SMALL_GAPS,  /* by their size, in a steady flow */
    FC_PASSING_GAPS /* by the survey, and the frames round this one */
} fc_gap_rule;

typedef struct fc_preparation {
    const fc_lattice *source, *lattice; /* of the raw flow, and of the prepared one */
    const fc_settings *settings;
    const fc_survey *survey;
    fc_gap_rule rule;
    fc_window window;
    fc_warnings *warnings;
} fc_preparation;

/* Changes or replaces *flow, which stays the caller's even if this fails. */
fc_status fc_prepare(const fc_preparation *preparation, fc_flow **flow, fc_error *error);

#endif
