/* The cell that each fluid node stands for. */
#include "geometry/geometry.h"

static bool is_on_open_side(const fc_lattice *lattice, const int at[3], int axis, int side)
{
    const fc_boundary kind = lattice->face[axis][side];
    return at[axis] + lattice->offset[axis] == (side ? lattice->whole[axis] - 1 : 0) &&
           kind != FC_BOUNDARY_WALL && kind != FC_BOUNDARY_PERIODIC;
}

fc_beyond fc_beyond_face(const fc_geometry *g, size_t point, const int at[3], int face,
                         ptrdiff_t *other)
{
    const int axis = g->lattice->axis[face / 2];
    *other = fc_lattice_shift(g->lattice, point, at, axis, face % 2 ? 1 : -1);
    if (*other >= 0)
        return g->fluid[*other] ? FC_FLUID_NODE : FC_SOLID_NODE;
    return is_on_open_side(g->lattice, at, axis, face % 2) ? FC_OPEN_SIDE : FC_CLOSED_SIDE;
}

/* Where a node's cell ends on one side, in cells from the node. */
static double cell_end(const fc_lattice *lattice, const int at[3], int axis, int side)
{
    return is_on_open_side(lattice, at, axis, side) ? 0 : side - 0.5;
}

/* The measure of a node's cell, or of its face on one side of axis `across` if that is not -1. */
static double measure(const fc_lattice *lattice, const int at[3], int across, int side)
{
    double size = 1;
    for (int d = 0; d < lattice->dims; d++) {
        const int a = lattice->axis[d];
        const double low = cell_end(lattice, at, a, 0), high = cell_end(lattice, at, a, 1);
        const double middle = a != across ? (low + high) / 2 : side ? high : low;
        if (a != across)
            size *= (high - low) * lattice->h[a];
        if (a == lattice->radial)
            /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): a is under 3. */
            size *= 2 * FC_PI * fabs(lattice->radius + lattice->offset[a] + at[a] + middle) *
                    lattice->h[a];
    }
    return size;
}

double fc_cell_volume(const fc_geometry *geometry, const int at[3])
{
    return measure(geometry->lattice, at, -1, 0);
}

double fc_face_area(const fc_geometry *geometry, const int at[3], int face)
{
    return measure(geometry->lattice, at, geometry->lattice->axis[face / 2], face % 2);
}
