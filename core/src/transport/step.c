#include "transport/step.h"

#include "transport/bounded.h"
#include "transport/diffusion.h"
#include "transport/spectral.h"
#include "transport/stage.h"
#include "util/numeric.h"

/* How far each integrator is stable along the imaginary and the negative real axis. */
static const double imaginary_limit[] = {2.828, 0.43};
static const double real_limit[] = {2.785, 0.3};

fc_status fc_stepper_init(fc_stepper *stepper, const fc_sweeper *sweeper, const fc_options *options,
                          fc_error *error)
{
    const fc_lattice *lattice = sweeper->domain->lattice;
    *stepper = (fc_stepper){.arena.hot = true,
                            .sweeper = sweeper,
                            .options = options,
                            .bounded = options->scheme == FC_SCHEME_BOUNDED};
    fc_arena *arena = &stepper->arena;
    for (int d = 0; d < lattice->dims; d++) {
        stepper->spreading[d] = options->time_scale / pow(lattice->h[lattice->axis[d]], 2);
        if (stepper->bounded)
            stepper->corrections[d] = FC_ALLOC(arena, sweeper->lines[d].size, double);
    }
    for (int s = 0; s < FC_SCRATCH_FIELDS; s++)
        stepper->scratch[s] = FC_ALLOC(arena, sweeper->domain->room, double);
    if (stepper->bounded && lattice->radial >= 0)
        stepper->radial = FC_ALLOC(arena, sweeper->domain->room, double);
    return fc_arena_check(arena, error);
}

void fc_stepper_clear(fc_stepper *stepper)
{
    fc_arena_free(&stepper->arena);
}

/* Advection's eigenvalues reach π u and diffusion's π² D, or 12.5 D with the bounded filter. The
 * Courant number is RK4's, π u Δt over its limit being the share of stability that is used;
 * diffusion and AB4 get that same share. */
fc_pace fc_stepper_pace(const fc_stepper *stepper, const fc_coefficients *from,
                        const fc_coefficients *to)
{
    const fc_lattice *lattice = stepper->sweeper->domain->lattice;
    double kappa = 0;
    for (int d = 0; d < lattice->dims; d++)
        kappa += stepper->spreading[d] * (lattice->axis[d] == lattice->radial ? 2 : 1);
    kappa *= fc_max(from->diffusion, to->diffusion);

    const fc_integrator integrator = stepper->options->integrator;
    const double share = stepper->options->courant * FC_PI / imaginary_limit[FC_INTEGRATOR_RK4];
    const fc_pace stable = {
        FC_PI * fc_max(from->speed, to->speed) / (share * imaginary_limit[integrator]),
        (stepper->bounded ? 12.5 : FC_PI * FC_PI) * kappa / (share * real_limit[integrator])};
    /* The donor-cell step must not take more out of a node than it holds. */
    const fc_pace monotone = {fc_max(from->intake, to->intake), 2 * kappa};
    return monotone.advection + monotone.diffusion > stable.advection + stable.diffusion ? monotone
                                                                                         : stable;
}

void fc_past_prepare(fc_past *past, double time, double dt)
{
    /* Extrapolating far beyond the steps that it knows is neither accurate nor stable. */
    if (past->count > 0 && dt > 2 * (time - past->times[(past->count - 1) % FC_PAST_STEPS]))
        past->count = 0;
}

void fc_past_add(fc_past *past, double time)
{
    past->times[past->count++ % FC_PAST_STEPS] = time;
}

/* The bounded scheme sums the stages' values, and evaluates that sum in place of the last stage.
 * The spectral one sums their right-hand sides, and holds the first apart for AB4 to remember. */
static fc_quadrature runge_kutta(const fc_stepper *stepper, const fc_step *step,
                                 const fc_field *field)
{
    static const double weights[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}, reaches[] = {0.5, 0.5, 1};
    double *const *s = stepper->scratch;
    for (int k = 0; k < (stepper->bounded ? 3 : 4); k++) {
        const fc_stage stage = {.in = k ? s[k - 1] : field->values,
                                .when = (k + 1) / 2,
                                .next = k < 3 ? s[k] : NULL,
                                .reach = k < 3 ? reaches[k] * step->dt : 0,
                                .rate = k ? s[4] : s[3],
                                .weight = k ? weights[k] : 1,
                                .adds = k > 1};
        fc_evaluate(stepper, step, field, &stage);
        if (stage.next)
            fc_holds_apply(field->holds, k + 1, stage.next);
    }
    if (!stepper->bounded)
        return (fc_quadrature){.values = {s[4], s[4], s[4], s[3]},
                               .weights = {1, 0, 0, weights[0]}};
    return (fc_quadrature){.values = {field->values, s[0], s[1], s[2]},
                           .weights = {weights[0], weights[1], weights[2], weights[3]},
                           .times = {0, 0.5, 0.5, 1}};
}

/* The weights are the means over the step of the cubic's Lagrange polynomials, by Gauss's two-point
 * rule. For even steps they are (55, -59, 37, -9) / 24; steps differ from frame to frame. */
static fc_quadrature adams_bashforth(const fc_stepper *stepper, const fc_step *step,
                                     const fc_field *field)
{
    const fc_stage stage = {.in = field->values, .rate = stepper->scratch[3], .weight = 1};
    fc_quadrature q = {.values[FC_PAST_STEPS] = stepper->bounded ? field->values : stage.rate};
    if (!stepper->bounded)
        fc_evaluate(stepper, step, field, &stage);
    for (int k = 0; k < FC_PAST_STEPS; k++) {
        q.values[k] = field->history + (size_t)k * stepper->sweeper->domain->count;
        q.times[k] = (step->past->times[k] - step->time) / step->dt;
    }
    for (int k = 0; k <= FC_PAST_STEPS; k++)
        for (int sign = -1; sign <= 1; sign += 2) {
            double value = 0.5;
            for (int other = 0; other <= FC_PAST_STEPS; other++)
                if (other != k)
                    value *=
                        (0.5 + sign / sqrt(12) - q.times[other]) / (q.times[k] - q.times[other]);
            q.weights[k] += value;
        }
    return q;
}

void fc_stepper_advance(const fc_stepper *stepper, const fc_step *step, const fc_field *field)
{
    fc_holds_apply(field->holds, FC_STAGE_START, field->values);
    if (fc_diffuses(step))
        fc_transpose_to_pencil(&stepper->sweeper->domain->transpose, field->holds->held, 1);
    /* AB4 takes its first steps with RK4, so that it starts at full order. */
    const bool knows_past = field->history && step->past->count >= FC_PAST_STEPS;
    fc_quadrature sum = (knows_past ? adams_bashforth : runge_kutta)(stepper, step, field);
    if (field->history && step->remembered)
        sum.keep = field->history +
                   (size_t)(step->past->count % FC_PAST_STEPS) * stepper->sweeper->domain->count;
    (stepper->bounded ? fc_limited_update : fc_filtered_update)(stepper, step, field, &sum);
    fc_holds_apply(field->holds, FC_STAGE_END, field->values);
}
