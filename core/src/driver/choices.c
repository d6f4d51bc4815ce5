/* What was chosen for each option that is left automatic. */
#include <stdio.h>
#include <string.h>

#include "driver/report.h"
#include "particles/pathlines.h"

static const char *quoted(fc_solver *solver, const char *array)
{
    snprintf(solver->choice, sizeof solver->choice, "\"%s\"", array);
    return *array ? solver->choice : "none";
}

static const char *number(fc_solver *solver, double value)
{
    snprintf(solver->choice, sizeof solver->choice, "%g", value);
    return solver->choice;
}

static const char *scheme_of(const fc_runs *runs, const fc_runner *runner)
{
    return runner == &runs->of[FC_STEP_RUN] ? "Bounded" : "Pathlines";
}

static const char *schemes(fc_solver *solver)
{
    const fc_runs *runs = &solver->runs;
    const fc_runner *age = fc_runner_of(runs, FC_NODE_FIELDS),
                    *dye = fc_runner_of(runs, FC_CELL_FIELDS);
    if (!age || !dye || age == dye)
        return scheme_of(runs, age ? age : dye);
    snprintf(solver->choice, sizeof solver->choice, "%s for dye, %s for %s", scheme_of(runs, dye),
             scheme_of(runs, age), fc_group_name(&solver->settings, FC_NODE_FIELDS));
    return solver->choice;
}

const char *fc_solver_choice(fc_solver *solver, const char *option)
{
    if (!solver || !solver->arrived || !option || !fc_settings_apply(&solver->settings, option))
        return NULL;
    const fc_input *input = &solver->input;
    const fc_choices *choices = &solver->examiner.choices;
    const fc_settings *given = &solver->settings;
    const fc_problem *problem = &solver->problem;
    const fc_chosen *chosen = &choices->chosen;
    if (strcmp(option, "Velocity") == 0)
        return chosen->found_velocity ? chosen->velocity : NULL;
    if (strcmp(option, "FluidMask") == 0 && !given->fluid_mask.name)
        return quoted(solver, choices->notes[input->shown].has_mask ? chosen->mask : "");
    if (strcmp(option, "InflowMask") == 0 && !given->inflow_mask.name)
        return quoted(solver, chosen->inflow_mask);
    if (strcmp(option, "Scheme") == 0)
        return given->scheme == FC_SCHEME_AUTOMATIC ? schemes(solver) : NULL;
    if (fc_settings_number(given, option) != 0)
        return NULL;
    if (strcmp(option, "Precision") == 0 && solver->runs.of[FC_STEP_RUN].active)
        return problem->settings.precision == FC_PRECISION_SINGLE ? "Single" : "Double";
    if (strcmp(option, "InjectionRadius") == 0)
        return number(solver, problem->settings.radius);
    if (strcmp(option, "Resolution") == 0 && input->sampler.measured > 0)
        return number(solver, fc_resolution_of(&input->source));
    if (strcmp(option, "FTLEWindow") == 0)
        return number(solver, fc_ftle_window(problem));
    if (strcmp(option, problem->timeline.steady ? "Duration" : "Period") == 0)
        return number(solver, problem->timeline.steady ? problem->settings.duration
                                                       : problem->timeline.period);
    return NULL;
}
