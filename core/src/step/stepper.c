#include "step/stepper.h"

#include "base/numeric.h"
#include "base/team.h"
#include "step/limiter.h"
#include "step/rate.h"

/* How far each integrator is stable along the imaginary and the negative real axis. */
static const double imaginary_limit[] = {2.828, 0.43};
static const double real_limit[] = {2.785, 0.3};

/* The paper's filter strength, ln(100) / 10, per its Courant number of 1/√2. */
static const double filter_per_courant = 0.6513;

fc_status fc_stepper_init(fc_stepper *stepper, const fc_sweeper *sweeper, const fc_options *options,
                          fc_contents has, fc_error *error)
{
    const fc_mesh *mesh = sweeper->domain->mesh;
    const size_t count = sweeper->domain->count;
    *stepper = (fc_stepper){.sweeper = sweeper,
                            .options = options,
                            .bounded = options->scheme == FC_SCHEME_BOUNDED,
                            .rate_size = (count + 7) / 8 * 8};
    for (int d = 0; d < mesh->dims; d++) {
        stepper->spreading[d] = options->time_scale / pow(mesh->h[mesh->axis[d]], 2);
        stepper->flux_at[d] = stepper->rate_size;
        stepper->rate_size += stepper->bounded ? sweeper->lines[d].size : 0;
    }
    fc_arena *arena = &stepper->arena;
    for (int s = 0; s < FC_SCRATCH_FIELDS; s++)
        stepper->scratch[s] = FC_TAKE(arena, count, double);
    stepper->diffusivity = has.diffusivity ? FC_TAKE(arena, count, double) : NULL;
    stepper->rate = FC_TAKE(arena, stepper->rate_size, double);
    return fc_arena_check(arena, error);
}

void fc_stepper_clear(fc_stepper *stepper)
{
    fc_arena_free(&stepper->arena);
}

/* Advection's eigenvalues reach π u and diffusion's π² D. The Courant number is RK4's, π u Δt over
 * its limit being the share of stability that is used; diffusion and AB4 get that same share. */
fc_pace fc_stepper_pace(const fc_stepper *stepper, const fc_flow *from, const fc_flow *to)
{
    const fc_mesh *mesh = stepper->sweeper->domain->mesh;
    double kappa = 0;
    for (int d = 0; d < mesh->dims; d++)
        kappa += stepper->spreading[d] * (mesh->axis[d] == mesh->radial ? 2 : 1);
    kappa *= fc_max(from->diffusion, to->diffusion);

    const fc_integrator integrator = stepper->options->integrator;
    const double share = stepper->options->courant * FC_PI / imaginary_limit[FC_INTEGRATOR_RK4];
    const fc_pace stable = {FC_PI * fc_max(from->speed, to->speed) /
                                (share * imaginary_limit[integrator]),
                            FC_PI * FC_PI * kappa / (share * real_limit[integrator])};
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

typedef struct update {
    const fc_stepper *stepper;
    const fc_step *step;
    const fc_field *field;
    double weights[FC_PAST_STEPS + 1]; /* of the remembered rates by slot, then of the new one */
} update;

static double *newest_slot(const update *u)
{
    return u->field->history +
           (size_t)(u->step->past->count % FC_PAST_STEPS) * u->stepper->rate_size;
}

static void runge_kutta(const update *u)
{
    static const double weights[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}, reaches[] = {0.5, 0.5, 1};
    const fc_stepper *stepper = u->stepper;
    const double *in = u->field->values;
    for (int s = 0; s < 4; s++) {
        const fc_stage stage = {.in = in,
                                .when = (s + 1) / 2,
                                .weight = weights[s],
                                .first = s == 0,
                                .next = s < 3 ? stepper->scratch[s % 2] : NULL,
                                .reach = s < 3 ? reaches[s] * u->step->dt : 0};
        fc_evaluate(stepper, u->step, u->field, &stage);
        if (stage.next)
            fc_holds_apply(u->field->holds, s + 1, stage.next);
        in = stage.next;
        /* These are AB4's starting steps. */
        if (s == 0 && u->field->history && u->step->remembered)
            for (size_t i = 0; i < stepper->rate_size; i++)
                newest_slot(u)[i] = stepper->rate[i] / weights[0];
    }
}

/* The means over the step of the cubic's Lagrange polynomials, by Gauss's two-point rule. For even
 * steps they are (55, -59, 37, -9) / 24; steps differ from frame to frame. */
static void set_weights(update *u)
{
    double t[FC_PAST_STEPS + 1] = {0};
    for (int k = 0; k < FC_PAST_STEPS; k++)
        t[k] = (u->step->past->times[k] - u->step->time) / u->step->dt;
    for (int k = 0; k <= FC_PAST_STEPS; k++)
        for (int sign = -1; sign <= 1; sign += 2) {
            double value = 0.5;
            for (int other = 0; other <= FC_PAST_STEPS; other++)
                if (other != k)
                    value *= (0.5 + sign / sqrt(12) - t[other]) / (t[k] - t[other]);
            u->weights[k] += value;
        }
}

FC_VECTORIZED static void extrapolate(const void *context, int thread, size_t begin, size_t end)
{
    (void)thread;
    const update u = *(const update *)context;
    const size_t size = u.stepper->rate_size;
    const double *past = u.field->history, *w = u.weights;
    double *rate = u.stepper->rate, *newest = u.step->remembered ? newest_slot(&u) : rate;
#pragma omp simd
    for (size_t i = begin; i < end; i++) {
        const double mean =
            w[0] * past[i] + w[1] * past[size + i] + w[2] * past[2 * size + i] + w[3] * rate[i];
        newest[i] = rate[i];
        rate[i] = mean;
    }
}

static void adams_bashforth(update *u)
{
    const fc_stage stage = {.in = u->field->values, .weight = 1, .first = true};
    fc_evaluate(u->stepper, u->step, u->field, &stage);
    set_weights(u);
    fc_team_run(u->stepper->sweeper->threads, u->stepper->rate_size, extrapolate, u);
}

FC_VECTORIZED static void add_rate(const void *context, int thread, size_t begin, size_t end)
{
    (void)thread;
    const update *u = context;
    const fc_field f = *u->field;
    const double dt = u->step->dt, *rate = u->stepper->rate;
    for (size_t node = begin; node < end; node++)
        f.values[node] += dt * (rate[node] + fc_mean_source(f.source, f.growth, node));
}

static void filter_batch(const void *context, int d, const fc_batch *batch, const fc_bench *bench)
{
    (void)d;
    const update *u = context;
    fc_gather(batch, u->field->values, bench->tile[0], bench->pitch);
    for (int p = 0; p < batch->count; p++) {
        double *c = bench->tile[0] + p * bench->pitch;
        fc_apply(&batch->pairs[p], FC_FILTER, c, bench->buffer[0], c);
    }
    fc_scatter(batch, bench->tile[0], bench->pitch, u->field->values);
}

static void filtered_update(const update *u)
{
    const fc_sweeper *sweeper = u->stepper->sweeper;
    const double courant = u->step->dt * fc_max(u->step->from->speed, u->step->to->speed);
    fc_team_run(sweeper->threads, sweeper->domain->count, add_rate, u);
    fc_holds_apply(u->field->holds, FC_STAGE_END, u->field->values);
    fc_transforms_set_filter(sweeper->transforms, filter_per_courant * courant);
    for (int d = 0; courant > 0 && d < sweeper->domain->mesh->dims; d++)
        fc_sweep(sweeper, d, filter_batch, u);
}

void fc_stepper_advance(const fc_stepper *stepper, const fc_step *step, const fc_field *field)
{
    update u = {stepper, step, field, {0}};
    fc_holds_apply(field->holds, FC_STAGE_START, field->values);
    if (field->history && step->past->count >= FC_PAST_STEPS)
        adams_bashforth(&u);
    else
        runge_kutta(&u);
    if (stepper->bounded)
        fc_limited_update(stepper, step, field);
    else
        filtered_update(&u);
    fc_holds_apply(field->holds, FC_STAGE_END, field->values);
}
