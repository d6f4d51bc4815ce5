/* Recognising a uniform grid in a structured block of points. */
#include "grid/from_points.h"

#include "grid/array.h"
#include "grid/lattice.h"
#include "util/error.h"
#include "util/numeric.h"

typedef struct block {
    const int *nodes;
    const fc_array *coordinates;
    bool per_axis;
    ptrdiff_t stride[3];
    double first[3];
    double step[3][3]; /* from one point to the next, by the block's axis */
} block;

static const char cure[] = FC_RESAMPLE " first.";

static double coordinate(const block *b, int c, size_t point)
{
    return fc_array_at(&b->coordinates[c],
                       b->per_axis ? point / (size_t)b->stride[c] % (size_t)b->nodes[c] : point);
}

static fc_status check_uniform(const block *b, fc_error *error)
{
    double cell = INFINITY;
    for (int a = 0; a < 3; a++)
        if (b->nodes[a] > 1)
            cell = fc_min(cell, fc_norm(b->step[a]));
    if (!(cell > 0))
        return FC_FAIL(error, FC_ERROR_DATA, "The grid is not uniform: it is folded or flat. %s",
                       cure);
    const size_t count = (size_t)b->stride[2] * (size_t)b->nodes[2];
    for (size_t point = 0; point < count; point++) {
        double off[3];
        for (int c = 0; c < 3; c++) {
            off[c] = coordinate(b, c, point) - b->first[c];
            for (int a = 0; a < 3; a++)
                off[c] -= (double)((ptrdiff_t)point / b->stride[a] % b->nodes[a]) * b->step[a][c];
        }
        if (!(fc_norm(off) <= FC_GRID_TOLERANCE * cell))
            return FC_FAIL(error, FC_ERROR_DATA,
                           "The grid is not uniform: point %zu is %.2g cells from its place on an "
                           "even grid. %s",
                           point, fc_norm(off) / cell, cure);
    }
    return FC_OK;
}

/* The order of the block's axes that lies closest to x, y and z. */
static const int *best_order(const block *b)
{
    static const int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                     {2, 0, 1}, {1, 2, 0}, {2, 1, 0}};
    int best = 0;
    double best_fit = -1;
    for (int o = 0; o < 6; o++) {
        double fit = 0;
        for (int c = 0; c < 3; c++)
            if (b->nodes[orders[o][c]] > 1)
                fit += fabs(b->step[orders[o][c]][c]) / fc_norm(b->step[orders[o][c]]);
        if (fit > best_fit + 1e-9) {
            best = o;
            best_fit = fit;
        }
    }
    return orders[best];
}

/* Gives each unused axis a direction at right angles to the others. */
static void complete_axes(fc_grid *grid)
{
    for (int a = 0; a < 3; a++) {
        if (grid->nodes[a] > 1)
            continue;
        double axis[3] = {0};
        axis[a] = 1;
        for (int other = 0; other < 3; other++) {
            const double along = fc_dot(axis, grid->axes[other]);
            for (int c = 0; c < 3; c++)
                axis[c] -= along * grid->axes[other][c];
        }
        for (int c = 0; c < 3; c++)
            grid->axes[a][c] = axis[c] / fc_norm(axis);
    }
}

static void set_axis(const block *b, int from, int a, fc_grid *grid, ptrdiff_t order[4])
{
    const int last = b->nodes[from] - 1;
    const double *step = b->step[from], length = fc_norm(step);
    const int sign = step[a] < 0 ? -1 : 1;
    /* Rounded coordinates must not tilt a grid that is straight. */
    const bool straight =
        hypot(step[(a + 1) % 3], step[(a + 2) % 3]) * last < FC_GRID_TOLERANCE * length;
    grid->nodes[a] = last + 1;
    grid->spacing[a] = last ? length : 1;
    order[a + 1] = sign * b->stride[from];
    order[0] += sign < 0 ? last * b->stride[from] : 0;
    for (int c = 0; last && c < 3; c++) {
        grid->axes[a][c] = straight ? a == c : sign * step[c] / length;
        grid->origin[c] += sign < 0 ? last * step[c] : 0;
    }
}

fc_status fc_fit_grid(const int nodes[3], const fc_array *coordinates, bool per_axis, fc_grid *grid,
                      ptrdiff_t order[4], fc_error *error)
{
    for (int c = 0; c < 3; c++)
        if (nodes[c] < 1 || !coordinates[c].data || !fc_array_is_valid(&coordinates[c]))
            return FC_FAIL(error, FC_ERROR_ARGUMENT,
                           "The grid has no points. Give three coordinates for each.");
    block b = {nodes, coordinates, per_axis, {1, nodes[0], (ptrdiff_t)nodes[0] * nodes[1]},
               {0},   {{0}}};
    *grid = (fc_grid){0};
    for (int c = 0; c < 3; c++) {
        grid->origin[c] = b.first[c] = coordinate(&b, c, 0);
        for (int a = 0; a < 3; a++)
            if (nodes[a] > 1) {
                const size_t last = (size_t)((nodes[a] - 1) * b.stride[a]);
                b.step[a][c] = (coordinate(&b, c, last) - b.first[c]) / (nodes[a] - 1);
            }
    }
    FC_TRY(check_uniform(&b, error));
    const int *from = best_order(&b);
    order[0] = 0;
    for (int a = 0; a < 3; a++)
        set_axis(&b, from[a], a, grid, order);
    complete_axes(grid);
    return FC_OK;
}

fc_status fc_grid_from_points(const int nodes[3], const fc_array coordinates[3], fc_grid *grid,
                              ptrdiff_t order[4], fc_error *error)
{
    return fc_fit_grid(nodes, coordinates, false, grid, order, error);
}
