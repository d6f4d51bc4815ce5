#include "driver/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "util/numeric.h"

/* Adds to the present line. A format that ends in a full stop ends the line. */
static void say(fc_report *report, const char *format, ...) FC_PRINTF(2, 3);
static void say(fc_report *report, const char *format, ...)
{
    char *line = report->lines[report->count];
    const size_t length = strlen(line);
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): clang-tidy 14 misses the va_start. */
    vsnprintf(line + length, FC_REPORT_LINE_SIZE - length, format, arguments);
    va_end(arguments);
    report->count += format[strlen(format) - 1] == '.';
}

/* Counting nodes */

enum { FLUID, INFLOW, OUTFLOW, KINDS };

typedef struct counts {
    double all[KINDS], filled;
    /* A node on an edge of the box counts for neither of its sides. */
    double sides[3][2][KINDS], inside[KINDS];
} counts;

static void count_node(const fc_lattice *lattice, size_t point, double inflow, counts *c)
{
    int at[3], sides = 0;
    double *place = c->inside;
    fc_lattice_whole_indices(lattice, point, at);
    for (int d = 0; d < lattice->dims; d++) {
        const int a = lattice->axis[d];
        if (!fc_lattice_periodic(lattice, a) && (at[a] == 0 || at[a] == lattice->whole[a] - 1)) {
            place = c->sides[a][at[a] > 0];
            sides++;
        }
    }
    const bool is[KINDS] = {true, inflow > 0, inflow < 0};
    for (int kind = 0; kind < KINDS; kind++) {
        c->all[kind] += is[kind];
        place[kind] += is[kind] && sides < 2;
    }
}

static fc_status count_nodes(const fc_solver *solver, counts *c, fc_error *error)
{
    const fc_lattice *lattice = solver->problem.lattice;
    FC_SCRATCH(arena);
    double *tags = FC_ALLOC(&arena, lattice->count, double);
    double *inflow = FC_ALLOC(&arena, lattice->count, double);
    FC_TRY(fc_arena_check(&arena, error));
    *c = (counts){.filled = 0};
    fc_runs_read(&solver->runs, FC_READ_TAGS, 0, tags);
    fc_runs_read(&solver->runs, FC_READ_INFLOW, 0, inflow);
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        if ((int)tags[point] & FC_TAG_FLUID)
            count_node(lattice, point, inflow[point], c);
        c->filled += ((int)tags[point] & (FC_TAG_FILLED | FC_TAG_OUTLIER)) != 0;
    }
    fc_comm_reduce(lattice->comm, FC_SUM, (double *)c, sizeof *c / sizeof(double));
    return FC_OK;
}

/* The lines */

int fc_resolution_of(const fc_lattice *grid)
{
    int longest = grid->axis[0];
    for (int d = 1; d < grid->dims; d++) {
        const int a = grid->axis[d];
        if (grid->h[a] * (grid->whole[a] - 1) > grid->h[longest] * (grid->whole[longest] - 1))
            longest = a;
    }
    return grid->whole[longest];
}

static void tell_grid(const fc_input *input, fc_report *report)
{
    const fc_dataset *dataset = fc_cache_get(&input->cache, input->shown).dataset;
    if (!dataset || !dataset->sampled)
        return;
    const fc_mesh_notes *mesh = &dataset->notes;
    const fc_lattice *grid = &input->source;
    for (int d = 0; d < grid->dims; d++)
        say(report, d ? " x %d" : "Grid: %d", grid->whole[grid->axis[d]]);
    for (int d = 0; d < grid->dims; d++)
        say(report, d ? " x %.3g" : " nodes, %.3g", grid->h[grid->axis[d]]);
    say(report, " apart, at a Resolution of %d, %s", fc_resolution_of(grid),
        mesh->own_lattice             ? "which is the mesh's own lattice"
        : input->settings->resolution ? "as chosen"
                                      : "picked from the mesh");
    say(report, "; %.3g%% of the mesh's %.0f cells are finer", 100 * mesh->finer / mesh->cells,
        mesh->cells);
    if (mesh->one_cell_thick)
        say(report, "; it is one cell thick");
    if (mesh->moves)
        say(report, "; it moves");
    if (mesh->thickened > 0)
        say(report, "; %.0f nodes stand for thin walls", mesh->thickened);
    say(report, ".");
}

static void tell_velocity(const fc_chosen *chosen, fc_report *report)
{
    if (!*chosen->velocity)
        say(report, "Velocity: as supplied.");
    else if (*chosen->rival)
        say(report, "Velocity: %s, found automatically, though it could be \"%s\".",
            chosen->velocity, chosen->rival);
    else
        say(report, "Velocity: %s, %s.", chosen->velocity,
            chosen->found_velocity ? "found automatically" : "as chosen");
}

static void tell_mask(const fc_choices *choices, const fc_frame_notes *notes, fc_report *report)
{
    const fc_chosen *chosen = &choices->chosen;
    const char *marks = choices->settings.invert_fluid_mask ? "solid" : "fluid";
    if (!notes->has_mask && *chosen->mask)
        say(report, "Mask: none, as \"%s\" does not part fluid from solid", chosen->mask);
    else if (!notes->has_mask)
        say(report, "Mask: none");
    else if (!*chosen->mask)
        say(report, "Mask: as supplied, marks the %s", marks);
    else
        say(report, "Mask: \"%s\", %s, marks the %s", chosen->mask,
            chosen->mask_kind == FC_NAMES_NO_MASK ? "as chosen" : "found automatically", marks);
    if (notes->missing > 0)
        say(report, "; %zu missing vector%s solid", notes->missing,
            notes->missing > 1 ? "s are" : " is");
    if (choices->settings.zero_is_wall)
        say(report, "; regions at rest are solid");
    if (*chosen->inflow_mask)
        say(report, "; \"%s\" marks the inflow", chosen->inflow_mask);
    say(report, ".");
}

static const char *side_kind(const fc_lattice *lattice, int axis, int side, const double n[KINDS])
{
    if (fc_lattice_periodic(lattice, axis))
        return "periodic";
    if (fc_lattice_on_axis(lattice, axis, side))
        return "axis";
    return n[INFLOW] > 0 && n[OUTFLOW] > 0 ? "inflow and outflow"
           : n[INFLOW] > 0                 ? "inflow"
           : n[OUTFLOW] > 0                ? "outflow"
                                           : "wall";
}

static void tell_sides(const fc_lattice *lattice, const counts *c, const fc_frame_notes *notes,
                       fc_report *report)
{
    for (int face = 0; face < 2 * lattice->dims; face++) {
        const int a = lattice->axis[face / 2], side = face % 2 != lattice->reversed[a];
        say(report, "%s %s %s", face ? "," : "Sides:", fc_lattice_side_name(lattice, a, side),
            side_kind(lattice, a, side, c->sides[a][side]));
    }
    if (c->inside[INFLOW] + c->inside[OUTFLOW] > 0)
        say(report, "; inside the box, %.0f inflow and %.0f outflow nodes", c->inside[INFLOW],
            c->inside[OUTFLOW]);
    if (notes->closed > 0)
        say(report, "; the velocity across the walls is set to zero at %zu node%s", notes->closed,
            notes->closed > 1 ? "s" : "");
    say(report, ".");
}

static void tell_motion(const fc_solver *solver, double time, fc_report *report)
{
    const fc_timeline *timeline = &solver->problem.timeline;
    const double speed = fc_main_run(solver)->speed / solver->settings.refinement;
    if (timeline->steady) {
        const double duration = solver->problem.settings.duration;
        say(report,
            "Frames: one, so the flow is steady; it moves up to %.3g cells in the%s Duration "
            "of %g.",
            speed * duration, solver->settings.duration == 0 ? " automatic" : "", duration);
        return;
    }
    const long long at = fc_interval_at(timeline, time),
                    from = at - (at + 1 == timeline->intervals);
    say(report, "Frames: %d; the fluid moves up to %.3g cells from one to the next, at frame %d.",
        timeline->frames,
        speed * (fc_interval_start(timeline, from + 1) - fc_interval_start(timeline, from)),
        solver->input.shown);
}

static void tell_pattern(const fc_solver *solver, fc_report *report)
{
    if (solver->problem.timeline.steady)
        return;
    if (isnan(solver->pattern_ratio))
        say(report, "Units: not checked, as no pattern is seen to move between frames.");
    else
        say(report, "Units: %s, as the pattern of vorticity moves %.2g times as far as the fluid.",
            fc_units_look_wrong(solver->pattern_ratio) ? "they or the times look wrong"
                                                       : "plausible",
            solver->pattern_ratio);
}

static void tell_steps(const fc_solver *solver, double time, fc_report *report)
{
    static const char *const causes[] = {[FC_SET_BY_FLOW] = "the fastest flow",
                                         [FC_SET_BY_DIFFUSION] = "diffusion",
                                         [FC_SET_BY_LIMIT] = "the maximum time step",
                                         [FC_SET_BY_INJECTION] = "the Injection Period"};
    const fc_run *run = fc_main_run(solver);
    const bool stepped = solver->runs.of[FC_STEP_RUN].active;
    if (run->steps == 0 && (stepped || time == solver->problem.timeline.start))
        say(report, "Steps: none, as time %g is the start.", time);
    else if (!stepped)
        say(report, "Steps: up to about %.0f along a path to time %g.", run->steps, time);
    else
        say(report, "Steps: %.0f to time %g, of a length that %s sets.", run->steps, time,
            causes[run->step_cause]);
    if (stepped && solver->why_double)
        say(report, "Precision: double, as %s.", solver->why_double);
}

static void tell_injection(const fc_solver *solver, fc_report *report)
{
    const fc_settings *s = &solver->problem.settings;
    const double *x = s->points.xyz;
    if (fc_injects(s, FC_DYE_NONE) && !solver->examiner.choices.contents.initial_dye &&
        !s->source && !s->boundary)
        say(report, "Dye: none, as there is no Dye Source and no Initial Dye.");
    if (s->points.count > 0 && solver->settings.points.count == FC_AUTOMATIC)
        say(report, "Dye: from a point picked at (%g, %g, %g), with radius %g.", x[0], x[1], x[2],
            s->radius);
}

static void tell_group(const fc_solver *solver, fc_group group, fc_report *report)
{
    const fc_settings *s = &solver->problem.settings;
    const char *name = fc_group_name(s, group);
    const fc_verdict *verdict = fc_verdict_at(&solver->runs, group, solver->target);
    if (s->scheme != FC_SCHEME_AUTOMATIC || !verdict) {
        say(report, "Bounded (Fourier continuation) for %s, as %s", name,
            s->scheme != FC_SCHEME_AUTOMATIC              ? "there is a source or boundary function"
            : group == FC_NODE_FIELDS && fc_solves_age(s) ? "the grid resolves its layers"
                                                          : "the grid makes no eddy leak");
        return;
    }
    char fault[FC_FAULT_SIZE];
    fc_describe_fault(verdict, fault);
    if (verdict == &solver->runs.ahead[group])
        say(report, "Pathlines (particles) for %s, as %s", name, fault);
    else
        say(report, "Pathlines (particles) for %s from time %g on, when %s", name, verdict->time,
            fault);
}

static void tell_scheme(const fc_solver *solver, fc_report *report)
{
    if (solver->settings.scheme != FC_SCHEME_AUTOMATIC)
        return;
    int told = 0;
    for (fc_group group = 0; group < FC_GROUPS; group++)
        if (fc_runner_of(&solver->runs, group)) {
            say(report, told++ ? "; " : "Scheme: ");
            tell_group(solver, group, report);
        }
    say(report, ".");
}

static void tell_check(const fc_solver *solver, fc_report *report)
{
    const fc_settings *s = &solver->problem.settings;
    const fc_runner *steps = &solver->runs.of[FC_STEP_RUN];
    const bool probed = fc_solves_age(s) && fc_runner_of(&solver->runs, FC_NODE_FIELDS) == steps;
    if (!steps->active || (s->scheme == FC_SCHEME_AUTOMATIC && !probed))
        say(report, steps->active ? "Check: none beyond the choice of the scheme."
                                  : "Check: none is needed along pathlines.");
    else if (!s->check_result)
        say(report, "Check: off.");
    else if (probed && isnan(steps->run->difference))
        say(report, "Check: no probe particle could be compared.");
    else if (probed)
        say(report,
            "Check: residence time differs from that of probe particles by %.1f%% on average.",
            100 * steps->run->difference);
    else if (s->source || s->boundary)
        say(report, "Check: none of dye with a source or boundary function.");
    else
        say(report, "Check: the grid makes %s eddy leak dye.",
            fc_verdict_at(&solver->runs, FC_CELL_FIELDS, solver->target) ? "an" : "no");
}

/* Of a scheme that the user has chosen. */
static void tell_faults(const fc_solver *solver, fc_report *report)
{
    const fc_settings *s = &solver->problem.settings;
    int told = 0;
    for (fc_group group = 0; s->scheme != FC_SCHEME_AUTOMATIC && group < FC_GROUPS; group++) {
        const fc_verdict *verdict = fc_verdict_at(&solver->runs, group, solver->target);
        if (!verdict)
            continue;
        char fault[FC_FAULT_SIZE];
        fc_describe_fault(verdict, fault);
        say(report, "%s%s from time %g on, when %s",
            told++ ? "; " : "Off: ", fc_group_name(s, group), verdict->time, fault);
    }
    if (told)
        say(report, ".");
}

fc_status fc_make_report(const fc_solver *solver, fc_report *report, fc_error *error)
{
    const fc_lattice *lattice = solver->problem.lattice;
    const fc_frame_notes *notes = &solver->examiner.choices.notes[solver->input.shown];
    const double time = solver->target;
    counts c;
    FC_TRY(count_nodes(solver, &c, error));
    memset(report, 0, sizeof *report);
    tell_grid(&solver->input, report);
    tell_velocity(&solver->examiner.choices.chosen, report);
    tell_mask(&solver->examiner.choices, notes, report);
    say(report, "Nodes: %.0f fluid of %.0f, with %.0f inflow, %.0f outflow and %.0f filled.",
        c.all[FLUID], (double)lattice->whole[0] * lattice->whole[1] * lattice->whole[2],
        c.all[INFLOW], c.all[OUTFLOW], c.filled);
    tell_sides(lattice, &c, notes, report);
    if (notes->wild > 0)
        say(report, "Wild vectors: %zu, faster than %.3g, and not replaced.", notes->wild,
            notes->wild_speed);
    tell_injection(solver, report);
    tell_motion(solver, time, report);
    tell_pattern(solver, report);
    tell_scheme(solver, report);
    tell_steps(solver, time, report);
    tell_check(solver, report);
    tell_faults(solver, report);
    return FC_OK;
}
