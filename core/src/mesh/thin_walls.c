/* A wall with a thickness shows in the geometry: a line leaves the mesh and comes back. One with
 * none looks like the seam between two blocks or pieces, and only the velocity tells them apart. */
#include "mesh/checks.h"

/* Of the angle between a wall's two faces. A corner, or a body that a line grazes, has less. */
static const double parallel_cosine = 0.5;
/* Of the speed half a cell away on both sides: the most that a baffle has. */
static const double no_slip = 0.05;
/* A baffle that fluid slips along has a jump of this part of the speed there, and of the top speed.
 * The second keeps out the seams of cell data near walls. */
static const double local_jump = 0.5, global_jump = 0.2;
/* Velocities on two sides that cancel to this part are those of a smooth shear through zero. */
static const double antisymmetric = 0.02;

typedef struct probe {
    double inside, v[3];
} probe;

enum { WELL_BEFORE, BEFORE, ON, AFTER, WELL_AFTER, PROBES };

/* The ranks' probes are summed, and `inside` counts those that have found the place. */
static fc_status take_probes(const fc_mesh_check *check, const fc_crossing *c, probe p[PROBES],
                             fc_error *error)
{
    const double along[] = {c->from - 0.5, c->from - FC_SHEET / 2, c->from, c->to + FC_SHEET / 2,
                            c->to + 0.5};
    const double tolerance = FC_SHEET / 10 * fc_finest_spacing(check->grid);
    for (int k = 0; k < PROBES; k++) {
        double index[3], position[3];
        fc_location at;
        fc_index_on_line(check->grid, c, along[k], index);
        fc_position_of(check->grid, index, position);
        FC_TRY(fc_locate_in_mesh(check->mesh, position, tolerance, &at, error));
        p[k].inside = at.count > 0;
        fc_add_velocity(check, &at, p[k].v);
    }
    return FC_OK;
}

static double combined(const probe *p, double sign, const probe *q)
{
    return fc_norm(
        (double[]){p->v[0] + sign * q->v[0], p->v[1] + sign * q->v[1], p->v[2] + sign * q->v[2]});
}

static bool is_baffle(const fc_crossing *c, const probe p[PROBES], double top_speed)
{
    if (p[BEFORE].inside == 0 || p[AFTER].inside == 0 || c->boundary_faces == 1)
        return false;
    const double flank = fc_min(fc_norm(p[WELL_BEFORE].v), fc_norm(p[WELL_AFTER].v));
    const bool rests = fc_norm(p[ON].v) < no_slip * flank &&
                       combined(&p[WELL_BEFORE], 1, &p[WELL_AFTER]) > antisymmetric * flank;
    const double jump = combined(&p[BEFORE], -1, &p[AFTER]);
    return rests || (c->boundary_faces > 0 && jump > global_jump * top_speed &&
                     jump > local_jump * fc_max(fc_norm(p[BEFORE].v), fc_norm(p[AFTER].v)));
}

/* Whether the line leaves the mesh here, and comes back through a like face at the next. */
static bool enters_wall(const fc_crossing *c, probe p[2][PROBES])
{
    const fc_crossing *next = c + 1;
    return p[0][AFTER].inside == 0 && p[1][BEFORE].inside == 0 && fc_compare_lines(c, next) == 0 &&
           ceil(next->from - FC_SHEET) - floor(c->to + FC_SHEET) <= 1 &&
           fc_dot(c->normal, next->normal) > parallel_cosine;
}

/* A wall that is halfway must not go to either node by rounding. */
static void close_nearest(const fc_mesh_check *check, const fc_crossing *c, double along)
{
    const ptrdiff_t node = fc_fluid_on_line(check, c, floor(along + 0.5 - 1e-3));
    if (node < 0)
        return;
    check->fluid[node] = 0;
    if (check->notes->thickened++ == 0)
        fc_node_position(check->grid, (size_t)node, check->notes->thin_wall);
}

fc_status fc_close_thin_walls(const fc_mesh_check *check, fc_error *error)
{
    fc_crossing *all;
    size_t count;
    FC_TRY(fc_find_crossings(check, &all, &count, error));
    probe(*probes)[PROBES] = fc_alloc(&check->mesh->arena, count, sizeof *probes);
    FC_TRY(fc_arena_check(&check->mesh->arena, error));
    for (size_t i = 0; i < count; i++)
        FC_TRY(take_probes(check, &all[i], probes[i], error));
    fc_comm_reduce(check->mesh->comm, FC_SUM, (double *)probes,
                   count * sizeof *probes / sizeof(double));
    for (probe *p = (probe *)probes; p < (probe *)(probes + count); p++)
        fc_scale(p->v, 1 / fc_max(p->inside, 1), p->v);

    check->notes->thickened = 0;
    for (size_t i = 0; i < count; i++) {
        const bool thick = i + 1 < count && enters_wall(&all[i], &probes[i]);
        if (thick || is_baffle(&all[i], probes[i], check->top_speed))
            close_nearest(check, &all[i], (all[i].from + all[i + thick].to) / 2);
    }
    return FC_OK;
}
