/* The uniform grid that rows lie on, and the one that the files of a series share. */
#include "io/piv/contents.h"

/* Memory follows the rows, so a few that lie far apart cannot claim a huge grid. */
enum { MOST_NODES_PER_ROW = 200 };

static bool within_limits(const piv_grid *grid, size_t rows)
{
    return piv_node_count(grid) <= fmin(PIV_MOST_NODES, (double)MOST_NODES_PER_ROW * (double)rows);
}

void piv_locate(const piv_grid *grid, const piv_table *table, size_t row, size_t index[3])
{
    for (int a = 0; a < 3; a++) {
        const piv_axis *axis = &grid->axis[a];
        index[a] = 0;
        if (axis->nodes > 1)
            index[a] =
                (size_t)lrint((piv_cell(table, row, axis->column) - axis->first) / axis->spacing);
    }
}

static fc_status measure(const piv_source *source, const piv_table *table, const int position[3],
                         piv_grid *grid)
{
    for (int a = 0; a < 3; a++) {
        piv_axis axis = {position[a], .nodes = 1};
        for (size_t row = 0; position[a] != FC_ABSENT && row < table->rows; row++) {
            const double value = piv_cell(table, row, position[a]);
            if (!(fabs(value) < 1e100))
                return PIV_MALFORMED(source, piv_line_of(table, row),
                                     "The row has no usable %c position. Correct or remove it.",
                                     'x' + a);
            axis.first = row > 0 && axis.first <= value ? axis.first : value;
            axis.last = row > 0 && axis.last >= value ? axis.last : value;
        }
        grid->axis[a] = axis;
    }
    return FC_OK;
}

static fc_status check_size(const piv_source *source, const piv_table *table, const piv_grid *grid)
{
    if (within_limits(grid, table->rows))
        return FC_OK;
    /* The row to look at is the one farthest from the mean, along the longest axis. */
    int a = grid->axis[0].column == FC_ABSENT ? 1 : 0;
    for (int other = 1; other < 3; other++)
        if (grid->axis[other].nodes > grid->axis[a].nodes)
            a = other;
    const int column = grid->axis[a].column;
    double mean = 0;
    for (size_t row = 0; row < table->rows; row++)
        mean += piv_cell(table, row, column) / (double)table->rows;
    size_t stray = 0;
    for (size_t row = 0; row < table->rows; row++)
        if (fabs(piv_cell(table, row, column) - mean) > fabs(piv_cell(table, stray, column) - mean))
            stray = row;
    return PIV_FAIL(source, FC_ERROR_LIMIT, piv_line_of(table, stray),
                    "With %c = %g, the %zu rows span a grid of %g x %g x %g nodes. The limits are "
                    "%d nodes a row and %d in all. Remove stray rows, or export a smaller region.",
                    'x' + a, piv_cell(table, stray, column), table->rows, grid->axis[0].nodes,
                    grid->axis[1].nodes, grid->axis[2].nodes, MOST_NODES_PER_ROW, PIV_MOST_NODES);
}

static fc_status check_repeats(const piv_source *source, const piv_table *table,
                               const piv_grid *grid)
{
    FC_SCRATCH(arena);
    uint32_t *owner = FC_ALLOC(&arena, (size_t)piv_node_count(grid), uint32_t);
    if (!owner)
        return PIV_NO_MEMORY(source);
    const size_t nx = (size_t)grid->axis[0].nodes, ny = (size_t)grid->axis[1].nodes;
    for (size_t row = 0; row < table->rows; row++) {
        size_t index[3];
        piv_locate(grid, table, row, index);
        uint32_t *earlier = &owner[index[0] + nx * (index[1] + ny * index[2])];
        if (*earlier && !table->lines)
            return PIV_FAIL(source, FC_ERROR_DATA, 0,
                            "Two vectors have the same position, so the coordinates are damaged. "
                            "Export the file again.");
        if (*earlier)
            return PIV_FAIL(source, FC_ERROR_DATA, table->lines[row],
                            "The position is that of line %zu again. Export one field to a file, "
                            "with enough digits to tell the nodes apart; or set Columns, if the "
                            "positions are in other columns.",
                            piv_line_of(table, *earlier - 1));
        *earlier = (uint32_t)row + 1;
    }
    return FC_OK;
}

static fc_status fit(const piv_source *source, const piv_table *table, const int position[3],
                     bool noisy, piv_grid *grid)
{
    FC_TRY(measure(source, table, position, grid));
    double widest = 0;
    for (int a = 0; a < 3; a++)
        widest = fmax(widest, grid->axis[a].last - grid->axis[a].first);
    for (int a = 0; a < 3; a++) {
        piv_axis *axis = &grid->axis[a];
        if (axis->last - axis->first > (noisy ? 1e-5 * widest : 0))
            FC_TRY(piv_fit_axis(source, table, (char)('x' + a), noisy, axis));
        else
            axis->last = axis->first;
    }
    FC_TRY(check_size(source, table, grid));
    return check_repeats(source, table, grid);
}

/* What looks like noise may be true lines beside a wide gap. Rows then collide, which shows it. */
fc_status piv_fit_grid(const piv_source *source, const piv_table *table, const int position[3],
                       piv_grid *grid)
{
    if (fit(PIV_TRIAL(source), table, position, true, grid) == FC_OK)
        return FC_OK;
    return fit(source, table, position, false, grid);
}

bool piv_is_on_grid(const piv_source *source, const piv_table *table, const int position[3])
{
    piv_grid grid;
    return piv_fit_grid(PIV_TRIAL(source), table, position, &grid) == FC_OK;
}

bool piv_is_unbroken(const piv_grid *grid, const piv_table *table)
{
    /* An axis gets its stride when it first moves: the number of nodes in the faster ones. */
    size_t start[3], index[3], stride[3] = {0, 0, 0}, covered = 1;
    piv_locate(grid, table, 0, start);
    for (size_t row = 1; row < table->rows; row++) {
        piv_locate(grid, table, row, index);
        size_t place = 0;
        for (int a = 0; a < 3; a++) {
            const size_t steps = index[a] > start[a] ? index[a] - start[a] : start[a] - index[a];
            if (steps && !stride[a]) {
                stride[a] = covered;
                covered *= (size_t)grid->axis[a].nodes;
            }
            place += steps * stride[a];
        }
        if (place != row)
            return false;
    }
    return true;
}

bool piv_align(const piv_grid *whole, const piv_grid *part, double offset[3])
{
    double cell = 0;
    for (int a = 0; a < 3; a++)
        cell = fmax(cell, whole->axis[a].spacing);
    for (int a = 0; a < 3; a++) {
        const piv_axis *w = &whole->axis[a], *p = &part->axis[a];
        const double slack = w->nodes > 1 ? fmax(w->slack, p->slack) : 0.05 * cell;
        offset[a] = w->nodes > 1 ? round((p->first - w->first) / w->spacing) : 0;
        const double first = w->first + offset[a] * w->spacing;
        const double last = first + (p->nodes - 1) * w->spacing;
        if (!(fabs(p->first - first) <= slack && fabs(p->last - last) <= slack) ||
            (w->nodes == 1 && p->nodes > 1))
            return false;
    }
    return true;
}

void piv_extend(piv_grid *whole, const piv_grid *part, size_t rows)
{
    double offset[3];
    if (!piv_align(whole, part, offset))
        return;
    piv_grid wider = *whole;
    for (int a = 0; a < 3; a++) {
        piv_axis *axis = &wider.axis[a];
        const double before = fmax(0, -offset[a]);
        const double after = fmax(0, offset[a] + part->axis[a].nodes - axis->nodes);
        if (before > 0)
            axis->first = part->axis[a].first;
        if (after > 0)
            axis->last = part->axis[a].last;
        axis->nodes += before + after;
        if (axis->nodes > 1)
            axis->spacing = (axis->last - axis->first) / (axis->nodes - 1);
    }
    if (within_limits(&wider, rows))
        *whole = wider;
}
