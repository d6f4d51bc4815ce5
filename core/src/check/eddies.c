#include "check/eddies.h"

#include <stdlib.h>

#include "pathlines/move.h"
#include "pathlines/trace.h"
#include "pathlines/walk.h"
#include "util/numeric.h"

/* One streamline for so many nodes costs a few percent of the time steps in one turn. */
enum { NODES_PER_ORBIT = 32, FEWEST_ORBITS = 128, MOST_ORBITS = 2048 };

/* A streamline is closed once its way is this many times the sum of its extents along the axes,
 * which takes from 1.5 to 2 turns. Each goes on for a random part of another turn, so that their
 * ends are spread all round the eddy. */
static const double closing_way = 3, further_way = 1.5;

/* In steps for each node along the grid's sides: enough to close the largest streamline twice. */
static const double most_steps = 10;

/* In lengths of the run. Fluid that has not turned by then is at rest. */
static const double longest_orbit = 100;

/* In cells. An eddy that is smaller than the width of a front is noise in the velocity. */
static const double least_diagonal = 4;

/* Of an eddy's diagonal: how far from its centre those of its inner streamlines may be. That of an
 * eddy beside it is further off, unless they are long and thin. */
static const double eddy_reach = 0.35;

/* Streamlines */

static double sum_of_sides(const fc_path_grid *grid)
{
    double sum = 0;
    for (int d = 0; d < grid->dims; d++)
        sum += grid->nodes[d];
    return sum;
}

/* Ends the path if the streamline is closed, or will not be. */
static void extend(const fc_tracing *t, fc_orbit *o, const fc_path *stepped)
{
    double move[3], extents = 0;
    for (int d = 0; d < 3; d++) {
        move[d] = stepped->x[d] - o->path.x[d];
        o->low[d] = fc_min(o->low[d], stepped->x[d]);
        o->high[d] = fc_max(o->high[d], stepped->x[d]);
        extents += o->high[d] - o->low[d];
    }
    o->path = *stepped;
    o->way += fc_norm(move);
    const double sides = sum_of_sides(t->grid);
    const double needed = closing_way + further_way * (double)(stepped->random >> 11) * 0x1p-53;
    if (stepped->state == FC_PATH_INSIDE && o->way > needed * extents)
        o->eddy = 0;
    if (o->eddy == 0 || ++o->steps > most_steps * sides || extents > sides ||
        stepped->elapsed >= t->until)
        o->path.state = FC_PATH_LOST;
}

/* A step at a time, so that what is recorded does not depend on where slabs end. */
static fc_status follow_in_slab(const fc_tracing *t, fc_path_items items, bool *unfinished,
                                fc_error *error)
{
    fc_orbit *orbits = items.first;
    FC_SCRATCH(arena);
    fc_orbit **own = FC_ALLOC(&arena, items.count, fc_orbit *);
    fc_path *paths = FC_ALLOC(&arena, items.count, fc_path);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t i = 0; i < items.count; i++)
        own[i] = &orbits[i];
    *unfinished = false;
    for (size_t count = items.count; count > 0;) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            const fc_path *path = &own[i]->path;
            if (path->state == FC_PATH_INSIDE && fc_path_grid_covers(t->grid, path->at)) {
                paths[kept] = *path;
                own[kept++] = own[i];
            }
        }
        count = kept;
        fc_trace(t, paths, count, 1);
        for (size_t i = 0; i < count; i++) {
            extend(t, own[i], &paths[i]);
            *unfinished |=
                own[i]->path.state == FC_PATH_INSIDE && !fc_path_grid_covers(t->grid, paths[i].at);
        }
    }
    return FC_OK;
}

fc_status fc_follow_orbits(const fc_tracing *t, fc_orbit *orbits, size_t count, fc_error *error)
{
    fc_tracing frozen = *t;
    frozen.theta_rate = 0;
    frozen.until = longest_orbit * t->grid->time_unit;
    frozen.sources = NULL;
    for (fc_orbit *o = orbits; o < orbits + count; o++) {
        const double *x = o->path.x;
        *o = (fc_orbit){o->path, {x[0], x[1], x[2]}, {x[0], x[1], x[2]}, .eddy = -1};
        o->path.elapsed = 0;
        o->path.step = INFINITY;
    }
    for (bool unfinished = count > 0; unfinished;)
        FC_TRY(fc_work_in_slabs(&frozen, follow_in_slab,
                                (fc_path_items){orbits, count, sizeof *orbits}, &unfinished,
                                error));
    return FC_OK;
}

/* Seeds. Every closed streamline has a part that does not go a given way along an axis. So only
 * nodes with such a flow need be tried, and in a stream they are few. */

typedef struct census {
    double against[3][2]; /* the moving nodes that do not go down (0) or up each axis */
    double nodes, speeds;
} census;

/* Returns the largest component's size, which is 0 in a solid. */
static inline double flow_at(const fc_tracing *t, size_t node, double v[3])
{
    double speed = 0;
    for (int d = 0; fc_path_flags(t)[node] && d < t->grid->dims; d++) {
        v[d] = fc_path_velocity(t->grid, t->frames, t->theta, node, d);
        speed = fc_max(speed, fabs(v[d]));
    }
    return speed;
}

static census take_census(const fc_tracing *t)
{
    const fc_path_grid *grid = t->grid;
    census c = {.nodes = 0};
    for (size_t row = grid->lattice->begin; row < grid->lattice->end; row += fc_path_row(grid)) {
        const size_t first = fc_path_node_of(grid, row);
        for (size_t node = first; node < first + fc_path_row(grid); node++) {
            double v[3] = {0};
            const double speed = flow_at(t, node, v);
            c.nodes += fc_path_flags(t)[node] != 0;
            c.speeds += speed;
            for (int d = 0; speed > 0 && d < 3; d++) {
                c.against[d][0] += v[d] >= 0;
                c.against[d][1] += v[d] <= 0;
            }
        }
    }
    fc_comm_reduce(grid->lattice->comm, FC_SUM, (double *)&c, sizeof c / sizeof(double));
    return c;
}

typedef struct seeding {
    int d, side;
    double chance; /* that a node is taken */
} seeding;

static seeding choose_seeding(const census *c, int dims)
{
    seeding best = {0};
    for (int d = 0; d < dims; d++)
        for (int side = 0; side < 2; side++)
            if (c->against[d][side] < c->against[best.d][best.side])
                best = (seeding){d, side, 0};
    const double wanted = fc_clamp(c->nodes / NODES_PER_ORBIT, FEWEST_ORBITS, MOST_ORBITS);
    best.chance = wanted / fc_max(c->against[best.d][best.side], 1);
    return best;
}

/* Counts this rank's, and lists them unless `seeds` is NULL. */
static size_t list_seeds(const fc_tracing *t, seeding how, fc_orbit *seeds)
{
    const fc_path_grid *grid = t->grid;
    size_t count = 0;
    for (size_t row = grid->lattice->begin; row < grid->lattice->end; row += fc_path_row(grid)) {
        int32_t at[3];
        fc_path_indices(grid, row, at);
        size_t node = fc_path_node_of(grid, row);
        for (size_t i = 0; i < fc_path_row(grid); i++, node++, at[0]++) {
            double v[3] = {0};
            uint64_t random = (uint64_t)at[0] ^ (uint64_t)at[1] << 21 ^ (uint64_t)at[2] << 42;
            if (flow_at(t, node, v) == 0 || (how.side ? v[how.d] > 0 : v[how.d] < 0) ||
                fc_random(&random) >= how.chance)
                continue;
            if (seeds) {
                seeds[count].path = fc_path_start(t, at);
                seeds[count].path.random = fc_random_bits(&random);
            }
            count++;
        }
    }
    return count;
}

/* Eddies */

static double diagonal_of(const fc_orbit *o)
{
    return fc_norm(
        (double[]){o->high[0] - o->low[0], o->high[1] - o->low[1], o->high[2] - o->low[2]});
}

/* The closed ones come first, from the largest down. */
static int compare_orbits(const void *one, const void *other)
{
    const fc_orbit *a = one, *b = other;
    const double sizes[] = {a->eddy < 0 ? -1 : diagonal_of(a), b->eddy < 0 ? -1 : diagonal_of(b)};
    if (sizes[0] != sizes[1])
        return sizes[0] > sizes[1] ? -1 : 1;
    return (a->path.random > b->path.random) - (a->path.random < b->path.random);
}

static bool encloses(const fc_orbit *outer, const fc_orbit *inner)
{
    double apart[3];
    for (int d = 0; d < 3; d++)
        apart[d] = (inner->low[d] + inner->high[d] - outer->low[d] - outer->high[d]) / 2;
    return fc_norm(apart) <= eddy_reach * diagonal_of(outer);
}

/* Gives the closed orbits their eddies, and drops the others. */
static void gather_orbits(fc_eddies *e, const fc_orbit **outermost)
{
    size_t kept = 0;
    qsort(e->orbits, e->orbit_count, sizeof *e->orbits, compare_orbits);
    for (size_t i = 0; i < e->orbit_count && e->orbits[i].eddy >= 0; i++) {
        fc_orbit *o = &e->orbits[kept];
        *o = e->orbits[i];
        while (o->eddy < e->count && !encloses(outermost[o->eddy], o))
            o->eddy++;
        if (o->eddy == e->count && diagonal_of(o) >= least_diagonal)
            outermost[e->count++] = o;
        kept += o->eddy < e->count;
    }
    e->orbit_count = kept;
}

fc_status fc_find_eddies(const fc_tracing *t, fc_arena *arena, fc_eddies *e, fc_error *error)
{
    const int *n = t->grid->nodes;
    const census c = take_census(t);
    const seeding how = choose_seeding(&c, t->grid->dims);
    /* The last digits of a sum depend on the ranks. */
    const double fastest = fc_max(t->frames.from->fastest.speed, t->frames.to->fastest.speed);
    const double speed = c.speeds > 0 ? fastest * (float)(c.speeds / c.nodes / fastest) : 0;
    *e = (fc_eddies){.crossing = fc_max(fc_max(n[0], n[1]), n[2]) / speed};
    if (t->grid->dims == 1 || c.against[how.d][how.side] == 0)
        return FC_OK;
    const size_t count = list_seeds(t, how, NULL);
    fc_orbit *own = FC_ALLOC(arena, count, fc_orbit);
    FC_TRY(fc_arena_check(arena, error));
    list_seeds(t, how, own);
    FC_TRY(fc_comm_gather_all(t->grid->lattice->comm, own, count, sizeof *own, arena,
                              (void **)&e->orbits, &e->orbit_count, error));
    const fc_orbit **outermost = FC_ALLOC(arena, e->orbit_count, const fc_orbit *);
    FC_TRY(fc_arena_check(arena, error));
    FC_TRY(fc_follow_orbits(t, e->orbits, e->orbit_count, error));
    if (e->orbit_count > 0)
        gather_orbits(e, outermost);
    return FC_OK;
}
