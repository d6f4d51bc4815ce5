/* Recognising a uniform grid in a structured block of points. */
#include <string.h>

#include "grid/array.h"
#include "grid/locate.h"
#include "grid/vector.h"

typedef struct block {
    const fc_dataset *dataset;
    const int *nodes;
    double first[3];
    double step[3][3]; /* from one point to the next, by the block's axis */
} block;

static const char cure[] = FC_RESAMPLE " first.";

static void position_at(const block *b, const int at[3], double x[3])
{
    const size_t point = fc_node_number(b->nodes, at);
    for (int c = 0; c < 3; c++)
        x[c] =
            fc_array_at(&b->dataset->coordinates[c], b->dataset->per_axis ? (size_t)at[c] : point);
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
    for (size_t point = 0, count = fc_count_at(b->nodes, FC_AT_NODES); point < count; point++) {
        int at[3];
        double off[3];
        fc_indices_of(b->nodes, point, at);
        position_at(b, at, off);
        fc_subtract(off, b->first, off);
        for (int a = 0; a < 3; a++)
            fc_add_scaled(off, -at[a], b->step[a]);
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

static void set_axis(const block *b, int a, fc_fit *fit)
{
    fc_grid *grid = &fit->grid;
    const int last = b->nodes[fit->from[a]] - 1;
    const double *step = b->step[fit->from[a]], length = fc_norm(step);
    /* Rounded coordinates must not tilt a grid that is straight. */
    const bool straight =
        hypot(step[(a + 1) % 3], step[(a + 2) % 3]) * last < FC_GRID_TOLERANCE * length;
    fit->reversed[a] = step[a] < 0;
    grid->nodes[a] = last + 1;
    grid->spacing[a] = last ? length : 1;
    for (int c = 0; last && c < 3; c++)
        grid->axes[a][c] = straight ? a == c : step[c] / (fit->reversed[a] ? -length : length);
    fc_add_scaled(grid->origin, fit->reversed[a] ? last : 0, step);
}

fc_status fc_fit_grid(const fc_dataset *dataset, fc_fit *fit, fc_error *error)
{
    for (int c = 0; c < 3; c++)
        if (!dataset->coordinates[c].data || !fc_array_is_valid(&dataset->coordinates[c]))
            return FC_FAIL(error, FC_ERROR_ARGUMENT,
                           "The grid has no points. Give three coordinates for each.");
    block b = {dataset, .nodes = dataset->layout.grid.nodes};
    position_at(&b, (int[3]){0}, b.first);
    for (int a = 0; a < 3; a++) {
        int end[3] = {0};
        end[a] = b.nodes[a] - 1;
        position_at(&b, end, b.step[a]);
        for (int c = 0; c < 3; c++)
            b.step[a][c] = end[a] ? (b.step[a][c] - b.first[c]) / end[a] : 0;
    }
    FC_TRY(check_uniform(&b, error));
    *fit = (fc_fit){.grid.origin = {b.first[0], b.first[1], b.first[2]}};
    memcpy(fit->from, best_order(&b), sizeof fit->from);
    for (int a = 0; a < 3; a++)
        set_axis(&b, a, fit);
    for (int a = 0; a < 3; a++)
        if (fit->grid.nodes[a] == 1)
            fc_complete_axis(fit->grid.axes, a);
    return FC_OK;
}
