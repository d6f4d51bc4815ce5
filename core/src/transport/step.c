/* How long a step may be, and what surrounds either scheme's step. */
#include "transport/step.h"

#include <stdatomic.h>

#include "transport/bounded.h"
#include "transport/diffusion.h"
#include "transport/spectral.h"
#include "util/threads.h"

static double kappa_per_diffusivity(const fc_lattice *lattice, const fc_settings *settings, int d)
{
    return settings->time_scale / pow(lattice->h[lattice->axis[d]], 2);
}

fc_status fc_stepper_init(fc_stepper *stepper, const fc_sweeper *sweeper,
                          const fc_settings *settings, fc_error *error)
{
    const fc_lattice *lattice = sweeper->domain->lattice;
    *stepper = (fc_stepper){.arena.hot = true,
                            .sweeper = sweeper,
                            .settings = settings,
                            .bounded = fc_steps_bounded(settings)};
    fc_arena *arena = &stepper->arena;
    for (int d = 0; d < lattice->dims; d++)
        stepper->kappa_per_diffusivity[d] = kappa_per_diffusivity(lattice, settings, d);
    if (stepper->bounded)
        fc_line_array_init(stepper->antidiffusive, sweeper, arena);
    for (int w = 0; w < FC_WORK_FIELDS; w++)
        stepper->work[w] = FC_ALLOC(arena, sweeper->domain->length, fc_real);
    if (stepper->bounded && lattice->radial >= 0)
        stepper->radial = FC_ALLOC(arena, sweeper->domain->length, fc_real);
    return fc_arena_check(arena, error);
}

void fc_stepper_clear(fc_stepper *stepper)
{
    fc_arena_free(&stepper->arena);
}

/* The shortest wave has k = π. So advection's eigenvalues reach π u along the imaginary axis, and
 * diffusion's reach π² κ along the negative real one. The bounded scheme's damping, of strength 1.3
 * at a speed of 2 κ, adds 2.6 κ to that. */
static const double spectral_decay = FC_PI * FC_PI, bounded_decay = 12.5;

/* The stabilised integrator reaches the donor-cell step's limit for diffusion at this Courant
 * number, and 90% of it at the default. Its step costs this many of RK4's, for one more stage. */
static const double courant_at_limit = 0.5 / 0.9, stabilised_cost = 1.25;

static double sum_of(fc_step_rate rate)
{
    return rate.advection + rate.diffusion;
}

static fc_step_rate larger(fc_step_rate a, fc_step_rate b)
{
    return sum_of(b) > sum_of(a) ? b : a;
}

/* The Courant number is u Δt with RK4. It uses a certain fraction of RK4's stable range, and the
 * same fraction is used with diffusion and with AB4. */
fc_step_rate fc_stable_rate(const fc_lattice *lattice, const fc_settings *settings, double speed,
                            double inflow_rate, double diffusivity)
{
    double kappa = 0;
    for (int d = 0; d < lattice->dims; d++) /* on an axis of symmetry, c'/r is a second c'' */
        kappa += kappa_per_diffusivity(lattice, settings, d) *
                 (lattice->axis[d] == lattice->radial ? 2 : 1);
    kappa *= diffusivity;

    const fc_stability range = fc_stable_range[settings->integrator];
    const double used = settings->courant * FC_PI / fc_stable_range[FC_INTEGRATOR_RK4].imaginary;
    const double decay = fc_steps_bounded(settings) ? bounded_decay : spectral_decay;
    const fc_step_rate stable = {FC_PI * speed / (used * range.imaginary),
                                 decay * kappa / (used * range.real), 0};
    /* The donor-cell step must not replace more than the whole of a cell's content. */
    const fc_step_rate monotone = {inflow_rate, 2 * kappa, 0};
    fc_step_rate plain = larger(stable, monotone);
    fc_step_rate stabilised = larger(
        (fc_step_rate){stable.advection,
                       monotone.diffusion * fc_max(1, courant_at_limit / settings->courant), 0},
        monotone);
    plain.plain = stabilised.plain = sum_of(plain);
    /* Its error in time is about that of rounding to single precision, and above RK4's. */
    const bool allowed =
        sizeof(fc_real) == sizeof(float) && settings->integrator == FC_INTEGRATOR_RK4;
    return allowed && stabilised_cost * sum_of(stabilised) < sum_of(plain) ? stabilised : plain;
}

void fc_stepper_advance(const fc_stepper *stepper, const fc_step *step, const fc_field *field)
{
    const fc_domain *domain = stepper->sweeper->domain;
    fc_constraints_apply(field->constraints, FC_STAGE_START, field->values);
    if (fc_diffuses(step))
        fc_transpose_to_pencil(&domain->transpose, field->constraints->kind, 1);

    /* AB4 takes its first steps with RK4, so that it starts at full order. */
    const bool multistep = field->history && step->past->count >= FC_PAST_STEPS;
    fc_real *remember = NULL;
    if (field->history && step->remembered)
        remember = field->history + (size_t)(step->past->count % FC_PAST_STEPS) * domain->count;
    (stepper->bounded ? fc_bounded_step : fc_spectral_step)(stepper, step, field, multistep,
                                                            remember);
    fc_constraints_apply(field->constraints, FC_STAGE_END, field->values);
}

typedef struct range_check {
    const fc_real *values;
    fc_real low, high;
    atomic_bool *fails;
} range_check;

FC_VECTORIZED static void check_range(const void *context, int thread, size_t begin, size_t end)
{
    (void)thread;
    const range_check c = *(const range_check *)context;
    unsigned within = 0;
    for (size_t i = begin; i < end; i++)
        within += (c.values[i] >= c.low) & (c.values[i] <= c.high);
    if (within < end - begin)
        *c.fails = true;
}

ptrdiff_t fc_find_out_of_range(const fc_sweeper *sweeper, const fc_real *values, fc_real low,
                               fc_real high)
{
    atomic_bool fails = false;
    const size_t count = sweeper->domain->count;
    fc_parallel_for(sweeper->threads, count, check_range,
                    &(range_check){values, low, high, &fails});
    for (size_t i = 0; fails && i < count; i++)
        if (!(values[i] >= low && values[i] <= high))
            return (ptrdiff_t)i;
    return -1;
}
