#include "driver/runs.h"

#include "particles/pathlines.h"
#include "stepping/stepping.h"

/* Before they start */

void fc_runs_foresee(fc_runs *runs, const fc_problem *problem, const fc_forecast *forecast)
{
    for (fc_group g = 0; g < FC_GROUPS; g++)
        runs->ahead[g] = problem->settings.scheme == FC_SCHEME_AUTOMATIC
                             ? fc_verdict_ahead(problem, g, forecast)
                             : (fc_verdict){FC_NO_FAULT};
}

static unsigned stepped_groups(const fc_runs *runs, const fc_settings *settings)
{
    unsigned groups = 0;
    for (fc_group g = 0; settings->scheme != FC_SCHEME_PATHLINES && g < FC_GROUPS; g++)
        groups |= (unsigned)(runs->ahead[g].fault == FC_NO_FAULT) << g;
    return groups;
}

fc_problem fc_stepped_problem(const fc_runs *runs, const fc_problem *problem, fc_field_terms *list)
{
    const fc_settings *settings = &problem->settings;
    fc_problem stepped = *problem;
    stepped.fields =
        (fc_fields){fc_list_fields(settings, stepped_groups(runs, settings), list), list};
    return stepped;
}

const fc_scheme_functions *fc_stepping_of(const fc_settings *settings)
{
    return settings->precision == FC_PRECISION_SINGLE ? &fc_stepping_single : &fc_stepping;
}

bool fc_starts_with_paths(const fc_runs *runs, const fc_problem *problem)
{
    const fc_settings *settings = &problem->settings;
    return fc_needs_paths(settings) ||
           fc_list_fields(settings, ~stepped_groups(runs, settings), NULL) > 0;
}

fc_status fc_runs_start(fc_runs *runs, fc_problem *problem, fc_arena *arena, fc_error *error)
{
    const fc_settings *settings = &problem->settings;
    const int count = fc_list_fields(settings, FC_ALL_GROUPS, NULL);
    fc_field_terms *fields = FC_ALLOC(arena, 2 * (size_t)count, fc_field_terms);
    FC_TRY(fc_comm_agree(problem->lattice->comm, fc_arena_check(arena, error), error));
    problem->fields = (fc_fields){fc_list_fields(settings, FC_ALL_GROUPS, fields), fields};
    const bool steps_all = fc_stepped_problem(runs, problem, NULL).fields.count == count;
    runs->stepped = fc_stepped_problem(runs, problem, steps_all ? fields : fields + count);
    /* Automatic may come to need paths, and the checkpoints are still of use then. */
    const bool both = runs->stepped.fields.count > 0 &&
                      (settings->scheme == FC_SCHEME_AUTOMATIC || fc_needs_paths(settings));
    problem->shares_cache = runs->stepped.shares_cache = both;
    runs->of[FC_STEP_RUN] = (fc_runner){fc_stepping_of(settings), .target = NAN};
    runs->of[FC_PATH_RUN] = (fc_runner){&fc_pathlines, .target = NAN};
    runs->problem = problem;
    return FC_OK;
}

void fc_runs_forget(fc_runs *runs)
{
    for (fc_runner *r = runs->of; r < runs->of + FC_RUNS; r++) {
        if (r->run)
            r->scheme->forget(r->run);
        r->target = NAN;
    }
}

static void drop_run(fc_runner *r)
{
    if (r->run)
        r->scheme->destroy(r->run);
    r->run = NULL;
}

void fc_runs_clear(fc_runs *runs)
{
    for (fc_runner *r = runs->of; r < runs->of + FC_RUNS; r++)
        drop_run(r);
    *runs = (fc_runs){.problem = NULL};
}

/* Aiming */

const fc_verdict *fc_verdict_at(const fc_runs *runs, fc_group group, double time)
{
    const fc_run *steps = runs->of[FC_STEP_RUN].run;
    const fc_verdict *verdict = runs->ahead[group].fault != FC_NO_FAULT || !steps
                                    ? &runs->ahead[group]
                                    : &steps->verdicts[group];
    return fc_verdict_holds(verdict, &runs->problem->timeline, time) ? verdict : NULL;
}

static fc_status create_run(fc_runner *r, const fc_problem *problem, fc_error *error)
{
    const fc_status status =
        fc_comm_agree(problem->lattice->comm, r->scheme->create(problem, &r->run, error), error);
    if (status != FC_OK)
        drop_run(r);
    return status;
}

static fc_status aim(fc_runner *r, const fc_problem *problem, unsigned groups, double time,
                     fc_error *error)
{
    if (!r->active || (r->target == time && r->run->groups == groups))
        return FC_OK;
    if (!r->run)
        FC_TRY(create_run(r, problem, error));
    r->run->groups = groups;
    r->run->fraction = 0;
    r->target = time;
    return r->scheme->aim(r->run, time, error);
}

fc_status fc_runs_aim(fc_runs *runs, double time, fc_error *error)
{
    const fc_problem *problem = runs->problem;
    const int scheme = problem->settings.scheme;
    unsigned groups[FC_RUNS] = {0};
    for (int f = 0; f < problem->fields.count; f++) {
        const fc_group g = fc_group_of(&problem->fields.list[f]);
        const bool traced = scheme == FC_SCHEME_PATHLINES ||
                            (scheme == FC_SCHEME_AUTOMATIC && fc_verdict_at(runs, g, time));
        groups[traced ? FC_PATH_RUN : FC_STEP_RUN] |= 1U << g;
    }
    runs->of[FC_STEP_RUN].active = groups[FC_STEP_RUN] != 0;
    runs->of[FC_PATH_RUN].active = groups[FC_PATH_RUN] != 0 || fc_needs_paths(&problem->settings);
    FC_TRY(aim(&runs->of[FC_STEP_RUN], &runs->stepped, groups[FC_STEP_RUN], time, error));
    return aim(&runs->of[FC_PATH_RUN], problem, groups[FC_PATH_RUN], time, error);
}

/* Results */

const fc_runner *fc_runner_of(const fc_runs *runs, fc_group group)
{
    for (const fc_runner *r = runs->of; r < runs->of + FC_RUNS; r++)
        if (r->active && r->run->groups >> group & 1)
            return r;
    return NULL;
}

void fc_runs_read(const fc_runs *runs, fc_reading what, int index, double *points)
{
    const fc_runner *from =
        what >= FC_READ_EXIT_TIME ? &runs->of[FC_PATH_RUN] : fc_main_runner(runs);
    if (what == FC_READ_FIELD) {
        const fc_field_terms *terms = &runs->problem->fields.list[index];
        from = fc_runner_of(runs, fc_group_of(terms));
        if (from == &runs->of[FC_STEP_RUN])
            index = fc_find_field(runs->stepped.fields, terms->row) + terms->point;
    }
    from->scheme->read(from->run, what, index, points);
}
