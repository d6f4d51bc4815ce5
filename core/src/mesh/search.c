/* Finding a position's cell. An exact search, such as VTK's, misses a position that is outside a
 * cell's bounds even by rounding. It is given its tolerance here. */
#include "mesh/cells.h"

/* The corners and sides of a cube. */
static const double trials[][3] = {{-1, -1, -1}, {1, -1, -1}, {-1, 1, -1}, {1, 1, -1}, {-1, -1, 1},
                                   {1, -1, 1},   {-1, 1, 1},  {1, 1, 1},   {-1, 0, 0}, {1, 0, 0},
                                   {0, -1, 0},   {0, 1, 0},   {0, 0, -1},  {0, 0, 1}};

static void clamp(const fc_bounds *bounds, const double x[3], double inside[3])
{
    for (int a = 0; a < 3; a++)
        inside[a] = fc_clamp(x[a], bounds->low[a], bounds->high[a]);
}

fc_status fc_prepare_search(fc_open_mesh *mesh, fc_error *error)
{
    const fc_dataset *d = mesh->dataset;
    if (mesh->count == 0 || !d->mesh.prepare)
        return FC_OK;
    fc_bounds *b = &mesh->searched;
    *b = (fc_bounds)FC_NO_BOUNDS;
    for (size_t cell = 0; cell < mesh->count; cell++)
        for (int k = 0; k < fc_corner_count(mesh, cell); k++)
            fc_widen(b, fc_corner_of(mesh, cell, k));
    double size[3];
    fc_subtract(b->high, b->low, size);
    const double longest = fc_max(size[0], fc_max(size[1], size[2]));
    /* A plane is made exactly flat, and points that no cell uses must not stretch the search. */
    for (int a = 0; a < 3; a++)
        if (fc_is_extra_axis(size, a, mesh->cells.dimension) &&
            size[a] <= fc_flatness(longest, fabs(b->low[a])))
            b->high[a] = b->low[a];
    double *points = FC_ALLOC(&mesh->arena, 3 * mesh->point_count, double);
    FC_TRY(fc_arena_check(&mesh->arena, error));
    for (size_t i = 0; i < 3 * mesh->point_count; i += 3)
        clamp(b, mesh->cells.points + i, points + i);
    return fc_mesh_status(mesh, d->mesh.prepare(d->owner, points, mesh->roles), error);
}

static int locate_near(const fc_open_mesh *mesh, const double position[3], double tolerance,
                       fc_location *location)
{
    const fc_dataset *d = mesh->dataset;
    const fc_bounds *b = &mesh->searched;
    double x[3];
    clamp(b, position, x);
    for (int a = 0; a < 3; a++)
        if (b->low[a] < b->high[a] && fabs(x[a] - position[a]) > tolerance)
            return 0;
    int failed = d->mesh.locate(d->owner, x, 0, location);
    for (size_t t = 0; t < FC_COUNT(trials) && tolerance > 0 && !failed && !location->count; t++) {
        double trial[3] = {x[0], x[1], x[2]};
        fc_add_scaled(trial, tolerance, trials[t]);
        clamp(b, trial, trial);
        failed = d->mesh.locate(d->owner, trial, 0, location) ||
                 (location->count && d->mesh.project(d->owner, x, trial, location));
    }
    return failed;
}

fc_status fc_locate_in_mesh(const fc_open_mesh *mesh, const double position[3], double tolerance,
                            fc_location *location, fc_error *error)
{
    const fc_dataset *d = mesh->dataset;
    *location = (fc_location){0};
    if (mesh->count == 0)
        return FC_OK;
    return fc_mesh_status(mesh,
                          d->mesh.prepare ? locate_near(mesh, position, tolerance, location)
                                          : d->mesh.locate(d->owner, position, tolerance, location),
                          error);
}
