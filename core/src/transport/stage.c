/* With H for FC_FACES and δ for the difference across a node, summed over the axes:
 *
 *     Bounded    -δH[u c - D c'] + c δH[u]
 *     Spectral   -u c' + δH[D c']
 *
 * δH is the FC derivative, so both are the paper's equation. The first keeps a constant constant
 * in divergent data, conserves dye where δH[u] = 0, and has fluxes that can be limited. */
#include "transport/stage.h"

#include "transport/diffusion.h"
#include "util/numeric.h"

typedef struct evaluation {
    const fc_stepper *stepper;
    const fc_step *step;
    const fc_field *field;
    fc_stage stage;
    double theta;
} evaluation;

FC_VECTORIZED static void start_nodes(const void *context, size_t begin, size_t end)
{
    const evaluation *e = context;
    const double *from = e->step->from->divergence, *to = e->step->to->divergence;
    const double *source = e->field->source[e->stage.when], *base = e->field->values;
    const double theta = e->theta, growth = e->field->growth, reach = e->stage.reach;
    const double *in = e->stage.in;
    double *restrict next = e->stage.next;
    for (size_t i = begin; i < end; i++) {
        const double local = from ? in[i] * fc_lerp(from[i], to[i], theta) : 0;
        next[i] = base[i] + reach * (local + (source ? source[i] : growth));
    }
}

/* Each of these two replaces the values `c` with their change to the next stage. */

FC_VECTORIZED static void bounded_pair(const evaluation *e, int d, const fc_pair *pair,
                                       double *restrict c, const double *kappa,
                                       const fc_tiles *bench)
{
    const ptrdiff_t size = fc_pair_size(pair);
    const fc_lattice *lattice = e->stepper->sweeper->domain->lattice;
    const double *from = e->step->from->u[d] + pair->offset, *to = e->step->to->u[d] + pair->offset;
    const double theta = e->theta, reach = e->stage.reach;
    double *restrict slope = bench->buffer[0], *restrict flux = bench->buffer[1],
                     *restrict faces = bench->buffer[2];
    for (ptrdiff_t i = 0; i < size; i++)
        flux[i] = fc_lerp(from[i], to[i], theta) * c[i];
    if (kappa) {
        fc_apply(pair, FC_SLOPE, c, &bench->work, slope);
        fc_weigh_slope(pair, e->field->holds->held, kappa, slope);
        for (ptrdiff_t i = 0; i < size; i++)
            flux[i] -= slope[i];
    }
    fc_apply(pair, FC_FACES, flux, &bench->work, faces);
    for (ptrdiff_t i = 0; i < size; i++)
        c[i] = reach * (faces[i] - faces[i + 2]);
    if (kappa && lattice->axis[d] == lattice->radial)
        fc_add_radial(lattice, pair, slope, reach, c);
}

FC_VECTORIZED static void spectral_pair(const evaluation *e, int d, const fc_pair *pair,
                                        double *restrict c, const double *kappa,
                                        double *restrict rate, const fc_tiles *bench)
{
    const ptrdiff_t size = fc_pair_size(pair);
    const fc_lattice *lattice = e->stepper->sweeper->domain->lattice;
    const double *from = e->step->from->u[d] + pair->offset, *to = e->step->to->u[d] + pair->offset;
    const double theta = e->theta, reach = e->stage.reach, weight = e->stage.weight;
    double *restrict slope = bench->buffer[0], *restrict faces = bench->buffer[1];
    fc_apply(pair, FC_SLOPE, c, &bench->work, slope);
    for (ptrdiff_t i = 0; i < size; i++)
        rate[i] = -fc_lerp(from[i], to[i], theta) * slope[i];
    if (kappa) {
        fc_weigh_slope(pair, e->field->holds->held, kappa, slope);
        if (lattice->axis[d] == lattice->radial)
            fc_add_radial(lattice, pair, slope, 1, rate);
        fc_apply(pair, FC_FACES, slope, &bench->work, faces);
        for (ptrdiff_t i = 0; i < size; i++)
            rate[i] += faces[i + 2] - faces[i];
    }
    for (ptrdiff_t i = 0; i < size; i++) {
        c[i] = reach * rate[i];
        rate[i] *= weight;
    }
}

static void evaluate_batch(const void *context, int d, const fc_batch *batch, const fc_tiles *bench)
{
    enum { VALUES, KAPPA, RATE };
    const evaluation *e = context;
    const fc_stage *stage = &e->stage;
    double *const *tile = bench->tile;
    const bool diffuses = fc_diffuses(e->step);
    if (d == 0 && stage->next)
        fc_visit_nodes(batch, start_nodes, e);
    fc_gather(batch, stage->in, tile[VALUES], bench->pitch);
    if (diffuses)
        fc_gather_diffusivity(e->stepper, e->step, e->theta, d, batch, bench->pitch, tile[KAPPA],
                              tile[RATE]);
    for (int p = 0; p < batch->count; p++) {
        const ptrdiff_t at = p * bench->pitch;
        const double *kappa = diffuses ? tile[KAPPA] + at : NULL;
        if (e->stepper->bounded)
            bounded_pair(e, d, &batch->pairs[p], tile[VALUES] + at, kappa, bench);
        else
            spectral_pair(e, d, &batch->pairs[p], tile[VALUES] + at, kappa, tile[RATE] + at, bench);
    }
    if (stage->next)
        fc_scatter_add(batch, tile[VALUES], bench->pitch, stage->next);
    if (!e->stepper->bounded)
        (d || stage->adds ? fc_scatter_add : fc_scatter)(batch, tile[RATE], bench->pitch,
                                                         stage->rate);
}

void fc_evaluate(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                 const fc_stage *stage)
{
    const evaluation e = {stepper, step, field, *stage, fc_theta_at(step, stage->when)};
    const bool unsteady = step->from != step->to;
    const fc_pass pass = {evaluate_batch,
                          &e,
                          .reads = {stage->in},
                          .adds = {stage->next, stepper->bounded ? NULL : stage->rate},
                          .riding = {stage->in == field->values ? NULL : field->values,
                                     step->from->divergence,
                                     unsteady ? step->to->divergence : NULL},
                          .stored = {step->from->u, unsteady ? step->to->u : NULL}};
    fc_sweep_axes(stepper->sweeper, false, &pass);
}
