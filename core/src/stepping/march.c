/* Gives each field its sources, boundary values and range, and hands it to the stepper. */
#include "driver/solver.h"
#include "util/numeric.h"

/* Gibbs ripples at a jump stay well under this many widths of the true range. */
static const double most_overshoot = 2;

double fc_theta(const fc_solver *solver, double time)
{
    const double from = fc_knot_time(&solver->timeline, solver->state.clock.knot);
    return (time - from) / (fc_knot_time(&solver->timeline, solver->state.clock.knot + 1) - from);
}

static void hold_inflow(fc_solver *solver, double theta)
{
    fc_scene *scene = solver->scene;
    for (size_t g = 0; g < scene->gate_count; g++)
        if (fc_scene_entry(scene, scene->gates[g], theta) > 0) {
            fc_hold_node(&scene->holds, scene->gates[g], FC_HOLD_ZERO);
            solver->has_inflow = true;
        }
}

static void hold_injection(const fc_solver *solver, int field, double time, double theta)
{
    fc_scene *scene = solver->scene;
    const fc_options *options = &solver->options;
    if (field == solver->roster.age || !fc_is_injecting(&solver->timeline, time))
        return;
    const bool all = field == solver->roster.dye;
    const size_t *first = scene->needles.first + (all ? 0 : field - solver->roster.separate);
    for (size_t i = first[0]; i < first[all ? options->point_count : 1]; i++)
        fc_hold_node(&scene->holds, scene->needles.nodes[i], FC_HOLD_ONE);
    for (size_t g = 0; g < scene->gate_count; g++) {
        const int32_t node = scene->gates[g];
        if ((options->dye_source == FC_SOURCE_INLET_MASK &&
             scene->now->tags[node] & FC_TAG_INLET) ||
            (options->dye_source == FC_SOURCE_WHOLE_INFLOW &&
             fc_scene_entry(scene, node, theta) > 0))
            fc_hold_node(&scene->holds, node, FC_HOLD_ONE);
    }
}

/* Asks the boundary function about a port. Its data widens the range. */
static fc_status ask_port(const fc_solver *solver, const fc_step *step,
                          const fc_boundary_node *port, double samples[4], fc_hold *kind,
                          double range[2], fc_error *error)
{
    const fc_options *o = &solver->options;
    const fc_lattice *lattice = solver->scene->domain.lattice;
    const int axis = lattice->axis[port->d], face = 2 * axis + port->side;
    double x[3], unused = 0;
    fc_lattice_position(lattice,
                        (size_t)solver->scene->domain.point_of[fc_boundary_unknown(port, 0)], x);
    const double middle = (step->time + step->dt / 2) * o->time_scale;
    const fc_condition condition = o->boundary(o->user, x, face, middle, &unused);
    if (condition != FC_CONDITION_DIRICHLET && condition != FC_CONDITION_NEUMANN)
        return FC_OK;
    *kind = condition == FC_CONDITION_DIRICHLET ? FC_HOLD_DIRICHLET : FC_HOLD_NEUMANN;
    for (int s = 0; s < 4; s++) {
        const double time = (step->time + step->dt * s / 3) * o->time_scale;
        if (o->boundary(o->user, x, face, time, &samples[s]) != condition)
            samples[s] = unused;
        if (!isfinite(samples[s]))
            return FC_FAIL(error, FC_ERROR_DATA,
                           "The boundary function gave %g at (%g, %g, %g), time %g. It must give "
                           "finite values.",
                           samples[s], x[0], x[1], x[2], time);
        samples[s] *= *kind == FC_HOLD_NEUMANN ? lattice->h[axis] : 1;
    }
    const double *before = fc_state_range(&solver->state, solver->roster.dye);
    for (int end = FC_RANGE_LOW; end <= FC_RANGE_HIGH; end++) {
        const double reached = samples[3] + (*kind == FC_HOLD_NEUMANN ? before[end] : 0);
        range[end] = (end == FC_RANGE_LOW ? fc_min : fc_max)(range[end], reached);
    }
    return FC_OK;
}

static fc_status hold_ports(const fc_solver *solver, const fc_step *step, bool general,
                            double range[2], fc_error *error)
{
    fc_scene *scene = solver->scene;
    const double theta = (step->theta[0] + step->theta[1]) / 2;
    for (size_t p = 0; p < scene->domain.port_count; p++) {
        const fc_boundary_node *port = &scene->domain.ports[p];
        double samples[4] = {0};
        fc_hold kind = FC_HOLD_NONE;
        if (port->kind == FC_BOUNDARY_OUTFLOW &&
            fc_lerp(scene->now->inward[p], scene->next->inward[p], theta) > 0)
            kind = FC_HOLD_COPY;
        if (general && solver->options.boundary)
            FC_TRY(ask_port(solver, step, port, samples, &kind, range, error));
        /* A run of one node has no neighbour to take a value from. */
        if (kind == FC_HOLD_DIRICHLET || (kind != FC_HOLD_NONE && port->segment->n > 1))
            fc_hold_port(&scene->holds, port, kind, samples);
    }
    return FC_OK;
}

static fc_status sample_source(const fc_solver *solver, const fc_step *step, double end,
                               double range[2], fc_error *error)
{
    const fc_options *o = &solver->options;
    fc_scene *scene = solver->scene;
    const double times[] = {step->time, step->time + step->dt / 2, end};
    if (scene->source_time[2] == step->time) {
        double *spare = scene->source[0];
        scene->source[0] = scene->source[2];
        scene->source[2] = spare;
        scene->source_time[0] = step->time;
        scene->source_time[2] = NAN;
    }
    for (int when = 0; when < 3; when++)
        if (scene->source_time[when] != times[when]) {
            o->source(o->user, times[when] * o->time_scale, scene->source_points);
            fc_domain_pack(&scene->domain, scene->source_points, o->time_scale,
                           scene->source[when]);
            scene->source_time[when] = times[when];
        }
    double least = 0, most = 0, all = 0;
    for (size_t node = 0; node < scene->domain.count; node++) {
        const double h = scene->mean_source[node] =
            (scene->source[0][node] + 4 * scene->source[1][node] + scene->source[2][node]) / 6;
        least = fc_min(least, h);
        most = fc_max(most, h);
        all += h;
    }
    range[FC_RANGE_LOW] += step->dt * least;
    range[FC_RANGE_HIGH] += step->dt * most;
    if (!isfinite(all))
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The source function gave a value that is not finite near time %g. It must "
                       "give a finite one for every fluid node.",
                       step->time * o->time_scale);
    return FC_OK;
}

/* The exact solution keeps to its range, so one that is far outside it has blown up. */
static fc_status check_range(const fc_solver *solver, const double *values, const double range[2],
                             double time, fc_error *error)
{
    const fc_domain *domain = &solver->scene->domain;
    const double slack = most_overshoot * (range[FC_RANGE_HIGH] - range[FC_RANGE_LOW]);
    const double low = range[FC_RANGE_LOW] - slack, high = range[FC_RANGE_HIGH] + slack;
    for (size_t node = 0; node < domain->count; node++)
        if (!(values[node] >= low && values[node] <= high)) {
            double x[3];
            fc_lattice_position(domain->lattice, (size_t)domain->point_of[node], x);
            return FC_FAIL(error, FC_ERROR_DIVERGED,
                           "The solution diverged at time %g: it is %.3g at (%g, %g, %g), where it "
                           "should be from %.3g to %.3g. %s",
                           time, values[node], x[0], x[1], x[2], range[0], range[1],
                           solver->scene->stepper.bounded
                               ? "Lower Courant, and check that the boundary data is smooth."
                               : "The Spectral scheme needs smooth data; set Scheme to Bounded.");
        }
    return FC_OK;
}

static fc_status march_field(fc_solver *solver, const fc_step *step, double end, int f,
                             fc_error *error)
{
    const fc_options *options = &solver->options;
    fc_scene *scene = solver->scene;
    const size_t count = scene->domain.count;
    const bool general = f == solver->roster.dye && (options->source || options->boundary);
    const double theta = (step->theta[0] + step->theta[1]) / 2;
    double *stored = fc_state_range(&solver->state, f), range[2] = {stored[0], stored[1]};

    fc_field field = {.values = fc_state_values(&solver->state, f), .holds = &scene->holds};
    if (options->integrator == FC_INTEGRATOR_AB4)
        field.history = field.values + scene->domain.room;
    if (!step->remembered)
        field.values = memcpy(scene->ahead + (size_t)f * scene->domain.room, field.values,
                              count * sizeof(double));
    fc_holds_release(&scene->holds);
    hold_inflow(solver, theta);
    hold_injection(solver, f, step->time + step->dt / 2, theta);
    FC_TRY(hold_ports(solver, step, general, range, error));
    if (f == solver->roster.age) {
        range[FC_RANGE_HIGH] = (end - solver->timeline.start) * options->time_scale;
        field.growth = scene->now->growth ? 0 : options->time_scale;
        field.mean_source = scene->now->growth;
        field.source[0] = field.source[1] = field.source[2] = scene->now->growth;
    } else if (general && options->source) {
        FC_TRY(sample_source(solver, step, end, range, error));
        field.mean_source = scene->mean_source;
        for (int when = 0; when < 3; when++)
            field.source[when] = scene->source[when];
    }
    /* The general equation's range is only an estimate, and would clip peaks between nodes. */
    field.low = general ? -INFINITY : range[FC_RANGE_LOW];
    field.high = general ? INFINITY : range[FC_RANGE_HIGH];

    fc_stepper_advance(&scene->stepper, step, &field);
    if (step->remembered)
        memcpy(stored, range, sizeof range);
    if (general || !scene->stepper.bounded)
        return check_range(solver, field.values, range, end, error);
    return FC_OK;
}

fc_status fc_march(fc_solver *solver, double end, bool whole, fc_error *error)
{
    const fc_clock *clock = &solver->state.clock;
    const fc_step step = {.from = solver->scene->now,
                          .to = solver->scene->next,
                          .theta = {fc_theta(solver, clock->time), fc_theta(solver, end)},
                          .time = clock->time,
                          .dt = end - clock->time,
                          .past = &clock->past,
                          .remembered = whole};
    solver->steps_taken++;
    fc_sweeper *sweeper = &solver->scene->sweeper;
    const bool governed = solver->options.threads == 0 && sweeper->most_threads > 1;
    if (governed)
        sweeper->threads = fc_thread_tuner_begin(&solver->tuner) ? sweeper->most_threads : 1;
    for (int f = 0; f < solver->roster.count; f++)
        FC_TRY(march_field(solver, &step, end, f, error));
    if (governed)
        fc_thread_tuner_end(&solver->tuner, (double)sweeper->domain->count);
    return FC_OK;
}

void fc_show_start(fc_solver *solver)
{
    fc_scene *scene = solver->scene;
    const size_t count = scene->domain.count;
    for (int f = 0; f < solver->roster.count; f++) {
        double *values = scene->ahead + (size_t)f * scene->domain.room;
        memcpy(values, fc_state_values(&solver->state, f), count * sizeof *values);
        fc_holds_release(&scene->holds);
        hold_injection(solver, f, solver->timeline.start, 0);
        fc_holds_apply(&scene->holds, FC_STAGE_START, values);
    }
    for (size_t g = 0; g < scene->gate_count; g++)
        solver->has_inflow |= fc_scene_entry(scene, scene->gates[g], 0) > 0;
}
