/* From the grids that the ranks hold to the one grid that they are pieces of. */
#include "grid/locate.h"
#include "grid/vector.h"

static size_t nodes_of(const fc_grid *grid)
{
    return fc_count_at(grid->nodes, FC_AT_NODES);
}

/* Where a piece's first or last node lies, in the cells of `lead`. */
static void locate(const fc_grid *lead, const fc_grid *piece, bool last, double index[3])
{
    double offset[3];
    fc_subtract(piece->origin, lead->origin, offset);
    for (int a = 0; last && a < 3; a++)
        fc_move_along(piece, a, piece->nodes[a] - 1, offset);
    for (int a = 0; a < 3; a++) {
        double step[3] = {0};
        fc_move_along(lead, a, 1, step);
        index[a] = fc_dot(step, step) > 0 ? fc_dot(offset, step) / fc_dot(step, step) : 0;
    }
}

/* The spacing of a piece that was fitted to points is only as good as the piece is long. */
static void span(const fc_grid *pieces, size_t count, const fc_grid *lead, fc_grid *whole)
{
    double low[3] = {0}, high[3] = {0}, index[3];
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
        fc_move_along(lead, a, low[a], whole->origin);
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

fc_status fc_join_grids(fc_dataset *dataset, const fc_grid *own, fc_comm *comm, fc_error *error)
{
    void *all;
    size_t count;
    FC_TRY(fc_comm_gather_all(comm, own, 1, sizeof *own, &dataset->arena, &all, &count, error));
    const fc_grid *pieces = all, *lead = pieces;
    for (size_t p = 1; p < count; p++)
        if (nodes_of(&pieces[p]) > nodes_of(lead))
            lead = &pieces[p];
    span(pieces, count, lead, &dataset->whole);
    return nodes_of(own) > 0
               ? place(&dataset->whole, own, fc_comm_rank(comm), &dataset->piece, error)
               : FC_OK;
}
