#include "grid/lattice.h"

#include <stdint.h>

#include "grid/slab.h"
#include "util/error.h"
#include "util/numeric.h"

/* Axes that are all zero stand for x, y and z. */
static bool has_axes(const fc_grid *grid)
{
    return fc_norm(grid->axes[0]) + fc_norm(grid->axes[1]) + fc_norm(grid->axes[2]) != 0;
}

double fc_grid_step(const fc_grid *grid, int axis, int c)
{
    return grid->spacing[axis] * (has_axes(grid) ? grid->axes[axis][c] : axis == c);
}

bool fc_grid_is_skewed(const fc_grid *grid)
{
    bool skewed = false;
    for (int a = 0; a < 3; a++) {
        const double *one = grid->axes[a], *next = grid->axes[(a + 1) % 3];
        skewed |= fabs(fc_dot(one, next)) > 1e-3 * fc_norm(one) * fc_norm(next);
    }
    return skewed;
}

static fc_status set_geometry(fc_lattice *lattice, const fc_grid *grid, fc_error *error)
{
    const bool given = has_axes(grid);
    for (int a = 0; a < 3; a++) {
        const double length = given ? fc_norm(grid->axes[a]) : 1;
        const double spacing = lattice->whole[a] > 1 ? grid->spacing[a] : 1;
        lattice->origin[a] = grid->origin[a];
        lattice->h[a] = fabs(spacing) * length;
        lattice->reversed[a] = spacing < 0;
        if (!isnormal(lattice->h[a] * lattice->h[a]) || !isfinite(grid->origin[a]))
            return FC_FAIL(error, FC_ERROR_DATA,
                           "The grid has spacing %g and origin %g on axis %c. Give it a finite "
                           "origin and a spacing other than zero.",
                           spacing * length, grid->origin[a], "xyz"[a]);
        for (int c = 0; c < 3; c++)
            lattice->direction[a][c] =
                (given ? grid->axes[a][c] / length : a == c) * copysign(1, spacing);
    }
    if (fc_grid_is_skewed(grid))
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The grid's axes are not at right angles. " FC_RESAMPLE " first.");
    return FC_OK;
}

static fc_status set_faces(fc_lattice *lattice, const int *boundaries, fc_error *error)
{
    for (int d = 0; boundaries && d < lattice->dims; d++) {
        const int a = lattice->axis[d];
        for (int side = 0; side < 2; side++) {
            if ((unsigned)boundaries[2 * a + side] > FC_BOUNDARY_PERIODIC)
                return FC_FAIL(error, FC_ERROR_ARGUMENT,
                               "Boundaries has the unknown value %d. Choose Automatic, Wall, "
                               "Inflow, Outflow or Periodic.",
                               boundaries[2 * a + side]);
            lattice->face[a][side ^ lattice->reversed[a]] = (fc_boundary)boundaries[2 * a + side];
        }
        if (fc_lattice_periodic(lattice, a) != (lattice->face[a][1] == FC_BOUNDARY_PERIODIC))
            return FC_FAIL(error, FC_ERROR_ARGUMENT,
                           "Boundaries is Periodic on only one face of the %c axis. Make both "
                           "faces Periodic, or neither.",
                           "xyz"[a]);
    }
    return FC_OK;
}

/* A node within a quarter of a cell of the axis of symmetry is on it. A first node farther out, but
 * with no room for another, has the axis on its outer face, where nothing crosses. */
static void place_axis(fc_lattice *lattice)
{
    const int last = lattice->whole[lattice->radial] - 1;
    const int side = fabs(lattice->radius + last) < fabs(lattice->radius);
    const double distance = fabs(lattice->radius + side * last);
    lattice->axis_side = distance < 0.25 ? side : -1;
    if (distance < 0.25) {
        lattice->radius = -side * last;
        lattice->face[lattice->radial][side] = FC_BOUNDARY_AUTOMATIC;
    } else if (distance < 0.75) {
        lattice->face[lattice->radial][side] = FC_BOUNDARY_WALL;
    }
}

static fc_status set_radius(fc_lattice *lattice, fc_error *error)
{
    if (lattice->dims != 2)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Axisymmetric needs a 2D grid, and this one is %dD. Turn it off, or extract "
                       "a plane through the axis.",
                       lattice->dims);
    const int a = lattice->radial = lattice->axis[1];
    if (fc_lattice_periodic(lattice, a))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Axisymmetric cannot be combined with Periodic Boundaries on the radial "
                       "axis. Change one of them.");
    lattice->radius = fc_dot(lattice->origin, lattice->direction[a]) / lattice->h[a];
    if (lattice->radius <= -0.25 && lattice->radius + lattice->whole[a] - 1 >= 0.25)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "Axisymmetric takes %c as the radius, and the grid lies on both sides of "
                       "%c = 0. " FC_CROP " to one side.",
                       "xyz"[a], "xyz"[a]);
    place_axis(lattice);
    return FC_OK;
}

fc_status fc_lattice_init(fc_lattice *lattice, const fc_grid *grid, const int *boundaries,
                          bool axisymmetric, fc_comm *comm, int halo, fc_error *error)
{
    *lattice = (fc_lattice){.comm = comm, .radial = -1, .axis_side = -1};
    const double nodes[3] = {grid->nodes[0], grid->nodes[1], grid->nodes[2]};
    if (nodes[0] < 1 || nodes[1] < 1 || nodes[2] < 1 || nodes[0] * nodes[1] * nodes[2] < 2)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The grid has %d x %d x %d nodes. Give an input with at least two.",
                       grid->nodes[0], grid->nodes[1], grid->nodes[2]);
    for (int a = 0; a < 3; a++) {
        lattice->whole[a] = grid->nodes[a];
        if (grid->nodes[a] > 1)
            lattice->axis[lattice->dims++] = a;
    }
    const int last = lattice->axis[lattice->dims - 1];
    lattice->slab =
        (fc_slab){.axis = last, .halo = halo, .planes = lattice->whole[last], .factor = 1};
    FC_TRY(set_geometry(lattice, grid, error));
    FC_TRY(set_faces(lattice, boundaries, error));
    FC_TRY(fc_slab_cut(lattice, error));
    return axisymmetric ? set_radius(lattice, error) : FC_OK;
}

fc_status fc_lattice_refine(const fc_lattice *coarse, int factor, fc_lattice *fine, fc_error *error)
{
    *fine = *coarse;
    for (int d = 0; d < coarse->dims; d++) {
        const int a = coarse->axis[d];
        const double nodes =
            (coarse->whole[a] - 1.0) * factor + (fc_lattice_periodic(coarse, a) ? factor : 1);
        /* So long an axis fails the limit on the box's size. */
        fine->whole[a] = (int)fc_min(nodes, INT32_MAX / 2);
        fine->h[a] /= factor;
    }
    fine->radius *= factor;
    fine->slab.factor = factor;
    return fc_slab_cut(fine, error);
}

void fc_lattice_to_grid(const fc_lattice *lattice, fc_grid *grid)
{
    for (int a = 0; a < 3; a++) {
        const double sign = lattice->reversed[a] ? -1 : 1;
        grid->nodes[a] = lattice->whole[a];
        grid->origin[a] = lattice->origin[a];
        grid->spacing[a] = sign * lattice->h[a];
        for (int c = 0; c < 3; c++)
            grid->axes[a][c] = sign * lattice->direction[a][c];
    }
}

void fc_lattice_position(const fc_lattice *lattice, size_t point, double position[3])
{
    int at[3];
    fc_lattice_whole_indices(lattice, point, at);
    fc_lattice_place(lattice, at, position);
}

void fc_lattice_place(const fc_lattice *lattice, const int at[3], double position[3])
{
    for (int c = 0; c < 3; c++) {
        position[c] = lattice->origin[c];
        for (int a = 0; a < 3; a++)
            position[c] += at[a] * lattice->h[a] * lattice->direction[a][c];
    }
}

void fc_lattice_locate(const fc_lattice *lattice, const double position[3], double index[3])
{
    double offset[3];
    for (int c = 0; c < 3; c++)
        offset[c] = position[c] - lattice->origin[c];
    for (int a = 0; a < 3; a++)
        index[a] = lattice->n[a] > 1 ? fc_dot(offset, lattice->direction[a]) / lattice->h[a] : 0;
}

const char *fc_lattice_side_name(const fc_lattice *lattice, int axis, int side)
{
    static const char *const names[3][2] = {
        {"x min", "x max"}, {"y min", "y max"}, {"z min", "z max"}};
    return names[axis][side != lattice->reversed[axis]];
}

int fc_lattice_neighbours(const fc_lattice *lattice, size_t point, size_t points[6])
{
    int at[3], count = 0;
    fc_lattice_indices(lattice, point, at);
    for (int d = 0; d < lattice->dims; d++)
        for (int by = -1; by <= 1; by += 2) {
            const ptrdiff_t other = fc_lattice_shift(lattice, point, at, lattice->axis[d], by);
            if (other >= 0)
                points[count++] = (size_t)other;
        }
    return count;
}

int fc_lattice_around(const fc_lattice *lattice, size_t point, int radius,
                      fc_nearby around[FC_MOST_AROUND])
{
    int at[3], r[3], count = 0;
    fc_lattice_indices(lattice, point, at);
    for (int a = 0; a < 3; a++)
        r[a] = lattice->n[a] > 1 ? radius : 0;
    for (int dk = -r[2]; dk <= r[2]; dk++)
        for (int dj = -r[1]; dj <= r[1]; dj++) {
            const int k = fc_lattice_wrap(lattice, 2, at[2] + dk),
                      j = fc_lattice_wrap(lattice, 1, at[1] + dj);
            for (int di = -r[0]; j >= 0 && k >= 0 && di <= r[0]; di++) {
                const int i = fc_lattice_wrap(lattice, 0, at[0] + di);
                if (i >= 0 && (di || dj || dk))
                    around[count++] =
                        (fc_nearby){(size_t)(i + j * lattice->stride[1] + k * lattice->stride[2]),
                                    {di, dj, dk}};
            }
        }
    return count;
}
