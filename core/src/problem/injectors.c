#include "problem/injectors.h"

#include "grid/slab.h"
#include "problem/joined.h"
#include "util/numeric.h"

typedef struct ball {
    const fc_geometry *geometry;
    double centre[3]; /* in indices */
    double radius;
    int low[3], high[3];    /* the indices that are searched */
    fc_joined_fluid joined; /* once it has cells, no other fluid counts as in the ball */
} ball;

typedef struct nearest_node {
    double distance;
    int at[3];
} nearest_node;

/* The search reaches at least a cell, so that a point between nodes still finds one. */
static ball place_ball(const fc_geometry *geometry, const double centre[3], double radius)
{
    const fc_lattice *lattice = geometry->lattice;
    ball b = {.geometry = geometry, .radius = radius};
    fc_lattice_locate(lattice, centre, b.centre);
    for (int a = 0; a < 3; a++) {
        const double cells = fc_max(radius / lattice->h[a], 1) + 1e-9;
        const int n = lattice->whole[a], beyond = fc_lattice_periodic(lattice, a) ? n : 0;
        b.low[a] = (int)fc_clamp(ceil(b.centre[a] - cells), -beyond, n + beyond);
        b.high[a] = (int)fc_clamp(floor(b.centre[a] + cells), -beyond - 1, n + beyond - 1);
    }
    return b;
}

/* Counts the own fluid points in the ball, lists them if there is room, and finds the nearest of
 * all. */
static size_t scan(const ball *b, int32_t *points, nearest_node *nearest)
{
    size_t count = 0;
    int at[3];
    *nearest = (nearest_node){INFINITY, {0}};
    for (at[2] = b->low[2]; at[2] <= b->high[2]; at[2]++)
        for (at[1] = b->low[1]; at[1] <= b->high[1]; at[1]++)
            for (at[0] = b->low[0]; at[0] <= b->high[0]; at[0]++) {
                double offset[3];
                for (int a = 0; a < 3; a++)
                    offset[a] = (at[a] - b->centre[a]) * b->geometry->lattice->h[a];
                const ptrdiff_t point = fc_slab_point(b->geometry->lattice, at);
                if (point < 0 || !b->geometry->fluid[point])
                    continue;
                if (fc_norm(offset) < nearest->distance)
                    *nearest = (nearest_node){fc_norm(offset), {at[0], at[1], at[2]}};
                if (fc_norm(offset) > b->radius * FC_INJECTOR_SLACK ||
                    (b->joined.cells && !fc_is_joined(&b->joined, at)))
                    continue;
                if (points)
                    points[count] = (int32_t)point;
                count++;
            }
    return count;
}

/* Whether the ball covers no fluid on any rank, though there is some within the search. */
static bool falls_short(const ball *b, nearest_node *nearest)
{
    scan(b, NULL, nearest);
    fc_comm_max_record(b->geometry->lattice->comm, -nearest->distance, nearest, sizeof *nearest);
    return nearest->distance > b->radius * FC_INJECTOR_SLACK && isfinite(nearest->distance);
}

/* Widens such a ball to the nearest fluid. */
static void fit(ball *b)
{
    nearest_node nearest;
    if (falls_short(b, &nearest))
        b->radius = nearest.distance;
}

static bool is_fluid(const void *geometry, size_t point)
{
    return ((const fc_geometry *)geometry)->fluid[point];
}

static fc_status keep_joined_fluid(ball *b, fc_arena *arena, fc_error *error)
{
    const fc_lattice *lattice = b->geometry->lattice;
    double radius[3];
    for (int a = 0; a < 3; a++)
        radius[a] = b->radius * FC_INJECTOR_SLACK / lattice->h[a];
    return fc_find_joined_fluid(lattice, b->centre, radius, is_fluid, b->geometry, arena,
                                &b->joined, error);
}

void fc_injector_centre(const fc_problem *problem, const fc_geometry *geometry, int injector,
                        double centre[3])
{
    const fc_settings *s = &problem->settings;
    const ball b = place_ball(geometry, s->points.xyz + 3 * injector, s->radius);
    nearest_node nearest;
    const bool moves = falls_short(&b, &nearest);
    for (int a = 0; a < 3; a++)
        centre[a] = moves ? nearest.at[a] : b.centre[a];
}

fc_status fc_injectors_init(fc_injectors *injectors, const fc_problem *problem,
                            const fc_geometry *geometry, fc_arena *arena, fc_error *error)
{
    const fc_settings *settings = &problem->settings;
    const size_t count = (size_t)settings->points.count;
    size_t *first = injectors->first = FC_ALLOC(arena, count + 1, size_t);
    FC_SCRATCH(scratch);
    ball *balls = FC_ALLOC(&scratch, count, ball);
    FC_TRY(fc_arena_check(arena, error));
    FC_TRY(fc_arena_check(&scratch, error));
    nearest_node nearest;
    for (size_t p = 0; p < count; p++) {
        balls[p] = place_ball(geometry, settings->points.xyz + 3 * p, settings->radius);
        fit(&balls[p]);
        FC_TRY(keep_joined_fluid(&balls[p], &scratch, error));
        first[p + 1] = first[p] + scan(&balls[p], NULL, &nearest);
    }
    injectors->points = FC_ALLOC(arena, first[count], int32_t);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t p = 0; p < count; p++)
        scan(&balls[p], injectors->points + first[p], &nearest);
    return FC_OK;
}

static fc_status check_points(const fc_problem *problem, const fc_geometry *geometry,
                              fc_error *error)
{
    const fc_lattice *lattice = problem->lattice;
    const int *n = lattice->whole;
    for (int p = 0; p < problem->settings.points.count; p++) {
        const double *x = problem->settings.points.xyz + 3 * p, *near = lattice->origin;
        ball b = place_ball(geometry, x, problem->settings.radius);
        fit(&b);
        if (fc_comm_any(lattice->comm, scan(&b, NULL, &(nearest_node){0}) > 0))
            continue;
        double far[3];
        fc_lattice_place(lattice, (int[]){n[0] - 1, n[1] - 1, n[2] - 1}, far);
        bool inside = true;
        for (int a = 0; a < 3; a++)
            inside &= b.centre[a] >= 0 && b.centre[a] <= n[a] - 1;
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The dye source is empty: injection point %d, (%g, %g, %g), is %s. The grid "
                       "reaches from (%g, %g, %g) to (%g, %g, %g). Move Injection Points into the "
                       "fluid, or raise Injection Radius.",
                       p + 1, x[0], x[1], x[2], inside ? "in a solid" : "outside the grid", near[0],
                       near[1], near[2], far[0], far[1], far[2]);
    }
    return FC_OK;
}

fc_status fc_check_injection(const fc_problem *problem, const fc_prepared *first,
                             const fc_prepared *second, fc_error *error)
{
    const fc_settings *s = &problem->settings;
    const fc_lattice *lattice = problem->lattice;
    bool inlet = false, inflow = false;
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        const int tags = first->flow->tags[point] |
                         (second->geometry->fluid[point] ? second->flow->tags[point] : 0);
        inlet |= first->geometry->fluid[point] && tags & FC_TAG_INLET;
        inflow |= first->inflow[point] > 0;
    }
    inlet = fc_comm_any(lattice->comm, inlet);
    inflow = fc_comm_any(lattice->comm, inflow);
    if (fc_injects(s, FC_DYE_INLET_MASK) && !inlet)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The dye source is empty: no Inlet Mask is chosen, or it covers no fluid "
                       "node. Choose an array that is non-zero somewhere in the fluid, or another "
                       "Dye Source.");
    if (fc_injects(s, FC_DYE_SELECTION) && !inlet)
        return FC_FAIL(
            error, FC_ERROR_DATA,
            "The dye source is empty: there is no Selection, or it covers no fluid node. "
            "Select points or cells of the input's fluid and copy that selection to the "
            "filter, or choose another Dye Source.");
    if (fc_injects(s, FC_DYE_WHOLE_INFLOW) && !inflow && problem->timeline.steady)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The dye source is empty: it is Whole Inflow, and no flow enters the fluid. "
                       "Set Inflow Mask or Boundaries, or choose another Dye Source.");

    if (fc_solves_dye(s) && s->dye_source != FC_DYE_NONE && s->injection_start > s->duration)
        fc_warn(problem->warnings, FC_WARNING_NO_INJECTION,
                "No dye will be injected: Injection Start is %g, and the run lasts %g. It counts "
                "from the first input time, in the input's time unit.",
                s->injection_start, s->duration);
    return check_points(problem, first->geometry, error);
}
