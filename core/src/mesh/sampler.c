#include "mesh/sampler.h"

#include "mesh/checks.h"

/* The first two, the last and the middle frame show whether the mesh moves. The middle one comes
 * last, so that its flow, which is unlikely to be at rest, shows the baffles. */
enum { GLANCED = 4 };

static int frames_to_measure(const fc_sampler *s, int frames)
{
    return s->notes.moves || frames < GLANCED ? frames : GLANCED;
}

int fc_sampler_wanted(const fc_sampler *s, int frames)
{
    const int first[GLANCED] = {0, 1, frames - 1, frames / 2}, next = s->measured - 2;
    return s->measured < GLANCED ? first[s->measured] : next + (next >= frames / 2);
}

static fc_status measure(fc_sampler *s, fc_open_mesh *mesh, bool changed,
                         const fc_mesh_frame *frame, fc_error *error)
{
    if (s->measured == 0 || changed) {
        FC_TRY(fc_open_cells(mesh, error));
        if (s->measured == 0)
            FC_TRY(fc_measure_mesh(mesh, &s->shape, error));
        else
            fc_cover_mesh(mesh, &s->shape);
        s->notes.moves = s->measured > 0;
    }
    if (++s->measured < frames_to_measure(s, frame->frames))
        return FC_OK;
    FC_TRY(fc_comm_agree(mesh->comm, FC_OK, error));
    s->notes.one_cell_thick = s->shape.one_cell_thick;
    s->notes.wedge = s->shape.wedge;
    FC_TRY(fc_choose_grid(&s->shape, frame->settings->resolution, &s->grid, &s->notes.own_lattice,
                          error));
    s->has_grid = true;
    return FC_OK;
}

static fc_status find_fluid(fc_sampler *s, fc_open_mesh *mesh, const fc_array views[3],
                            fc_error *error)
{
    fc_arena_free(&s->arena);
    FC_TRY(fc_gather_found(&s->routes, &s->arena, &s->fluid, error));
    double *velocity = FC_ALLOC(&mesh->arena, 3 * mesh->point_count, double), top_speed = 0;
    FC_TRY(fc_arena_check(&mesh->arena, error));
    for (size_t c = 0; c < 3; c++)
        if (views[c].data)
            fc_load_at_points(&s->weights.shares, &views[c], 3, velocity + c);
    for (size_t point = 0; point < mesh->point_count; point++)
        top_speed = fc_max(fc_norm(velocity + 3 * point), top_speed);
    top_speed = fc_comm_max(mesh->comm, top_speed);
    const fc_mesh_check check = {mesh,      &s->grid, &s->weights, velocity,
                                 top_speed, s->fluid, &s->notes};
    FC_TRY(fc_check_overlap(&check, error));
    FC_TRY(fc_close_thin_walls(&check, error));
    fc_compare_with_grid(mesh, &s->shape, &s->grid, &s->notes);
    return fc_check_passages(&check, error);
}

static fc_status find_weights(fc_sampler *s, fc_open_mesh *mesh, const fc_array velocity[3],
                              fc_error *error)
{
    const bool same_mesh = s->has_weights && s->repartitioned && !s->notes.moves;
    s->has_weights = false;
    fc_weights_clear(&s->weights);
    FC_TRY(fc_open_cells(mesh, error));
    FC_TRY(fc_find_weights(&s->weights, mesh, &s->grid, error));
    FC_TRY(fc_find_routes(&s->routes, mesh, &s->weights, &s->grid, error));
    FC_TRY(same_mesh ? FC_OK : find_fluid(s, mesh, velocity, error));
    FC_TRY(fc_comm_agree(mesh->comm, FC_OK, error));
    s->has_weights = true;
    return FC_OK;
}

static fc_status check_arrays(const fc_dataset *dataset, fc_error *error)
{
    const size_t counts[] = {dataset->mesh.point_count, dataset->mesh.cell_count, 0};
    for (const fc_named_array *array = dataset->arrays; array; array = array->next)
        if (array->values && array->info.length < counts[array->info.place])
            return FC_FAIL(error, FC_ERROR_DATA,
                           "The array \"%s\" has too few values for the mesh. Check that the input "
                           "was read completely.",
                           array->info.name);
    return fc_arena_check(&dataset->arena, error);
}

static fc_status look_at(fc_sampler *s, const fc_mesh_frame *frame, fc_error *error)
{
    fc_dataset *dataset = frame->dataset;
    FC_TRY(fc_comm_agree(frame->comm, check_arrays(dataset, error), error));
    const fc_mesh *given = &dataset->mesh;
    const uint64_t signature =
        given->size ? given->signature(dataset->owner) + 31 * given->point_count + given->cell_count
                    : 0;
    const bool changed = fc_comm_any(frame->comm, signature != s->signature);
    FC_CLEARED_BY(fc_close_cells) fc_open_mesh mesh = {.dataset = dataset, .comm = frame->comm};
    if (!s->has_grid)
        FC_TRY(measure(s, &mesh, changed, frame, error));
    if (s->has_grid && (changed || !s->has_weights))
        FC_TRY(find_weights(s, &mesh, frame->velocity, error));
    s->signature = signature;
    s->repartitioned = false;
    return FC_OK;
}

fc_status fc_sampler_take(fc_sampler *s, const fc_mesh_frame *frame, fc_error *error)
{
    FC_TRY(fc_comm_agree(frame->comm, look_at(s, frame, error), error));
    return s->has_grid ? fc_comm_agree(frame->comm, fc_sample_arrays(s, frame, error), error)
                       : FC_OK;
}

void fc_sampler_clear(fc_sampler *s)
{
    fc_weights_clear(&s->weights);
    fc_arena_free(&s->arena);
    *s = (fc_sampler){.measured = 0};
}

void fc_warn_of_sampling(const fc_dataset *dataset, const fc_settings *settings, int frame,
                         fc_warnings *warnings)
{
    /* Fewer nodes are the tip of a sharp edge. */
    static const double fewest_of_a_wall[] = {0, 1, 3, 9};
    const fc_mesh_notes *n = &dataset->notes;
    const int *nodes = dataset->whole.nodes;
    const int dims = (nodes[0] > 1) + (nodes[1] > 1) + (nodes[2] > 1);
    if (n->overlaps)
        fc_warn(warnings, FC_WARNING_OVERLAP,
                "Cells of the mesh overlap and have different velocities, as at (%g, %g, %g), so "
                "the grid holds a mixture of them. If its blocks are different times or runs, "
                "extract one. In an overset mesh, remove the cells that are cut out.",
                n->overlap[0], n->overlap[1], n->overlap[2]);
    if (n->closed_off)
        fc_warn(
            warnings, FC_WARNING_CLOSED_OFF,
            "The grid of %d x %d x %d nodes closes off a vessel or gap of the mesh, near (%g, "
            "%g, %g): it is narrower than the spacing, so no dye passes and the age beyond it is "
            "wrong. Set a higher Resolution.",
            nodes[0], nodes[1], nodes[2], n->passage[0], n->passage[1], n->passage[2]);
    if (n->thickened >= fewest_of_a_wall[dims])
        fc_warn(warnings, FC_WARNING_THIN_WALL,
                "The grid would open a baffle or thin wall of the mesh, as at (%g, %g, %g): it is "
                "thinner than the spacing. The %.0f nearest nodes are made solid, which makes it "
                "one cell thick. Set a higher Resolution to keep it thinner.",
                n->thin_wall[0], n->thin_wall[1], n->thin_wall[2], n->thickened);
    if (n->beyond_grid)
        fc_warn(warnings, FC_WARNING_BEYOND_GRID,
                "In frame %d the mesh has moved out of the grid, and the part outside is left out. "
                "The grid holds the first two, the middle and the last frame, in which the mesh is "
                "the same. " FC_RESAMPLE " that holds every frame.",
                frame);
    if (n->wedge && !settings->axisymmetric)
        fc_warn(warnings, FC_WARNING_WEDGE,
                "The mesh is one cell thick, and that thickness varies as in a wedge. If the flow "
                "is symmetric about the grid's first axis, turn on Axisymmetric, or diffusion and "
                "volumes are those of a plane.");
}
