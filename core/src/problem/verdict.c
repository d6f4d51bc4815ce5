#include "problem/verdict.h"

#include <stdio.h>

#include "util/numeric.h"

/* The age jumps where old fluid meets new, and has no limit at a wall. Unless diffusion spreads
 * that over a cell, the grid does. Dye is as smooth as its source, and may never reach an eddy. */
fc_verdict fc_verdict_ahead(const fc_problem *problem, fc_group group, double diffusivity)
{
    const fc_lattice *lattice = problem->lattice;
    const fc_settings *s = &problem->settings;
    double finest = INFINITY;
    for (int d = 0; d < lattice->dims; d++)
        finest = fc_min(finest, lattice->h[lattice->axis[d]]);
    const double spread = sqrt(2 * diffusivity * s->duration * s->time_scale);
    const fc_fault fault = group == FC_CELL_FIELDS || spread >= finest ? FC_NO_FAULT
                           : diffusivity > 0                           ? FC_WEAK_DIFFUSION
                                                                       : FC_NO_DIFFUSION;
    return (fc_verdict){fault, problem->timeline.start, .error = NAN};
}

const char *fc_group_name(const fc_settings *settings, fc_group group)
{
    return group == FC_CELL_FIELDS   ? "dye"
           : fc_solves_age(settings) ? "residence time"
                                     : "starting fluid";
}

void fc_describe_fault(const fc_verdict *v, char text[FC_FAULT_SIZE])
{
    static const char *const where[] = {[FC_THIN_LAYER] = "",
                                        [FC_MEAN_DIFFERS] = " on average, and most",
                                        [FC_REGION_DIFFERS] = "",
                                        [FC_EDDY_LEAKS] = " in the eddy"};
    const double *x = v->place;
    if (v->fault == FC_NO_DIFFUSION)
        snprintf(text, FC_FAULT_SIZE, "with no diffusion it has jumps that no grid resolves");
    else if (v->fault == FC_WEAK_DIFFUSION)
        snprintf(text, FC_FAULT_SIZE, "diffusion spreads it less than a cell in the whole run");
    else if (isnan(v->error))
        snprintf(text, FC_FAULT_SIZE,
                 "its layers are thinner than the grid resolves%s near (%.4g, %.4g, %.4g)",
                 where[v->fault], x[0], x[1], x[2]);
    else
        snprintf(text, FC_FAULT_SIZE, "the grid puts it about %.0f%% %s%s near (%.4g, %.4g, %.4g)",
                 100 * fabs(v->error), v->error < 0 ? "too low" : "too high", where[v->fault], x[0],
                 x[1], x[2]);
}
