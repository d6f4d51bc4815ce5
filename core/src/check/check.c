#include "check/check.h"

#include "util/numeric.h"

/* The relative errors in a region at which Automatic passes to particles, and at which there is a
 * warning. The first leaves room for what the error grows to before it is seen. */
static const double automatic_tolerance = 0.01, warning_tolerance = 0.1;

/* For the mean difference from the probes, and for that in the worst of many regions. A smaller one
 * may be the probes' own, as they are few, and see walls and divergence in their own way. */
static const double most_difference = 0.1, most_regional_difference = 0.25;

/* The steps from one check to the next, as a share of those so far and at least. Errors in the age
 * grow with the run. Dye may reach an eddy at any time, but a look at the eddies costs less. */
static const double age_share = 0.25, fewest_age_steps = 32;
static const double eddy_share = 0.0625, fewest_eddy_steps = 8, most_eddy_steps = 64;

static bool is_automatic(const fc_problem *problem)
{
    return problem->settings.scheme == FC_SCHEME_AUTOMATIC;
}

static double tolerance_of(const fc_problem *problem)
{
    return is_automatic(problem) ? automatic_tolerance : warning_tolerance;
}

/* Paths know nothing of a source or boundary function. */
int fc_checked_field_of(const fc_problem *problem, fc_group group)
{
    const fc_settings *s = &problem->settings;
    for (int f = 0; (s->check_result || is_automatic(problem)) && f < problem->fields.count; f++)
        if (fc_group_of(&problem->fields.list[f]) == group)
            return problem->fields.list[f].general && (s->source || s->boundary) ? -1 : f;
    return -1;
}

fc_status fc_check_load(fc_check *check, const fc_problem *problem, const fc_prepared *prepared,
                        int kept, fc_error *error)
{
    const int age = fc_checked_field_of(problem, FC_NODE_FIELDS);
    fc_check_frame *added;
    if (age < 0 && fc_checked_field_of(problem, FC_CELL_FIELDS) < 0)
        return FC_OK;
    FC_TRY(fc_check_frames_load(&check->frames, problem, prepared, kept, &added, error));
    /* An array of diffusivities may be all zeros at first. */
    if (!check->layers.points && (prepared->flow->diffusivity || problem->settings.diffusivity > 0))
        FC_TRY(fc_layers_init(&check->layers, &check->frames.grid, &check->arena, error));
    if (!added || age < 0 || !problem->fields.list[age].checked)
        return FC_OK;
    FC_TRY(fc_probes_load(&check->probes, &check->frames, prepared, added, error));
    if (!check->comparison.probes)
        FC_TRY(fc_comparison_init(&check->comparison, &check->probes, &check->arena, error));
    return FC_OK;
}

void fc_check_clear(fc_check *check)
{
    fc_markers_clear(&check->markers);
    fc_probes_clear(&check->probes);
    fc_check_frames_clear(&check->frames);
    fc_arena_free(&check->arena);
    *check = (fc_check){.begun = false};
}

/* Verdicts */

static bool diffuses(const fc_moment *now)
{
    return fc_check_frame_at(now->frames, now->interval, 0)->frame->most_diffusivity > 0;
}

static bool has_age(const fc_moment *now)
{
    return now->fields[FC_NODE_FIELDS].terms && now->fields[FC_NODE_FIELDS].terms->checked;
}

static fc_verdict verdict_of(const fc_difference *d, double time)
{
    const double *x = d->certain > most_difference ? d->place : d->worst_place;
    fc_verdict verdict = {FC_NO_FAULT, time, {x[0], x[1], x[2]}, d->worst};
    if (d->certain > most_difference) {
        verdict.fault = FC_MEAN_DIFFERS;
        verdict.error = copysign(d->certain, d->there);
    } else if (fabs(d->worst) > most_regional_difference) {
        verdict.fault = FC_REGION_DIFFERS;
    }
    return verdict;
}

/* Walks show only large errors, so with diffusion the field's own layers are judged too. */
static fc_status judge_age(const fc_check *check, const fc_moment *now, fc_path *probes,
                           fc_verdict *verdict, fc_error *error)
{
    const fc_problem *problem = now->frames->problem;
    const fc_checked_field *age = &now->fields[FC_NODE_FIELDS];
    fc_difference difference;
    FC_TRY(fc_probes_advance(&check->probes, probes, now->interval, now->time, FC_TOWARDS_TIME,
                             error));
    FC_TRY(fc_compare_with_probes(&check->comparison, probes, age, now->interval, now->time,
                                  &difference, error));
    *verdict = verdict_of(&difference, now->time);
    if (verdict->fault != FC_NO_FAULT || !diffuses(now))
        return FC_OK;
    const fc_tracing t = fc_tracing_at(now);
    verdict->error = NAN;
    fc_judge_layers(&check->layers, &t, age, age->terms->growth * problem->settings.time_scale,
                    tolerance_of(problem), verdict);
    return FC_OK;
}

/* Leaves the fields that markers can judge. With diffusion, the age has its layers judged. */
static bool keep_marked_fields(fc_moment *now)
{
    if (has_age(now) && diffuses(now))
        now->fields[FC_NODE_FIELDS].terms = NULL;
    return now->fields[FC_NODE_FIELDS].terms || now->fields[FC_CELL_FIELDS].terms;
}

static fc_status follow_markers(fc_check *check, fc_moment now, double steps, bool at_frame,
                                fc_verdict found[FC_GROUPS], fc_error *error)
{
    const fc_problem *problem = now.frames->problem;
    fc_markers *markers = &check->markers;
    const bool due = steps >= check->next_for_eddies;
    if (due)
        check->next_for_eddies =
            steps + fc_clamp(eddy_share * steps, fewest_eddy_steps, most_eddy_steps);
    if (!keep_marked_fields(&now)) {
        fc_markers_clear(markers);
        return FC_OK;
    }
    if (due || at_frame)
        FC_TRY(fc_markers_advance(markers, &now, error));
    if (due)
        FC_TRY(fc_judge_eddies(markers, &check->layers, &now, tolerance_of(problem), found, error));
    if (due && now.time - problem->timeline.start >= markers->renewal)
        FC_TRY(fc_markers_set(markers, &now, error));
    return at_frame ? fc_markers_remask(markers, &now, error) : FC_OK;
}

static fc_status judge(fc_check *check, const fc_moment *now, double steps, bool at_frame,
                       fc_path *probes, fc_error *error)
{
    fc_verdict found[FC_GROUPS] = {{FC_NO_FAULT}};
    FC_TRY(follow_markers(check, *now, steps, at_frame, found, error));
    if (steps >= check->next_for_age) {
        check->next_for_age = steps + fc_max(age_share * steps, fewest_age_steps);
        if (steps > 0 && has_age(now) && found[FC_NODE_FIELDS].fault == FC_NO_FAULT)
            FC_TRY(judge_age(check, now, probes, &found[FC_NODE_FIELDS], error));
    }
    for (fc_group g = 0; g < FC_GROUPS; g++)
        if (found[g].fault != FC_NO_FAULT) {
            check->verdicts[g] = found[g];
            check->verdicts[g].time = now->time;
        }
    return FC_OK;
}

fc_status fc_check_step(fc_check *check, const fc_moment *given, double steps, bool at_frame,
                        fc_path *probes, fc_error *error)
{
    const bool due = steps >= fc_min(check->next_for_age, check->next_for_eddies) ||
                     (at_frame && check->markers.count > 0);
    if (!check->frames.problem || (check->begun && steps <= check->steps) || !due)
        return FC_OK;
    fc_comm *comm = check->frames.problem->lattice->comm;
    fc_moment now = *given;
    for (fc_group g = 0; g < FC_GROUPS; g++)
        if (check->verdicts[g].fault != FC_NO_FAULT)
            now.fields[g].terms = NULL;
    FC_TRY(fc_comm_agree(comm, FC_OK, error));
    check->spoilt = true;
    FC_TRY(fc_comm_agree(comm, judge(check, &now, steps, at_frame, probes, error), error));
    check->spoilt = false;
    check->begun = true;
    check->steps = steps;
    return FC_OK;
}

/* Warnings */

static const char *cure(const fc_moment *now)
{
    return diffuses(now) ? "The grid is too coarse for this Diffusivity: set Scheme to Automatic, "
                           "or raise Refinement."
                         : "The grid mixes old and new fluid there: set Scheme to Automatic.";
}

static void warn_of(const fc_moment *now, fc_group group, const fc_verdict *v)
{
    const fc_problem *problem = now->frames->problem;
    const fc_warning_kind kind = group == FC_CELL_FIELDS ? FC_WARNING_DYE_CHECK : FC_WARNING_CHECK;
    const char *name = fc_group_name(&problem->settings, group);
    const char capital = (char)(*name - 'a' + 'A');
    const bool on_average = v->fault == FC_MEAN_DIFFERS;
    char fault[FC_FAULT_SIZE];
    fc_describe_fault(v, fault);
    if (isnan(v->error))
        fc_warn(problem->warnings, kind, "%c%s is off from time %g on, when %s. %s", capital,
                name + 1, v->time, fault, cure(now));
    else
        fc_warn(problem->warnings, kind,
                "%c%s is about %.0f%% off at time %g%s, by comparison with %s. It is most wrong "
                "near (%.4g, %.4g, %.4g), where it is too %s. %s",
                capital, name + 1, 100 * fabs(v->error), v->time,
                on_average                  ? ""
                : v->fault == FC_EDDY_LEAKS ? " in an eddy"
                                            : " in one region",
                diffuses(now) ? "random walks" : "probe particles", v->place[0], v->place[1],
                v->place[2], v->error < 0 ? "low" : "high", cure(now));
}

fc_status fc_check_result(const fc_check *check, const fc_moment *now, const fc_path *probes,
                          double *difference, fc_error *error)
{
    const fc_problem *problem = check->frames.problem;
    *difference = 0;
    if (!problem || !problem->settings.check_result)
        return FC_OK;
    if (has_age(now)) {
        fc_difference d;
        FC_TRY(fc_compare_with_probes(&check->comparison, probes, &now->fields[FC_NODE_FIELDS],
                                      now->interval, now->time, &d, error));
        /* Once the field is known to be off, a noisy figure says more than a 0. */
        const bool off =
            fc_verdict_holds(&check->verdicts[FC_NODE_FIELDS], &problem->timeline, now->time);
        *difference = off ? d.mean : d.certain;
        const fc_verdict shown = verdict_of(&d, now->time);
        if (shown.fault != FC_NO_FAULT && !is_automatic(problem))
            warn_of(now, FC_NODE_FIELDS, &shown);
    }
    for (fc_group g = 0; !is_automatic(problem) && g < FC_GROUPS; g++)
        if (fc_verdict_holds(&check->verdicts[g], &problem->timeline, now->time))
            warn_of(now, g, &check->verdicts[g]);
    return FC_OK;
}
