/* Keeps the scene in step with the clock: the right mask, and the right two frames. */
#include "driver/solver.h"

static fc_status get_sample(fc_solver *solver, int frame, const fc_flow **sample, fc_error *error)
{
    if (solver->surveying)
        FC_TRY(fc_feed_find_moving_walls(&solver->feed, error));
    solver->surveying = false;
    return fc_feed_get(&solver->feed, frame, sample, error);
}

/* A wall that moves pushes fluid just as an inlet does, and only the whole series tells them apart.
 * Most inputs have no openings, and are spared reading it. */
static bool must_survey(fc_solver *solver, fc_coefficients *flow)
{
    solver->surveying = flow->has_openings && !fc_feed_knows_moving_walls(&solver->feed);
    if (solver->surveying)
        flow->frame = -1;
    return solver->surveying;
}

static fc_status move_state(fc_solver *solver, const fc_scene *to, fc_error *error)
{
    fc_state moved;
    FC_TRY(fc_state_init(&moved, &to->stepper, solver->roster.count, error));
    moved.clock = solver->state.clock;
    moved.clock.past.count = 0;
    fc_status status = FC_OK;
    for (int f = 0; status == FC_OK && f < solver->roster.count; f++) {
        memcpy(fc_state_range(&moved, f), fc_state_range(&solver->state, f),
               FC_FIELD_HEADER * sizeof(double));
        status = fc_domain_remap(&solver->scene->domain, fc_state_values(&solver->state, f),
                                 &to->domain, fc_state_values(&moved, f), error);
    }
    fc_state_clear(&solver->state);
    solver->state = moved;
    return status;
}

static fc_status change_scene(fc_solver *solver, const fc_flow *sample, fc_error *error)
{
    if (!solver->displaced) {
        fc_scene_destroy(solver->scene);
        solver->scene = NULL;
    }
    fc_scene *scene;
    FC_TRY(fc_scene_new(&solver->feed.lattice, &solver->options, solver->roster.count, sample,
                        &solver->transforms, &scene, error));
    fc_status status = FC_OK;
    if (solver->checkpoints.count > 0)
        status = fc_needles_init(&scene->needles, &scene->domain, &solver->options, &scene->arena,
                                 error);
    if (status == FC_OK && solver->displaced)
        status = move_state(solver, scene, error);
    fc_scene_destroy(solver->scene);
    solver->scene = scene;
    solver->displaced = false;
    return status;
}

fc_status fc_cast_now(fc_solver *solver, long long knot, fc_error *error)
{
    const int frame = fc_knot_frame(&solver->timeline, knot);
    fc_scene *scene = solver->scene;
    if (scene && scene->now->frame == frame)
        return FC_OK;
    if (scene && scene->next->frame == frame && scene->next_fits) {
        fc_scene_turn(scene);
        return FC_OK;
    }
    do {
        const fc_flow *sample;
        FC_TRY(get_sample(solver, frame, &sample, error));
        if (!solver->scene || !fc_domain_matches(&solver->scene->domain, sample))
            FC_TRY(change_scene(solver, sample, error));
        FC_TRY(fc_scene_load_now(solver->scene, sample, error));
    } while (must_survey(solver, solver->scene->now));
    return FC_OK;
}

fc_status fc_cast_next(fc_solver *solver, long long knot, fc_error *error)
{
    const int frame = fc_knot_frame(&solver->timeline, knot + 1);
    while (solver->scene->next->frame != frame) {
        const fc_flow *sample;
        FC_TRY(get_sample(solver, frame, &sample, error));
        FC_TRY(fc_scene_load_next(solver->scene, sample, error));
        /* A frame with another mask is needed again when the run reaches it. */
        if (!must_survey(solver, solver->scene->next) && solver->scene->next_fits)
            fc_feed_release(&solver->feed);
    }
    return FC_OK;
}
