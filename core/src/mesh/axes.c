/* Directions for the grid of a mesh. */
#include <string.h>

#include "mesh/shape.h"

/* The cosine under which two directions are at right angles. */
static const double square = 1e-3;

/* Sets span[count] towards the point that is farthest from the others' span through `origin`, and
 * returns that distance. */
static double extend_span(const fc_open_mesh *mesh, const double origin[3], double span[3][3],
                          int count)
{
    double most = 0, *best = memset(span[count], 0, sizeof *span);
    for (size_t cell = 0; cell < mesh->count; cell++)
        for (int k = 0; k < fc_corner_count(mesh, cell); k++) {
            double v[3];
            fc_subtract(fc_corner_of(mesh, cell, k), origin, v);
            const double distance = fc_reject(v, span, count);
            if (distance > most) {
                most = distance;
                memcpy(best, v, sizeof v);
            }
        }
    most = fc_comm_max_record(mesh->comm, most, best, sizeof *span);
    fc_scale(best, most > 0 ? 1 / most : 0, best);
    return most;
}

static int leading(const double v[3])
{
    const int a = fabs(v[1]) > fabs(v[0]);
    return fabs(v[2]) > fabs(v[a]) ? 2 : a;
}

static bool is_along_an_axis(const double v[3], double within)
{
    const int a = leading(v);
    return hypot(v[(a + 1) % 3], v[(a + 2) % 3]) < within;
}

fc_status fc_find_mesh_axes(const fc_open_mesh *mesh, double axes[3][3], fc_error *error)
{
    memcpy(axes, (double[3][3]){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, 3 * sizeof *axes);
    const int dimension = mesh->dimension;
    if (dimension >= 3)
        return FC_OK;
    const size_t cell = fc_first_own_cell(mesh);
    double origin[3] = {0}, span[3][3] = {{0}}, reach[3] = {0};
    if (cell < mesh->count)
        memcpy(origin, fc_corner_of(mesh, cell, 0), sizeof origin);
    fc_comm_max_record(mesh->comm, cell < mesh->count, origin, sizeof origin);
    for (int d = 0; d <= dimension; d++)
        reach[d] = extend_span(mesh, origin, span, d);
    if (reach[dimension] > fc_flatness(reach[0], fc_norm(origin)))
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The input is a curved %s, and transport is computed only in a volume, on a "
                       "plane or along a straight line. Apply the filter to the volume mesh, or to "
                       "a flat slice of it.",
                       dimension == 2 ? "surface" : "line");
    double normal[3], *special = dimension == 2 ? normal : span[0];
    fc_cross(span[0], span[1], normal);
    if (is_along_an_axis(special, fc_flatness(1, 0) / 10))
        return FC_OK;
    const int a = leading(special);
    memset(axes, 0, 3 * sizeof *axes);
    fc_scale(special, special[a] < 0 ? -1 : 1, axes[a]);
    fc_complete_axis(axes, (a + 1) % 3);
    fc_complete_axis(axes, (a + 2) % 3);
    return FC_OK;
}

/* Finds the shortest edges from a cell's first corner that are at right angles to each other. */
static bool find_edges(const fc_open_mesh *mesh, size_t cell, double edges[3][3])
{
    const int count = fc_corner_count(mesh, cell);
    for (int e = 0; e < 2; e++) {
        double least = INFINITY;
        for (int k = 1; k < count; k++) {
            double v[3];
            fc_subtract(fc_corner_of(mesh, cell, k), fc_corner_of(mesh, cell, 0), v);
            const double length = fc_norm(v);
            if (length > 0 && length < least &&
                (e == 0 || fabs(fc_dot(v, edges[0])) < square * length)) {
                least = length;
                fc_scale(v, 1 / fc_reject(v, edges, e), edges[e]);
            }
        }
        if (isinf(least))
            return false;
    }
    fc_cross(edges[0], edges[1], edges[2]);
    return count == 1 << mesh->cells.dimension;
}

bool fc_find_cell_axes(const fc_open_mesh *mesh, double axes[3][3])
{
    const size_t cell = fc_first_own_cell(mesh);
    double edges[3][3] = {{0}};
    const bool tilted = cell < mesh->count && find_edges(mesh, cell, edges) &&
                        !(is_along_an_axis(edges[0], square) && is_along_an_axis(edges[1], square));
    if (!(fc_comm_max_record(mesh->comm, tilted, edges, sizeof edges) > 0))
        return false;
    bool taken[3] = {false};
    for (int a = 2; a >= 0; a--) {
        int best = -1;
        for (int e = 0; e < 3; e++)
            if (!taken[e] && (best < 0 || fabs(edges[e][a]) > fabs(edges[best][a])))
                best = e;
        taken[best] = true;
        fc_scale(edges[best], edges[best][a] < 0 ? -1 : 1, axes[a]);
    }
    return true;
}
