/* One evaluation of the right-hand side of ∂c/∂t = -v·∇c + ∇·D∇c + h. */
#ifndef FC_TRANSPORT_STAGE_H
#define FC_TRANSPORT_STAGE_H

#include "transport/step.h"

typedef struct fc_stage {
    double *in;
    int when;     /* 0, 1 or 2: the start, middle or end of the step */
    double *next; /* if not NULL, gets the field's values plus `reach` times the right-hand side */
    double reach;
    /* For the spectral scheme alone: `rate` gets, or is added, `weight` times it without h. */
    double *rate;
    double weight;
    bool adds;
} fc_stage;

void fc_evaluate(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                 const fc_stage *stage);

#endif
