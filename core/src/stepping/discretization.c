#include "stepping/discretization.h"

#include <math.h>

/* An upper estimate, in doubles per node: two flows, the stepper, tables, and three copies of each
 * field (current, looked ahead, first checkpoint). Only those that are swept have room for guests.
 */
static double estimate_bytes(const fc_lattice *lattice, const fc_options *options, int fields,
                             const fc_flow *sample)
{
    const double nodes = (double)fc_flow_count_fluid(sample, 0, lattice->count);
    const double guests =
        lattice->slab.owners > 1 ? (double)sample->fluid_count / fc_comm_size(lattice->comm) : 0;
    const double flows =
        (options->frame_count > 1 ? 2 : 1) *
        (2 * lattice->dims + 2 + (options->remove_divergence ? lattice->dims + 1 : 0));
    const double history = options->integrator == FC_INTEGRATOR_AB4 ? FC_PAST_STEPS : 0;
    const double doubles =
        flows + FC_SCRATCH_FIELDS + 1 + 1.5 * lattice->dims + fields * (3 + 2 * history);
    return 8 * (doubles * nodes + (FC_SCRATCH_FIELDS + 3 + 3 * fields) * guests) +
           4 * (double)lattice->count;
}

static fc_status build(fc_scene *scene, const fc_lattice *lattice, const fc_options *options,
                       int fields, const fc_flow *sample, fc_transforms *transforms,
                       fc_error *error)
{
    const bool series = options->frame_count > 1;
    fc_sweeper *sweeper = &scene->sweeper;
    scene->has = sample->has;
    scene->now = &scene->flows[0];
    scene->next = &scene->flows[series];
    FC_TRY(fc_domain_init(&scene->domain, lattice, sample, options->boundary, error));
    FC_TRY(fc_sweeper_init(sweeper, &scene->domain, transforms, options->threads, error));
    FC_TRY(fc_stepper_init(&scene->stepper, sweeper, options, error));
    for (int f = 0; f <= series; f++)
        FC_TRY(fc_coefficients_init(&scene->flows[f], sweeper, options, sample->has, error));

    fc_arena *arena = &scene->arena;
    const size_t count = scene->domain.count;
    fc_holds_init(&scene->holds, &scene->domain, arena);
    scene->gates = FC_ALLOC(arena, count, int32_t);
    scene->ahead = FC_ALLOC(arena, scene->domain.room * (size_t)fields, double);
    if (options->source) {
        scene->source_points = FC_ALLOC(arena, lattice->count, double);
        scene->mean_source = FC_ALLOC(arena, count, double);
        for (int when = 0; when < 3; when++) {
            scene->source[when] = FC_ALLOC(arena, count, double);
            scene->source_time[when] = NAN;
        }
    }
    return fc_arena_check(arena, error);
}

fc_status fc_scene_new(const fc_lattice *lattice, const fc_options *options, int fields,
                       const fc_flow *sample, fc_transforms *transforms, fc_scene **scene,
                       fc_error *error)
{
    FC_TRY(fc_comm_need_memory(lattice->comm, estimate_bytes(lattice, options, fields, sample),
                               error));
    fc_arena arena = {0};
    *scene = FC_ALLOC(&arena, 1, fc_scene);
    FC_TRY(fc_arena_check(&arena, error));
    (*scene)->arena = arena;
    const fc_status status = build(*scene, lattice, options, fields, sample, transforms, error);
    if (status != FC_OK) {
        fc_scene_destroy(*scene);
        *scene = NULL;
    }
    return status;
}

void fc_scene_destroy(fc_scene *scene)
{
    if (!scene)
        return;
    fc_coefficients_clear(&scene->flows[0]);
    fc_coefficients_clear(&scene->flows[1]);
    fc_stepper_clear(&scene->stepper);
    fc_sweeper_clear(&scene->sweeper);
    fc_domain_clear(&scene->domain);
    fc_arena_free(&scene->arena);
}

static void list_gates(fc_scene *scene, const fc_coefficients *next)
{
    const fc_coefficients *now = scene->now;
    scene->gate_count = 0;
    for (size_t node = 0; node < scene->domain.count; node++)
        if (now->entry[node] > 0 || next->entry[node] > 0 || now->tags[node] & FC_TAG_INLET)
            scene->gates[scene->gate_count++] = (int32_t)node;
}

static fc_status load(fc_scene *scene, fc_coefficients *flow, const fc_flow *sample,
                      const fc_coefficients *earlier, fc_error *error)
{
    const fc_contents a = scene->has, b = sample->has;
    if (a.diffusivity != b.diffusivity || a.region_mask != b.region_mask ||
        a.inflow_mask != b.inflow_mask)
        return FC_FAIL(
            error, FC_ERROR_DATA,
            "Frame %d differs from the others in having a Diffusivity Array, Region Mask "
            "or Inflow Mask. Give every frame the same arrays.",
            sample->frame);
    FC_TRY(fc_coefficients_load(flow, &scene->sweeper, scene->stepper.options, sample, earlier,
                                scene->stepper.scratch, error));
    list_gates(scene, flow);
    return FC_OK;
}

fc_status fc_scene_load_now(fc_scene *scene, const fc_flow *sample, fc_error *error)
{
    scene->next->frame = -1;
    return load(scene, scene->now, sample, NULL, error);
}

fc_status fc_scene_load_next(fc_scene *scene, const fc_flow *sample, fc_error *error)
{
    scene->next_fits = fc_domain_matches(&scene->domain, sample);
    return load(scene, scene->next, sample, scene->next_fits ? NULL : scene->now, error);
}

void fc_scene_turn(fc_scene *scene)
{
    fc_coefficients *spare = scene->now;
    scene->now = scene->next;
    scene->next = spare;
    spare->frame = -1;
    list_gates(scene, scene->now);
}
