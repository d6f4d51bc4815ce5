#include "problem/verdict.h"

#include <stdio.h>

#include "util/numeric.h"

/* Under this cell Péclet number, diffusion mixes more across a thin layer than the grid does. It
 * then spreads less than a cell only in a short run, for which time steps are far cheaper. */
static const double weak_peclet = 300;

/* The age jumps where old fluid meets new, and has no limit at a wall. Unless diffusion spreads
 * that over a cell, the grid does. Dye is as smooth as its source, and may never reach an eddy. */
fc_verdict fc_verdict_ahead(const fc_problem *problem, fc_group group, const fc_forecast *forecast)
{
    const fc_lattice *lattice = problem->lattice;
    const fc_settings *s = &problem->settings;
    double finest = INFINITY;
    for (int d = 0; d < lattice->dims; d++)
        finest = fc_min(finest, lattice->h[lattice->axis[d]]);
    const double kappa = forecast->diffusivity * s->time_scale / (finest * finest);
    const bool weak = 2 * kappa * s->duration < 1 && forecast->fastest.speed > weak_peclet * kappa;
    const fc_fault fault = group == FC_CELL_FIELDS ? FC_NO_FAULT
                           : kappa == 0            ? FC_NO_DIFFUSION
                           : weak                  ? FC_WEAK_DIFFUSION
                                                   : FC_NO_FAULT;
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
