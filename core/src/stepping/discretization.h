/* Everything that is built for one mask. A mask that moves gets a new scene at each change. */
#ifndef FC_STEPPING_DISCRETIZATION_H
#define FC_STEPPING_DISCRETIZATION_H

#include "problem/injectors.h"
#include "transport/step.h"

typedef struct fc_scene {
    fc_arena arena;
    fc_contents has;
    fc_domain domain;
    fc_sweeper sweeper;
    fc_stepper stepper;
    fc_holds holds;
    fc_needles needles; /* set once the points are known */

    fc_coefficients flows[2];
    fc_coefficients *now, *next; /* one and the same in a steady flow */
    bool next_fits;              /* the next frame has this mask too */

    /* The nodes that may be inflow or inlet between `now` and `next`. */
    int32_t *gates;
    size_t gate_count;

    double *ahead; /* every field's values, `room` apart, looked ahead from the last whole step */

    /* For the source function: its values by point, and by node at three times and on average. */
    double *source_points, *source[3], *mean_source, source_time[3];
} fc_scene;

/* On success the caller owns *scene, which borrows the lattice, the options and the transforms. */
fc_status fc_scene_new(const fc_lattice *lattice, const fc_options *options, int fields,
                       const fc_flow *sample, fc_transforms *transforms, fc_scene **scene,
                       fc_error *error);
void fc_scene_destroy(fc_scene *scene);

/* The sample must have the scene's mask. In a series this forgets the next frame. */
fc_status fc_scene_load_now(fc_scene *scene, const fc_flow *sample, fc_error *error);
fc_status fc_scene_load_next(fc_scene *scene, const fc_flow *sample, fc_error *error);
/* Makes the next frame, which must fit, the current one. */
void fc_scene_turn(fc_scene *scene);

static inline double fc_scene_entry(const fc_scene *scene, int32_t node, double theta)
{
    const double now = scene->now->entry[node];
    return theta > 0 ? now + theta * (scene->next->entry[node] - now) : now;
}

#endif
