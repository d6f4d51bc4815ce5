#include "mesh/shape.h"

/* The box */

static void along_axes(const fc_mesh_shape *s, const double v[3], double along[3])
{
    for (int a = 0; a < 3; a++)
        along[a] = fc_dot(v, s->axes[a]);
}

static fc_bounds extent_of(const fc_open_mesh *mesh, const fc_mesh_shape *s, size_t cell)
{
    fc_bounds bounds = FC_NO_BOUNDS;
    for (int k = 0; k < fc_corner_count(mesh, cell); k++) {
        double x[3];
        along_axes(s, fc_corner_of(mesh, cell, k), x);
        fc_widen(&bounds, x);
    }
    return bounds;
}

static bool is_multiple(double length, double cell)
{
    return fabs(length / cell - rint(length / cell)) <= FC_GRID_TOLERANCE;
}

static void check_lattice(const fc_open_mesh *mesh, fc_mesh_shape *s)
{
    bool on = s->on_lattice;
    for (size_t cell = 0; on && cell < mesh->count; cell++)
        for (int k = 0; k < fc_corner_count(mesh, cell); k++)
            for (int a = 0; a < 3; a++)
                on &= s->flat[a] ||
                      is_multiple(fc_dot(fc_corner_of(mesh, cell, k), s->axes[a]) - s->low[a],
                                  s->cell[a]);
    s->on_lattice = fc_comm_all(mesh->comm, on);
}

/* Over all cells. Each is a maximum, so those of lower ends are negated. */
enum { LEAST, MOST, THINNEST, THICKEST, LAST_START, FIRST_END, EXTREMES };

static void find_box(const fc_open_mesh *mesh, fc_mesh_shape *s)
{
    double e[3][EXTREMES], size[3];
    for (int i = 0; i < 3 * EXTREMES; i++)
        e[i / EXTREMES][i % EXTREMES] = -INFINITY;
    for (size_t cell = 0; cell < mesh->count; cell++) {
        const fc_bounds bounds = extent_of(mesh, s, cell);
        for (int a = 0; a < 3 && mesh->roles[cell]; a++) {
            const double low = bounds.low[a], high = bounds.high[a];
            const double own[] = {-low, high, low - high, high - low, low, -high};
            for (int i = 0; i < EXTREMES; i++)
                e[a][i] = fc_max(e[a][i], own[i]);
        }
    }
    fc_comm_reduce(mesh->comm, FC_MAX, (double *)e, sizeof e / sizeof(double));
    bool thin[3];
    int used = 0;
    for (int a = 0; a < 3; a++) {
        s->low[a] = -e[a][LEAST];
        s->high[a] = e[a][MOST];
        size[a] = s->high[a] - s->low[a];
    }
    for (int a = 0; a < 3; a++) {
        s->flat[a] = fc_is_extra_axis(size, a, mesh->dimension) || size[a] == 0;
        const double middle = (s->low[a] + s->high[a]) / 2, margin = 1e-6 * e[a][THICKEST];
        thin[a] =
            !s->flat[a] && e[a][LAST_START] < middle - margin && -e[a][FIRST_END] > middle + margin;
        used += !s->flat[a] && !thin[a];
    }
    s->on_lattice = true;
    s->wedge = s->one_cell_thick = false;
    s->span = 0;
    for (int a = 0; a < 3; a++) {
        const double thickest = e[a][THICKEST];
        const bool equal = thickest + e[a][THINNEST] < FC_GRID_TOLERANCE * thickest;
        thin[a] &= used > 0;
        s->flat[a] |= thin[a];
        s->one_cell_thick |= thin[a];
        s->wedge |= thin[a] && -e[a][THINNEST] < 0.9 * thickest;
        s->span += thin[a] ? -e[a][THINNEST] / size[a] : 0;
        s->on_lattice &= s->flat[a] || equal;
        s->cell[a] = s->flat[a] ? 0 : size[a] / round(2 * size[a] / (thickest - e[a][THINNEST]));
    }
    check_lattice(mesh, s);
}

/* The cells */

/* Takes a cell as the ellipsoid that has its corners' covariance, and finds its chords along the
 * axes. Those of a box along the axes are its edges, and those of a tilted needle are short, as its
 * extents are not. Returns about its volume, or 0 if it has none. */
static double find_widths(const fc_open_mesh *mesh, const fc_mesh_shape *s, size_t cell,
                          double widths[3])
{
    const int count = fc_corner_count(mesh, cell);
    double centre[3], m[3][3] = {{0}};
    fc_cell_centre(mesh, cell, centre);
    for (int k = 0; k < count; k++) {
        double away[3], v[3];
        fc_subtract(fc_corner_of(mesh, cell, k), centre, away);
        for (int a = 0; a < 3; a++)
            v[a] = s->flat[a] ? 0 : 2 * fc_dot(away, s->axes[a]);
        for (int a = 0; a < 3; a++)
            for (int b = 0; b < 3; b++)
                m[a][b] += v[a] * v[b] / count;
    }
    for (int a = 0; a < 3; a++)
        m[a][a] += s->flat[a];
    double cofactors[3];
    fc_cross(m[1], m[2], cofactors);
    const double determinant = fc_dot(m[0], cofactors);
    bool solid = determinant > 0;
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        widths[a] = sqrt(determinant / (m[b][b] * m[c][c] - m[b][c] * m[b][c]));
        solid &= isnormal(widths[a]);
    }
    return solid ? sqrt(determinant) : 0;
}

/* The median comes from a histogram, which ranks can add up. */
static void find_median_widths(const fc_open_mesh *mesh, fc_mesh_shape *s)
{
    enum { PER_OCTAVE = 16, BINS = 30 * PER_OCTAVE };
    struct {
        double cells, volume, counts[3][BINS], widths[3][BINS];
    } sums = {0};
    for (size_t cell = 0; cell < mesh->count; cell++) {
        double widths[3] = {0};
        const double volume = fc_is_own_cell(mesh, cell) ? find_widths(mesh, s, cell, widths) : 0;
        sums.cells += volume > 0;
        sums.volume += volume;
        for (int a = 0; a < 3 && volume > 0; a++) {
            const double octaves = log2((s->high[a] - s->low[a]) / widths[a]);
            const int bin = (int)fc_clamp(PER_OCTAVE * octaves + 0.25, 0, BINS - 1);
            sums.counts[a][bin]++;
            sums.widths[a][bin] += widths[a];
        }
    }
    fc_comm_reduce(mesh->comm, FC_SUM, (double *)&sums, sizeof sums / sizeof(double));
    s->cells = sums.cells;
    s->volume = sums.volume;
    for (int a = 0; a < 3 && !s->on_lattice; a++) {
        int bin = 0;
        for (double wider = sums.counts[a][0]; wider < sums.cells / 2;)
            wider += sums.counts[a][++bin];
        s->cell[a] = sums.widths[a][bin] / sums.counts[a][bin];
    }
}

fc_status fc_measure_mesh(const fc_open_mesh *mesh, fc_mesh_shape *shape, fc_error *error)
{
    FC_TRY(fc_find_mesh_axes(mesh, shape->axes, error));
    find_box(mesh, shape);
    fc_mesh_shape tilted;
    if (!shape->on_lattice && fc_find_cell_axes(mesh, tilted.axes)) {
        find_box(mesh, &tilted);
        /* A thick layer that is tilted may also be one cell thick along x, y or z. */
        const bool across = !shape->one_cell_thick || tilted.span > shape->span + FC_GRID_TOLERANCE;
        if (tilted.on_lattice || (tilted.one_cell_thick && across))
            *shape = tilted;
    }
    find_median_widths(mesh, shape);
    if (shape->cells == 0 || (shape->flat[0] && shape->flat[1] && shape->flat[2]))
        return FC_FAIL(error, FC_ERROR_DATA,
                       "Every cell of the mesh is collapsed, and has no size. Check the points' "
                       "coordinates.");
    return FC_OK;
}

void fc_cover_mesh(const fc_open_mesh *mesh, fc_mesh_shape *shape)
{
    fc_mesh_shape later = *shape;
    find_box(mesh, &later);
    for (int a = 0; a < 3; a++) {
        if (shape->flat[a])
            continue;
        shape->on_lattice &= later.on_lattice &&
                             fabs(later.cell[a] / shape->cell[a] - 1) < FC_GRID_TOLERANCE &&
                             is_multiple(later.low[a] - shape->low[a], shape->cell[a]);
        shape->low[a] = fc_min(shape->low[a], later.low[a]);
        shape->high[a] = fc_max(shape->high[a], later.high[a]);
    }
}

void fc_compare_with_grid(const fc_open_mesh *mesh, const fc_mesh_shape *shape, const fc_grid *grid,
                          fc_mesh_notes *notes)
{
    double sums[3] = {0}; /* cells, finer ones, and those that reach beyond the grid */
    for (size_t cell = 0; cell < mesh->count; cell++) {
        if (!fc_is_own_cell(mesh, cell))
            continue;
        double widths[3];
        const fc_bounds b = extent_of(mesh, shape, cell);
        const bool solid = find_widths(mesh, shape, cell, widths) > 0;
        bool finer = false, beyond = false;
        for (int a = 0; a < 3; a++) {
            const double h = grid->spacing[a],
                         width = shape->on_lattice ? shape->cell[a] : widths[a];
            finer |= !shape->flat[a] && solid && width < (1 - FC_GRID_TOLERANCE) * h;
            beyond |=
                !shape->flat[a] && (b.low[a] < shape->low[a] - h || b.high[a] > shape->high[a] + h);
        }
        sums[0]++;
        sums[1] += finer;
        sums[2] += beyond;
    }
    fc_comm_reduce(mesh->comm, FC_SUM, sums, FC_COUNT(sums));
    notes->cells = sums[0];
    notes->finer = sums[1];
    notes->beyond_grid = sums[2] > 0;
}
