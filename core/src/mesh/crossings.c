#include <stdlib.h>
#include <string.h>

#include "mesh/checks.h"
#include "mesh/faces.h"

typedef struct search {
    const fc_mesh_check *check;
    const fc_grid *grid;
    fc_list *found;
    bool failed;
} search;

void fc_index_on_line(const fc_grid *grid, const fc_crossing *c, double along, double index[3])
{
    for (int a = 0; a < 3; a++)
        index[a] =
            grid->nodes[a] > 1 ? fc_clamp(c->at[a], FC_SHEET, grid->nodes[a] - 1 - FC_SHEET) : 0;
    index[c->axis] = along;
}

ptrdiff_t fc_fluid_on_line(const fc_mesh_check *check, const fc_crossing *c, double along)
{
    if (!(along >= 0 && along < check->grid->nodes[c->axis]))
        return -1;
    int at[3] = {c->at[0], c->at[1], c->at[2]};
    at[c->axis] = (int)along;
    const size_t node = fc_node_number(check->grid->nodes, at);
    return check->fluid[node] ? (ptrdiff_t)node : -1;
}

/* A face at a node belongs to the edges on both sides of it. */
static bool parts_fluid(const search *s, const fc_crossing *c)
{
    bool parts = false;
    for (int side = -1; side <= 1; side += 2) {
        const double first = floor(c->from + side * FC_SHEET);
        parts |= fc_fluid_on_line(s->check, c, first) >= 0 &&
                 fc_fluid_on_line(s->check, c, first + 1) >= 0;
    }
    return parts;
}

/* `p` are a triangle's corners, in indices, `normal` twice its area, and `box` the nodes round it.
 */
static void cross_lines(search *s, double p[3][3], const double normal[3], fc_box box,
                        fc_crossing c)
{
    const int a = c.axis, u = (a + 1) % 3, v = (a + 2) % 3;
    for (c.at[v] = box.low[v]; c.at[v] < box.high[v]; c.at[v]++)
        for (c.at[u] = box.low[u]; c.at[u] < box.high[u]; c.at[u]++) {
            double x[3], least = INFINITY;
            fc_index_on_line(s->grid, &c, 0, x);
            c.from = 0;
            for (int k = 0; k < 3; k++) {
                const double *q = p[(k + 1) % 3], *r = p[(k + 2) % 3];
                const double weight =
                    ((q[u] - x[u]) * (r[v] - x[v]) - (q[v] - x[v]) * (r[u] - x[u])) / normal[a];
                least = fc_min(least, weight);
                c.from += weight * p[k][a];
            }
            c.to = c.from;
            if (least < -1e-9 || !parts_fluid(s, &c))
                continue;
            fc_crossing *kept = FC_APPEND(s->found, fc_crossing);
            s->failed |= !kept;
            if (kept)
                *kept = c;
        }
}

static void take_triangle(search *s, double p[3][3], bool on_boundary)
{
    double sides[2][3], normal[3], unit[3];
    fc_subtract(p[1], p[0], sides[0]);
    fc_subtract(p[2], p[0], sides[1]);
    fc_cross(sides[0], sides[1], normal);
    fc_bounds bounds = FC_NO_BOUNDS;
    for (int k = 0; k < 3; k++) {
        unit[k] = normal[k] / s->grid->spacing[k];
        fc_widen(&bounds, p[k]);
    }
    const fc_box box = fc_nodes_within(s->grid, &bounds, 0, FC_SHEET + 1e-9);
    for (int a = 0; a < 3; a++) {
        if (s->grid->nodes[a] == 1 || !(fabs(normal[a]) > 1e-6 * fc_norm(normal)))
            continue;
        fc_crossing c = {.axis = a, .boundary_faces = on_boundary};
        fc_scale(unit, 1 / copysign(fc_norm(unit), unit[a]), c.normal);
        cross_lines(s, p, normal, box, c);
    }
}

static void take_face(search *s, const int64_t *corners, int count, bool on_boundary)
{
    /* Both cells at a warped face must cut it into the same triangles. */
    int first = 0;
    for (int k = 1; k < count; k++)
        first = corners[k] < corners[first] ? k : first;
    double p[3][3];
    for (int k = 0; k < count; k++) {
        const int64_t point = corners[(first + k) % count];
        fc_index_of(s->grid, s->check->mesh->cells.points + 3 * point, p[k < 2 ? k : 2]);
        if (k < 2)
            continue;
        take_triangle(s, p, on_boundary);
        memcpy(p[1], p[2], sizeof *p);
    }
    if (count != 2)
        return;
    /* An edge stands for a triangle that reaches out of the plane from one of its ends. */
    const int flat = s->grid->nodes[2] == 1 ? 2 : s->grid->nodes[1] == 1;
    memcpy(p[2], p[0], sizeof *p);
    for (int k = 0; k < 3; k++)
        p[k][flat] = k - 1;
    take_triangle(s, p, on_boundary);
}

static void take_outer(void *user, const int64_t *corners, int count)
{
    take_face(user, corners, count, true);
}

static void take_inner(void *user, const int64_t *corners, int count)
{
    take_face(user, corners, count, false);
}

int fc_compare_lines(const fc_crossing *a, const fc_crossing *b)
{
    int order = a->axis - b->axis;
    for (int k = 0; k < 3 && order == 0; k++)
        order = a->at[k] - b->at[k];
    return order;
}

static int compare(const void *one, const void *other)
{
    const fc_crossing *a = one, *b = other;
    const int order = fc_compare_lines(a, b);
    return order ? order : (a->from > b->from) - (a->from < b->from);
}

static size_t join_sheets(fc_crossing *all, size_t count)
{
    qsort(all, count, sizeof *all, compare);
    size_t kept = 0;
    for (const fc_crossing *c = all; c < all + count; c++) {
        fc_crossing *last = kept ? &all[kept - 1] : NULL;
        if (last && fc_compare_lines(last, c) == 0 && c->from < last->to + FC_SHEET) {
            last->to = c->to;
            last->boundary_faces += c->boundary_faces;
        } else {
            all[kept++] = *c;
        }
    }
    return kept;
}

fc_status fc_find_crossings(const fc_mesh_check *check, fc_crossing **crossings, size_t *count,
                            fc_error *error)
{
    fc_open_mesh *mesh = check->mesh;
    uint8_t *at_rest = FC_ALLOC(&mesh->arena, mesh->point_count, uint8_t);
    FC_TRY(fc_arena_check(&mesh->arena, error));
    for (size_t point = 0; point < mesh->point_count; point++)
        at_rest[point] = fc_norm(check->velocity + 3 * point) == 0;
    FC_CLEARED_BY(fc_list_clear) fc_list found = {0};
    search s = {check, check->grid, &found, false};
    FC_TRY(fc_list_faces(mesh, at_rest, take_outer, take_inner, &s, error));
    if (s.failed)
        return fc_list_failure(&found, error);
    FC_TRY(fc_comm_gather_all(mesh->comm, found.items, found.count, sizeof **crossings,
                              &mesh->arena, (void **)crossings, count, error));
    *count = join_sheets(*crossings, *count);
    return FC_OK;
}
