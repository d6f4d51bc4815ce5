#include "frame/mesh.h"

#include <stdint.h>

#include "base/fail.h"
#include "base/numeric.h"
#include "frame/slab.h"

static fc_status set_geometry(fc_mesh *mesh, const fc_grid *grid, fc_error *error)
{
    const bool given =
        fc_norm(grid->axes[0]) + fc_norm(grid->axes[1]) + fc_norm(grid->axes[2]) != 0;
    for (int a = 0; a < 3; a++) {
        const double length = given ? fc_norm(grid->axes[a]) : 1;
        const double spacing = mesh->whole[a] > 1 ? grid->spacing[a] : 1;
        mesh->origin[a] = grid->origin[a];
        mesh->h[a] = fabs(spacing) * length;
        mesh->reversed[a] = spacing < 0;
        if (!isnormal(mesh->h[a] * mesh->h[a]) || !isfinite(grid->origin[a]))
            return FC_FAIL(error, FC_ERROR_DATA,
                           "The grid has spacing %g and origin %g on axis %c. Give it a finite "
                           "origin and a spacing other than zero.",
                           spacing * length, grid->origin[a], "xyz"[a]);
        for (int c = 0; c < 3; c++)
            mesh->direction[a][c] =
                (given ? grid->axes[a][c] / length : a == c) * copysign(1, spacing);
    }
    for (int a = 0; a < 3; a++)
        if (fabs(fc_dot(mesh->direction[a], mesh->direction[(a + 1) % 3])) > 1e-3)
            return FC_FAIL(
                error, FC_ERROR_DATA,
                "The grid's axes are not at right angles. Apply Resample To Image first.");
    return FC_OK;
}

static fc_status set_faces(fc_mesh *mesh, const fc_boundary *boundaries, fc_error *error)
{
    for (int d = 0; boundaries && d < mesh->dims; d++) {
        const int a = mesh->axis[d];
        for (int side = 0; side < 2; side++) {
            if ((unsigned)boundaries[2 * a + side] > FC_BOUNDARY_PERIODIC)
                return FC_FAIL(error, FC_ERROR_ARGUMENT,
                               "Boundaries has the unknown value %d. Choose Automatic, Wall, "
                               "Inflow, Outflow or Periodic.",
                               (int)boundaries[2 * a + side]);
            mesh->face[a][side ^ mesh->reversed[a]] = boundaries[2 * a + side];
        }
        if (fc_mesh_periodic(mesh, a) != (mesh->face[a][1] == FC_BOUNDARY_PERIODIC))
            return FC_FAIL(error, FC_ERROR_ARGUMENT,
                           "Boundaries is Periodic on only one face of the %c axis. Make both "
                           "faces Periodic, or neither.",
                           "xyz"[a]);
    }
    return FC_OK;
}

/* A node within a quarter of a cell of the axis of symmetry is on it. A first node farther out, but
 * with no room for another, has the axis on its outer face, where nothing crosses. */
static void place_axis(fc_mesh *mesh)
{
    const int last = mesh->whole[mesh->radial] - 1;
    const int side = fabs(mesh->radius + last) < fabs(mesh->radius);
    const double distance = fabs(mesh->radius + side * last);
    mesh->axis_side = distance < 0.25 ? side : -1;
    if (distance < 0.25) {
        mesh->radius = -side * last;
        mesh->face[mesh->radial][side] = FC_BOUNDARY_AUTOMATIC;
    } else if (distance < 0.75) {
        mesh->face[mesh->radial][side] = FC_BOUNDARY_WALL;
    }
}

static fc_status set_radius(fc_mesh *mesh, fc_error *error)
{
    if (mesh->dims != 2)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Axisymmetric needs a 2D grid, and this one is %dD. Turn it off, or extract "
                       "a plane through the axis.",
                       mesh->dims);
    const int a = mesh->radial = mesh->axis[1];
    if (fc_mesh_periodic(mesh, a))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Axisymmetric cannot be combined with Periodic Boundaries on the radial "
                       "axis. Change one of them.");
    mesh->radius = fc_dot(mesh->origin, mesh->direction[a]) / mesh->h[a];
    if (mesh->radius <= -0.25 && mesh->radius + mesh->whole[a] - 1 >= 0.25)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "Axisymmetric takes %c as the radius, and the grid lies on both sides of "
                       "%c = 0. Keep one side with Extract Subset.",
                       "xyz"[a], "xyz"[a]);
    place_axis(mesh);
    return FC_OK;
}

fc_status fc_mesh_init(fc_mesh *mesh, const fc_grid *grid, const fc_boundary *boundaries,
                       bool axisymmetric, fc_party *party, int halo, fc_error *error)
{
    *mesh = (fc_mesh){.party = party, .radial = -1, .axis_side = -1};
    const double nodes[3] = {grid->nodes[0], grid->nodes[1], grid->nodes[2]};
    if (nodes[0] < 1 || nodes[1] < 1 || nodes[2] < 1 || nodes[0] * nodes[1] * nodes[2] < 2)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The grid has %d x %d x %d nodes. Give an input with at least two.",
                       grid->nodes[0], grid->nodes[1], grid->nodes[2]);
    for (int a = 0; a < 3; a++) {
        mesh->whole[a] = grid->nodes[a];
        if (grid->nodes[a] > 1)
            mesh->axis[mesh->dims++] = a;
    }
    const int last = mesh->axis[mesh->dims - 1];
    mesh->slab = (fc_slab){.axis = last, .halo = halo, .planes = mesh->whole[last], .factor = 1};
    FC_TRY(set_geometry(mesh, grid, error));
    FC_TRY(set_faces(mesh, boundaries, error));
    FC_TRY(fc_slab_cut(mesh, error));
    return axisymmetric ? set_radius(mesh, error) : FC_OK;
}

fc_status fc_mesh_refine(const fc_mesh *coarse, int factor, fc_mesh *fine, fc_error *error)
{
    *fine = *coarse;
    for (int d = 0; d < coarse->dims; d++) {
        const int a = coarse->axis[d];
        const double nodes =
            (coarse->whole[a] - 1.0) * factor + (fc_mesh_periodic(coarse, a) ? factor : 1);
        /* So long an axis fails the limit on the box's size. */
        fine->whole[a] = (int)fc_min(nodes, INT32_MAX / 2);
        fine->h[a] /= factor;
    }
    fine->radius *= factor;
    fine->slab.factor = factor;
    return fc_slab_cut(fine, error);
}

void fc_mesh_to_grid(const fc_mesh *mesh, fc_grid *grid)
{
    for (int a = 0; a < 3; a++) {
        const double sign = mesh->reversed[a] ? -1 : 1;
        grid->nodes[a] = mesh->whole[a];
        grid->origin[a] = mesh->origin[a];
        grid->spacing[a] = sign * mesh->h[a];
        for (int c = 0; c < 3; c++)
            grid->axes[a][c] = sign * mesh->direction[a][c];
    }
}

void fc_mesh_position(const fc_mesh *mesh, size_t site, double position[3])
{
    int at[3];
    fc_mesh_whole_indices(mesh, site, at);
    fc_mesh_place(mesh, at, position);
}

void fc_mesh_place(const fc_mesh *mesh, const int at[3], double position[3])
{
    for (int c = 0; c < 3; c++) {
        position[c] = mesh->origin[c];
        for (int a = 0; a < 3; a++)
            position[c] += at[a] * mesh->h[a] * mesh->direction[a][c];
    }
}

void fc_mesh_locate(const fc_mesh *mesh, const double position[3], double index[3])
{
    double offset[3];
    for (int c = 0; c < 3; c++)
        offset[c] = position[c] - mesh->origin[c];
    for (int a = 0; a < 3; a++)
        index[a] = mesh->n[a] > 1 ? fc_dot(offset, mesh->direction[a]) / mesh->h[a] : 0;
}

int fc_mesh_neighbours(const fc_mesh *mesh, size_t site, size_t sites[6])
{
    int at[3], count = 0;
    fc_mesh_indices(mesh, site, at);
    for (int d = 0; d < mesh->dims; d++)
        for (int by = -1; by <= 1; by += 2) {
            const ptrdiff_t other = fc_mesh_shift(mesh, site, at, mesh->axis[d], by);
            if (other >= 0)
                sites[count++] = (size_t)other;
        }
    return count;
}

int fc_mesh_around(const fc_mesh *mesh, size_t site, int reach, fc_nearby around[FC_MOST_AROUND])
{
    int at[3], r[3], count = 0;
    fc_mesh_indices(mesh, site, at);
    for (int a = 0; a < 3; a++)
        r[a] = mesh->n[a] > 1 ? reach : 0;
    for (int dk = -r[2]; dk <= r[2]; dk++)
        for (int dj = -r[1]; dj <= r[1]; dj++) {
            const int k = fc_mesh_wrap(mesh, 2, at[2] + dk), j = fc_mesh_wrap(mesh, 1, at[1] + dj);
            for (int di = -r[0]; j >= 0 && k >= 0 && di <= r[0]; di++) {
                const int i = fc_mesh_wrap(mesh, 0, at[0] + di);
                if (i >= 0 && (di || dj || dk))
                    around[count++] = (fc_nearby){
                        (size_t)(i + j * mesh->stride[1] + k * mesh->stride[2]), {di, dj, dk}};
            }
        }
    return count;
}
