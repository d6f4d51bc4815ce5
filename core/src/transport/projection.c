#include "transport/projection.h"

/* Each node brings the gradient on the face before it. */
static void store_gradient(const void *context, const fc_line *line)
{
    const fc_coefficients *k = context;
    fc_real *projection = fc_on_line(line, k->projection);
    fc_real *velocity = fc_on_line(line, k->face_velocity);
    fc_set_ghosts(line->bundle, 0, line->operand[0]);
    fc_store_bundle(line->bundle, line->operand[0], true, projection);
    for (ptrdiff_t i = 0; i < line->bundle->size; i++)
        velocity[i] += projection[i];
}

fc_status fc_project(fc_coefficients *k, const fc_sweeper *sweeper, int iterations, fc_real *work,
                     fc_warnings *warnings, fc_error *error)
{
    const fc_domain *domain = sweeper->domain;
    FC_CLEARED_BY(fc_poisson_clear) fc_poisson poisson;
    FC_TRY(fc_poisson_init(&poisson, domain, k->inflow, error));
    for (size_t i = 0; i < domain->count; i++)
        fc_poisson_set_divergence(&poisson, i, k->divergence[i]);
    fc_poisson_solve(&poisson, iterations, sweeper->threads, k->frame, warnings);
    for (int d = 0; d < domain->lattice->dims; d++) {
        for (size_t i = 0; i < domain->count; i++)
            work[i] = (fc_real)fc_poisson_gradient(&poisson, d, i);
        fc_sweep_axis(sweeper, d,
                      &(fc_pass){k, .along = store_gradient, .operands = {{.from = work}}});
    }
    return FC_OK;
}
