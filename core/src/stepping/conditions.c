#include "stepping/conditions.h"

#include <stdio.h>
#include <string.h>

#include "problem/injection.h"
#include "sweep/field.h"

/* With no limiter or no known range, a field may overshoot by this many widths of its range. Gibbs
 * ripples at a jump stay well under that. */
static const double most_overshoot = 2;

bool fc_has_inflow(const fc_discretization *d, double theta)
{
    for (size_t i = 0; i < d->inlet_count; i++)
        if (fc_inflow_at(d, d->inlets[i], theta) > 0)
            return true;
    return false;
}

static void constrain_inflow(fc_discretization *d, const fc_field_terms *terms, double theta)
{
    const fc_constraint kind = terms->one_at_inflow ? FC_FIXED_ONE : FC_FIXED_ZERO;
    for (size_t i = 0; i < d->inlet_count; i++)
        if (fc_inflow_at(d, d->inlets[i], theta) > 0)
            fc_constrain(&d->constraints, d->inlets[i], kind);
}

static void constrain_injection(fc_discretization *d, const fc_field_terms *terms, double time,
                                double theta)
{
    const fc_settings *s = &d->problem->settings;
    if (terms->injection == FC_NOT_INJECTED || !fc_is_injecting(d->problem, time))
        return;
    const size_t *first = d->injectors.first + terms->point;
    const size_t beyond = first[terms->injection == FC_FROM_ONE_POINT ? 1 : s->points.count];
    for (size_t i = first[0]; i < beyond; i++)
        fc_constrain(&d->constraints, d->domain.unknown_at[d->injectors.points[i]], FC_FIXED_ONE);
    const bool masked = s->dye_source == FC_DYE_INLET_MASK || s->dye_source == FC_DYE_SELECTION;
    for (size_t i = 0; i < d->inlet_count; i++) {
        const int32_t unknown = d->inlets[i];
        if ((masked && d->now->tags[unknown] & FC_TAG_INLET) ||
            (s->dye_source == FC_DYE_WHOLE_INFLOW && fc_inflow_at(d, unknown, theta) > 0))
            fc_constrain(&d->constraints, unknown, FC_FIXED_ONE);
    }
}

/* Asks the caller's boundary function about a node. Its data widens the range, which
 * was `before`. */
static fc_status ask_for_condition(const fc_discretization *d, const fc_step *step,
                                   const fc_boundary_node *node, fc_range before, double samples[4],
                                   fc_constraint *kind, fc_range *range, fc_error *error)
{
    const fc_settings *s = &d->problem->settings;
    const fc_lattice *lattice = d->domain.lattice;
    const int axis = lattice->axis[node->d], face = 2 * axis + node->side;
    double x[3], at_middle = 0;
    fc_lattice_position(lattice, (size_t)d->domain.point_of[fc_boundary_unknown(node, 0)], x);
    const double middle = (step->time + step->dt / 2) * s->time_scale;
    const fc_condition condition = s->boundary(s->equation_user, x, face, middle, &at_middle);
    if (condition != FC_CONDITION_DIRICHLET && condition != FC_CONDITION_NEUMANN)
        return FC_OK;
    *kind = condition == FC_CONDITION_DIRICHLET ? FC_DIRICHLET : FC_NEUMANN;
    for (int k = 0; k < 4; k++) {
        const double time = (step->time + step->dt * k / 3) * s->time_scale;
        if (s->boundary(s->equation_user, x, face, time, &samples[k]) != condition)
            samples[k] = at_middle;
        if (!isfinite(samples[k]))
            return FC_FAIL(error, FC_ERROR_DATA,
                           "The boundary function gave %g at (%g, %g, %g), time %g. It must give "
                           "finite values.",
                           samples[k], x[0], x[1], x[2], time);
        samples[k] *= *kind == FC_NEUMANN ? lattice->h[axis] : 1;
    }
    range->low = fc_min(range->low, samples[3] + (*kind == FC_NEUMANN ? before.low : 0));
    range->high = fc_max(range->high, samples[3] + (*kind == FC_NEUMANN ? before.high : 0));
    return FC_OK;
}

static fc_status constrain_boundary(fc_discretization *d, const fc_step *step, double theta,
                                    bool asks, fc_range *range, fc_error *error)
{
    const fc_range before = *range;
    for (size_t b = 0; b < d->domain.boundary_count; b++) {
        const fc_boundary_node *node = &d->domain.boundary[b];
        double samples[4] = {0};
        fc_constraint kind = FC_FREE;
        if (node->kind == FC_BOUNDARY_OUTFLOW &&
            fc_lerp(d->now->inward[b], d->next->inward[b], theta) > 0)
            kind = FC_COPIED; /* backflow takes its inner neighbour's value */
        if (asks)
            FC_TRY(ask_for_condition(d, step, node, before, samples, &kind, range, error));
        /* A segment of one node has no neighbour to take a value from. */
        if (kind == FC_DIRICHLET || (kind != FC_FREE && node->segment->n > 1))
            fc_constrain_boundary(&d->constraints, node, kind, samples);
    }
    return FC_OK;
}

/* Calls the caller's source function, and takes the mean by Simpson's rule. It widens the range. */
static fc_status sample_source(fc_discretization *d, const fc_step *step, double end,
                               fc_range *range, fc_error *error)
{
    const fc_settings *s = &d->problem->settings;
    const double times[] = {step->time, step->time + step->dt / 2, end};
    if (d->source_time[FC_AT_END] == step->time) {
        fc_real *spare = d->source[FC_AT_START];
        d->source[FC_AT_START] = d->source[FC_AT_END];
        d->source[FC_AT_END] = spare;
        d->source_time[FC_AT_START] = step->time;
        d->source_time[FC_AT_END] = NAN;
    }
    for (fc_time_level level = FC_AT_START; level <= FC_AT_END; level++)
        if (d->source_time[level] != times[level]) {
            s->source(s->equation_user, times[level] * s->time_scale, d->source_points);
            fc_pack_field(&d->domain, d->source_points, 1, d->source[level]);
            d->source_time[level] = times[level];
        }
    double least = 0, most = 0, all = 0;
    for (size_t i = 0; i < d->domain.count; i++) {
        const double h = d->mean_source[i] =
            (d->source[0][i] + 4 * d->source[1][i] + d->source[2][i]) / 6;
        least = fc_min(least, h);
        most = fc_max(most, h);
        all += h;
    }
    range->low += step->dt * s->time_scale * least;
    range->high += step->dt * s->time_scale * most;
    if (!isfinite(all))
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The source function gave a value that is not finite near time %g. It must "
                       "give a finite one for every fluid node.",
                       step->time * s->time_scale);
    return FC_OK;
}

static fc_status check_result(const fc_discretization *d, const fc_real *values, fc_range range,
                              bool general, double time, fc_error *error)
{
    const bool bounded = d->stepper.bounded;
    const double slack = bounded && !general ? 0 : most_overshoot * (range.high - range.low);
    const ptrdiff_t i = fc_find_out_of_range(&d->sweeper, values, (fc_real)(range.low - slack),
                                             (fc_real)(range.high + slack));
    if (i < 0)
        return FC_OK;
    double x[3];
    fc_lattice_position(d->domain.lattice, (size_t)d->domain.point_of[i], x);
    char found[32] = "NaN or out of bounds"; /* the bounded scheme marks the second as the first */
    if (!isnan(values[i]))
        snprintf(found, sizeof found, "%.3g", values[i]);
    return FC_FAIL(error, FC_ERROR_DIVERGED,
                   "The solution diverged at time %g: it is %s at (%g, %g, %g), where it should "
                   "be from %.3g to %.3g. %s",
                   time, found, x[0], x[1], x[2], range.low, range.high,
                   !bounded  ? "The Spectral scheme needs smooth data; set Scheme to Bounded."
                   : general ? "Lower Courant, and check that the boundary data is smooth."
                             : "Check the input for huge values. If it has none, this is a fault "
                               "in the Bounded scheme; please report it.");
}

static fc_real *copy_to_partial(const fc_discretization *d, const fc_state *state, int f)
{
    return memcpy(d->partial + (size_t)f * d->domain.length, fc_state_values(state, f),
                  d->domain.count * sizeof(fc_real));
}

/* Where fluid flows into inflow, what has grown drops to 0 within a cell unless diffusion spreads
 * the drop, which takes a cell Péclet number of 2 or less. */
static bool drops_at_inflow(const fc_discretization *d, const fc_coefficients *k)
{
    const fc_lattice *lattice = d->problem->lattice;
    double cell = 0;
    for (int axis = 0; axis < lattice->dims; axis++)
        cell = fc_max(cell, lattice->h[lattice->axis[axis]]);
    return k->flows_into_inflow && k->fastest.speed * cell * cell >
                                       2 * k->most_diffusivity * d->problem->settings.time_scale;
}

/* Returns the most that the field has grown since the start. The gains are differences of that,
 * once it is rounded. They are then multiples of any value's last digit, and add up exactly. Δt
 * itself would be rounded the same way step after step, and in the end be lost altogether. */
static fc_real set_growth(const fc_discretization *d, const fc_step *step, double end,
                          double growth, fc_field *field)
{
    const double rate = growth * d->problem->settings.time_scale;
    const double start = d->problem->timeline.start;
    const fc_real before = (fc_real)((step->time - start) * rate);
    const fc_real middle = (fc_real)((step->time - start + step->dt / 2) * rate);
    const fc_real after = (fc_real)((end - start) * rate);
    field->source = rate;
    field->mean_profile = field->profile[0] = field->profile[1] = field->profile[2] =
        d->now->region;
    field->gain[0] = middle - before;
    field->gain[1] = after - middle;
    /* The ripples of a jump downstream would draw the field out of the inflow. */
    field->smooth_at_inflow = !drops_at_inflow(d, d->now) && !drops_at_inflow(d, d->next);
    return after;
}

/* Half of a step's decay comes before it and half after, which is of second order. AB4's past steps
 * decay too, so that they still lead up to the values. */
static void decay_for_half(const fc_discretization *d, const fc_step *step, double rate,
                           const fc_field *field)
{
    const fc_real factor = (fc_real)exp(-rate * d->problem->settings.time_scale * step->dt / 2);
    const size_t past = field->history && step->remembered ? FC_PAST_STEPS * d->domain.count : 0;
    for (size_t i = 0; i < d->domain.count; i++)
        field->values[i] *= factor;
    for (size_t i = 0; i < past; i++)
        field->history[i] *= factor;
}

/* At a node with several constraints, the dye source wins over inflow, and inflow over backflow. */
fc_status fc_step_field(fc_discretization *d, const fc_state *state, const fc_step *step,
                        double end, int f, fc_error *error)
{
    const fc_settings *s = &d->problem->settings;
    const fc_field_terms *terms = &d->problem->fields.list[f];
    /* Whether the caller's own source or boundary function makes this the general equation. */
    const bool general = terms->general && (s->source || s->boundary);
    const double theta = (step->theta[0] + step->theta[1]) / 2;
    fc_range range = *fc_state_range(state, f);
    /* A partial step is not remembered, and works on a copy. */
    fc_field field = {.values = step->remembered ? fc_state_values(state, f)
                                                 : copy_to_partial(d, state, f),
                      .constraints = &d->constraints};
    if (s->integrator == FC_INTEGRATOR_AB4)
        field.history = fc_state_values(state, f) + d->domain.length;

    fc_constraints_reset(&d->constraints);
    constrain_inflow(d, terms, theta);
    constrain_injection(d, terms, step->time + step->dt / 2, theta);
    FC_TRY(constrain_boundary(d, step, theta, general && s->boundary, &range, error));
    if (terms->growth > 0) {
        range.high = fc_highest_given(terms) + set_growth(d, step, end, terms->growth, &field);
    } else if (general && s->source) {
        FC_TRY(sample_source(d, step, end, &range, error));
        field.source = s->time_scale;
        field.gain[0] = field.gain[1] = (fc_real)(s->time_scale * step->dt / 2);
        field.mean_profile = d->mean_source;
        field.smooth_at_inflow = true;
        for (fc_time_level level = FC_AT_START; level <= FC_AT_END; level++)
            field.profile[level] = d->source[level];
    }
    /* The general equation's range is only an estimate, and would clip peaks between nodes. */
    field.low = general ? -INFINITY : (fc_real)range.low;
    field.high = general ? INFINITY : (fc_real)range.high;
    field.scale = fc_max(-range.low, range.high);

    if (terms->decay > 0)
        decay_for_half(d, step, terms->decay, &field);
    fc_stepper_advance(&d->stepper, step, &field);
    if (terms->decay > 0) {
        decay_for_half(d, step, terms->decay, &field);
        fc_constraints_apply(&d->constraints, FC_STAGE_END, field.values);
    }
    if (step->remembered)
        *fc_state_range(state, f) = range;
    return check_result(d, field.values, range, general, end, error);
}

void fc_show_start(fc_discretization *d, const fc_state *state)
{
    for (int f = 0; f < state->fields; f++) {
        fc_constraints_reset(&d->constraints);
        constrain_injection(d, &d->problem->fields.list[f], state->clock.time, 0);
        fc_constraints_apply(&d->constraints, FC_STAGE_START, copy_to_partial(d, state, f));
    }
}
