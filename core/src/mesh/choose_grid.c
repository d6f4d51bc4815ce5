#include <string.h>

#include "mesh/shape.h"

/* Cells are cubes unless the mesh's are longer than this in some direction. */
static const double most_aspect = 2;
/* A graded mesh has most of its cells in thin layers, which no uniform grid can afford. So there
 * are at most this many fluid nodes for each of its cells, and by dimensions this many nodes in the
 * box, which is about what a steady run solves in minutes. */
static const double nodes_per_cell = 4, most_nodes[] = {0, 1 << 14, 1 << 19, 1 << 22};
/* The staircase of a coarser grid would be worse than a coarse mesh's own walls. */
static const double fewest_intervals = 63;
/* A mesh keeps its lattice up to this many nodes. */
static const double largest_lattice = 1 << 27;
/* What the sampling takes for each node of the box, at the least. */
static const double node_bytes = 40;

static int longest_side(const fc_mesh_shape *s)
{
    int longest = -1;
    for (int a = 0; a < 3; a++)
        if (!s->flat[a] &&
            (longest < 0 || s->high[a] - s->low[a] > s->high[longest] - s->low[longest]))
            longest = a;
    return longest < 0 ? 0 : longest;
}

/* The intervals along each axis that match the median cell. The longest side has the most. */
static void match_cells(const fc_mesh_shape *s, double intervals[3])
{
    double finest = INFINITY, most = 0;
    for (int a = 0; a < 3; a++)
        finest = s->flat[a] ? finest : fc_min(finest, s->cell[a]);
    for (int a = 0; a < 3; a++) {
        const double h = s->cell[a] > most_aspect * finest ? s->cell[a] : finest;
        intervals[a] = s->flat[a] ? 0 : (s->high[a] - s->low[a]) / h;
        most = fc_max(most, intervals[a]);
    }
    intervals[longest_side(s)] = most;
}

static double pick_intervals(const fc_mesh_shape *s, const double intervals[3])
{
    double box = 1, fluid = s->volume;
    int dims = 0;
    for (int a = 0; a < 3; a++)
        if (!s->flat[a]) {
            dims++;
            box *= intervals[a];
            fluid *= intervals[a] / (s->high[a] - s->low[a]);
        }
    const double affordable = fc_min(nodes_per_cell * s->cells / fluid, most_nodes[dims] / box);
    return fc_max(intervals[longest_side(s)] * fc_min(1, pow(affordable, 1.0 / dims)),
                  fewest_intervals);
}

static double count_nodes(const double intervals[3])
{
    return (intervals[0] + 1) * (intervals[1] + 1) * (intervals[2] + 1);
}

fc_status fc_choose_grid(const fc_mesh_shape *s, int resolution, fc_grid *grid, bool *own_lattice,
                         fc_error *error)
{
    double n[3];
    for (int a = 0; a < 3; a++)
        n[a] = s->flat[a] ? 0 : round((s->high[a] - s->low[a]) / s->cell[a]);
    *own_lattice = s->on_lattice && count_nodes(n) <= largest_lattice &&
                   (resolution == 0 || resolution == n[longest_side(s)] + 1);
    if (!*own_lattice) {
        match_cells(s, n);
        const double wanted = resolution > 0 ? resolution - 1 : round(pick_intervals(s, n));
        const double by = wanted / n[longest_side(s)];
        for (int a = 0; a < 3; a++)
            n[a] = s->flat[a] ? 0 : fc_max(round(by * n[a]), fc_min(2, wanted));
    }
    if (count_nodes(n) > 2 * largest_lattice || !fc_memory_fits(node_bytes * count_nodes(n)))
        return FC_FAIL(error, FC_ERROR_MEMORY,
                       "There is not enough memory to sample the mesh on %.0f x %.0f x %.0f nodes. "
                       "Set a lower Resolution than %.0f.",
                       n[0] + 1, n[1] + 1, n[2] + 1, n[longest_side(s)] + 1);

    *grid = (fc_grid){.nodes = {0}};
    memcpy(grid->axes, s->axes, sizeof s->axes);
    for (int a = 0; a < 3; a++) {
        grid->nodes[a] = (int)n[a] + 1;
        grid->spacing[a] = s->flat[a] ? INFINITY : (s->high[a] - s->low[a]) / n[a];
        fc_add_scaled(grid->origin, s->flat[a] ? (s->low[a] + s->high[a]) / 2 : s->low[a],
                      s->axes[a]);
    }
    for (int a = 0; a < 3; a++)
        grid->spacing[a] = s->flat[a] ? fc_finest_spacing(grid) : grid->spacing[a];
    return FC_OK;
}
