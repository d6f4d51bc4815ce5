/* From the grids that the ranks hold to the one grid that they are pieces of. */
#include "grid/join.h"

#include "grid/lattice.h"
#include "util/numeric.h"

static double nodes_of(const fc_grid *grid)
{
    const int *n = grid->nodes;
    return n[0] > 0 && n[1] > 0 && n[2] > 0 ? (double)n[0] * n[1] * n[2] : 0;
}

static void step_of(const fc_grid *grid, int axis, double step[3])
{
    for (int c = 0; c < 3; c++)
        step[c] = fc_grid_step(grid, axis, c);
}

/* Where a piece's first or last node lies, in the cells of `lead`. */
static void locate(const fc_grid *lead, const fc_grid *piece, bool last, double index[3])
{
    double offset[3], step[3];
    for (int c = 0; c < 3; c++)
        offset[c] = piece->origin[c] - lead->origin[c];
    for (int a = 0; last && a < 3; a++) {
        step_of(piece, a, step);
        for (int c = 0; c < 3 && piece->nodes[a] > 1; c++)
            offset[c] += (piece->nodes[a] - 1) * step[c];
    }
    for (int a = 0; a < 3; a++) {
        step_of(lead, a, step);
        index[a] = fc_dot(step, step) > 0 ? fc_dot(offset, step) / fc_dot(step, step) : 0;
    }
}

/* The spacing of a piece that was fitted to points is only as good as the piece is long. */
static void span(const fc_grid *pieces, size_t count, const fc_grid *lead, fc_grid *whole)
{
    double low[3] = {0}, high[3] = {0}, index[3], step[3];
    bool alike[3] = {true, true, true};
    for (const fc_grid *piece = pieces; piece < pieces + count; piece++)
        for (int last = 0; last < 2 && nodes_of(piece) > 0; last++) {
            locate(lead, piece, last, index);
            for (int a = 0; a < 3; a++) {
                low[a] = fc_min(index[a], low[a]);
                high[a] = fc_max(index[a], high[a]);
                alike[a] &= piece->spacing[a] == lead->spacing[a];
            }
        }
    *whole = *lead;
    for (int a = 0; a < 3; a++) {
        const double cells = fc_min(round(high[a] - low[a]), 1e9);
        whole->nodes[a] = (int)cells + 1;
        if (!alike[a] && cells > 0)
            whole->spacing[a] *= (high[a] - low[a]) / cells;
        step_of(lead, a, step);
        for (int c = 0; c < 3 && low[a] < 0; c++)
            whole->origin[c] += low[a] * step[c];
    }
}

static fc_status place(const fc_grid *whole, const fc_grid *own, int rank, fc_piece *piece,
                       fc_error *error)
{
    /* Both the piece and the whole may be off. */
    const double tolerance = 2 * FC_GRID_TOLERANCE;
    double first[3], last[3];
    locate(whole, own, false, first);
    locate(whole, own, true, last);
    for (int a = 0; a < 3; a++) {
        const double start = round(first[a]), end = start + own->nodes[a] - 1;
        if (!(fabs(first[a] - start) <= tolerance && fabs(last[a] - end) <= tolerance &&
              start >= 0 && end < whole->nodes[a]))
            return FC_FAIL(error, FC_ERROR_DATA,
                           "The piece of the input on rank %d, from (%g, %g, %g), is not on one "
                           "uniform grid with the others. " FC_RESAMPLE " first.",
                           rank, own->origin[0], own->origin[1], own->origin[2]);
        piece->first[a] = (int)start;
        piece->nodes[a] = own->nodes[a];
    }
    return FC_OK;
}

static fc_status join(fc_comm *comm, const fc_grid *own, fc_arena *arena, fc_grid *whole,
                      fc_piece *piece, fc_error *error)
{
    if (!own || !whole || !piece)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "fc_ranks_join needs a grid, and a grid and a piece to set.");
    void *all;
    size_t count;
    FC_TRY(fc_comm_gather_all(comm, own, 1, sizeof *own, arena, &all, &count, error));
    const fc_grid *pieces = all, *lead = pieces;
    for (size_t p = 1; p < count; p++)
        if (nodes_of(&pieces[p]) > nodes_of(lead))
            lead = &pieces[p];
    *piece = (fc_piece){0};
    if (nodes_of(lead) == 0)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The input is empty. Check the reader or filter before this one.");
    const fc_grid mine = *own;
    span(pieces, count, lead, whole);
    return nodes_of(&mine) > 0 ? place(whole, &mine, fc_comm_rank(comm), piece, error) : FC_OK;
}

fc_status fc_join_grids(fc_comm *comm, const fc_grid *own, fc_grid *whole, fc_piece *piece,
                        fc_error *error)
{
    fc_arena arena = {0};
    const fc_status status = join(comm, own, &arena, whole, piece, error);
    fc_arena_free(&arena);
    return status;
}

fc_status fc_ranks_join(const fc_ranks *ranks, const fc_grid *own, fc_grid *whole, fc_piece *piece,
                        fc_error *error)
{
    fc_comm *comm;
    FC_TRY(fc_comm_new(ranks, &comm, error));
    fc_error outcome = {0};
    const fc_status status =
        fc_comm_finish(comm, fc_join_grids(comm, own, whole, piece, &outcome), &outcome, error);
    fc_comm_destroy(comm);
    return status;
}
