#include "transport/spectral.h"

#include "util/numeric.h"
#include "util/threads.h"

/* The paper's filter strength, ln(100) / 10, per its Courant number of 1/√2. The same strength at
 * every step would damp more the shorter the steps are. */
static const double filter_per_courant = 0.6513;

typedef struct update {
    const fc_field *field;
    const fc_quadrature *rates;
    double dt;
} update;

FC_VECTORIZED static void add_rates(const void *context, int thread, size_t begin, size_t end)
{
    (void)thread;
    const update *u = context;
    const fc_field f = *u->field;
    const fc_quadrature q = *u->rates;
    const double dt = u->dt;
#pragma omp simd
    for (size_t i = begin; i < end; i++)
        f.values[i] +=
            dt * (f.growth + q.weights[0] * q.values[0][i] + q.weights[1] * q.values[1][i] +
                  q.weights[2] * q.values[2][i] + q.weights[3] * q.values[3][i]);
    for (size_t i = begin; f.mean_source && i < end; i++)
        f.values[i] += dt * f.mean_source[i];
    if (q.keep)
        memcpy(q.keep + begin, q.values[3] + begin, (end - begin) * sizeof *q.keep);
}

static void filter_batch(const void *context, int d, const fc_batch *batch, const fc_tiles *bench)
{
    (void)d;
    const update *u = context;
    fc_gather(batch, u->field->values, bench->tile[0], bench->pitch);
    for (int p = 0; p < batch->count; p++)
        fc_apply(&batch->pairs[p], FC_FILTER, bench->tile[0] + p * bench->pitch, &bench->work,
                 bench->tile[1] + p * bench->pitch);
    fc_scatter(batch, bench->tile[1], bench->pitch, u->field->values);
}

void fc_filtered_update(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                        const fc_quadrature *rates)
{
    const fc_sweeper *sweeper = stepper->sweeper;
    const update u = {field, rates, step->dt};
    const double courant = step->dt * fc_max(step->from->speed, step->to->speed);
    fc_parallel_for(sweeper->threads, sweeper->domain->count, add_rates, &u);
    if (courant == 0)
        return;
    fc_holds_apply(field->holds, FC_STAGE_END, field->values);
    fc_transforms_set_filter(sweeper->transforms, filter_per_courant * courant);
    const fc_pass pass = {filter_batch, &u, .reads = {field->values}, .writes = field->values};
    fc_sweep_axes(sweeper, false, &pass);
}
