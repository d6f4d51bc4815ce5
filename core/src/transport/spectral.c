/* The spectral scheme, which is that of doi:10.1016/j.jcp.2023.112472, section 2.2.2. With c' the
 * FC derivative, which δH is too, and summed over the axes,
 *
 *     ∂c/∂t = -u c' + δH[κ c'] + h.
 *
 * A step is the integrator's, with no limiter, and then the exponential filter. */
#include "transport/spectral.h"

#include <string.h>

#include "transport/diffusion.h"

/* The right-hand side */

typedef struct stage {
    const fc_stepper *stepper;
    const fc_step *step;
    const fc_field *field;
    const fc_stage *which;
    fc_real *next; /* if not NULL, gets the field plus `increment` times the right-hand side */
    fc_real increment;
    fc_operand rate; /* gets `weight` times the right-hand side, without h */
    fc_real weight;
} stage;

enum { VALUES, RATE };

FC_VECTORIZED static void start_stage(const void *context, size_t begin, size_t end)
{
    const stage *s = context;
    const fc_real *profile = s->field->profile[s->which->level], *c = s->field->values;
    const fc_real h = (fc_real)s->field->source, increment = s->increment;
    fc_real *restrict next = s->next;
    for (size_t i = begin; i < end; i++)
        next[i] = c[i] + increment * (profile ? h * profile[i] : h);
}

FC_VECTORIZED static void add_rate(const void *context, const fc_line *line)
{
    const stage *s = context;
    const ptrdiff_t size = fc_bundle_size(line->bundle), row = line->bundle->lanes;
    const fc_real *from = fc_on_line(line, s->step->from->u),
                  *to = fc_on_line(line, s->step->to->u);
    const fc_real theta = fc_theta_at(s->step, s->which->time);
    const fc_real increment = s->increment, weight = s->weight;
    fc_real *restrict c = line->operand[VALUES], *restrict rate = line->operand[RATE];
    fc_real *restrict slope = line->scratch[0], *restrict flux = line->scratch[1];
    fc_real *kappa = line->scratch[2];
    fc_apply(line, FC_SLOPE, c, slope);
    for (ptrdiff_t i = 0; i < size; i++)
        rate[i] = -fc_lerp(from[i], to[i], theta) * slope[i];
    if (fc_diffuses(s->step)) {
        fc_line_kappa(s->stepper, s->step, theta, line, kappa, line->scratch[3]);
        fc_times_kappa(line, s->field, kappa, slope);
        if (fc_is_radial(s->stepper, line))
            fc_add_radial_term(s->stepper, line, slope, 1, rate);
        fc_apply(line, FC_FACES, slope, flux);
        for (ptrdiff_t i = 0; i < size; i++)
            rate[i] += flux[i + row] - flux[i];
    }
    for (ptrdiff_t i = 0; i < size; i++) {
        c[i] = increment * rate[i];
        rate[i] *= weight;
    }
}

static void evaluate(const stage *s, fc_real *values)
{
    const fc_step *step = s->step;
    fc_pass pass = {
        .context = s,
        .before = s->next ? start_stage : NULL,
        .along = add_rate,
        .operands = {[VALUES] = {.from = values, .to = s->next, FC_ADDS}, [RATE] = s->rate}};
    fc_pass_diffusivity(step, &pass);
    fc_sweep(s->stepper->sweeper, &pass);
}

/* The integrators. Each gives the step's right-hand sides, with the one at its start last. */

static fc_quadrature runge_kutta(const fc_stepper *stepper, const fc_step *step,
                                 const fc_field *field)
{
    fc_real *const *work = stepper->work;
    fc_real *const values[] = {field->values, work[0], work[1], work[2], NULL};
    fc_real *first = work[3], *others = work[4];
    for (int k = 0; k < 4; k++) {
        const stage s = {stepper,
                         step,
                         field,
                         &fc_rk4[k],
                         values[k + 1],
                         (fc_real)(fc_rk4[k].next * step->dt),
                         {.to = k ? others : first, k > 1 ? FC_ADDS : FC_SUMS},
                         (fc_real)(k ? fc_rk4[k].weight : 1)};
        evaluate(&s, values[k]);
        if (s.next)
            fc_constraints_apply(field->constraints, k + 1, s.next);
    }
    return (fc_quadrature){.values = {others, others, others, first},
                           .weights = {1, 0, 0, fc_rk4[0].weight}};
}

static fc_quadrature adams_bashforth(const fc_stepper *stepper, const fc_step *step,
                                     const fc_field *field)
{
    fc_real *rate = stepper->work[0];
    evaluate(&(stage){stepper, step, field, fc_rk4, .rate = {.to = rate, FC_SUMS}, .weight = 1},
             field->values);
    return fc_adams_bashforth(step->past, step->time, step->dt, field->history,
                              stepper->sweeper->domain->count, rate);
}

typedef struct update {
    const fc_field *field;
    fc_quadrature rates;
    double dt;
    fc_real *remember;
} update;

FC_VECTORIZED static void integrate(const void *context, size_t begin, size_t end)
{
    const update *u = context;
    const fc_field f = *u->field;
    const fc_quadrature q = u->rates;
    const double dt = u->dt, uniform = f.mean_profile ? 0 : f.source;
#pragma omp simd
    for (size_t i = begin; i < end; i++)
        f.values[i] +=
            (fc_real)(dt *
                      (uniform + q.weights[0] * q.values[0][i] + q.weights[1] * q.values[1][i] +
                       q.weights[2] * q.values[2][i] + q.weights[3] * q.values[3][i]));
    for (size_t i = begin; f.mean_profile && i < end; i++)
        f.values[i] += (fc_real)(dt * f.source) * f.mean_profile[i];
    if (u->remember)
        memcpy(u->remember + begin, q.values[3] + begin, (end - begin) * sizeof *u->remember);
}

/* The filter */

/* The paper's strength α, ln(100) / 10, over its Courant number of 1/√2. The same strength at every
 * step would damp more the shorter the steps are. */
static const double filter_per_courant = 0.6513;

static void filter(const void *context, const fc_line *line)
{
    (void)context;
    fc_apply(line, FC_FILTER, line->operand[VALUES], line->operand[VALUES]);
}

void fc_spectral_step(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                      bool multistep, fc_real *remember)
{
    const fc_sweeper *sweeper = stepper->sweeper;
    const update u = {field, (multistep ? adams_bashforth : runge_kutta)(stepper, step, field),
                      step->dt, remember};
    fc_sweep_unknowns(sweeper, integrate, &u);

    const double courant = step->dt * fc_max(step->from->fastest.speed, step->to->fastest.speed);
    if (courant == 0)
        return;
    fc_constraints_apply(field->constraints, FC_STAGE_END, field->values);
    fc_transforms_set_filter(&sweeper->operators->transforms, filter_per_courant * courant);
    fc_sweep(sweeper, &(fc_pass){.along = filter,
                                 .operands = {{field->values, field->values, FC_REPLACES}},
                                 .changes_input = true});
}
