#include "problem/injectors.h"

#include "grid/slab.h"
#include "util/numeric.h"

/* Rounding must not decide for a node that lies exactly on the sphere. */
static const double slack = 1 + 1e-9;

typedef struct ball {
    const fc_domain *domain;
    double centre[3]; /* in indices */
    double radius;
    int low[3], high[3]; /* the indices that are searched */
} ball;

/* The search reaches a cell past the radius, so that a point between nodes still finds one. */
static ball place_ball(const fc_domain *domain, const double point[3], double radius)
{
    const fc_lattice *lattice = domain->lattice;
    ball b = {.domain = domain, .radius = radius};
    fc_lattice_locate(lattice, point, b.centre);
    for (int a = 0; a < 3; a++) {
        const double reach = fc_max(radius / lattice->h[a], 1) + 1e-9;
        const int n = lattice->whole[a], beyond = fc_lattice_periodic(lattice, a) ? n : 0;
        b.low[a] = (int)fc_clamp(ceil(b.centre[a] - reach), -beyond, n + beyond);
        b.high[a] = (int)fc_clamp(floor(b.centre[a] + reach), -beyond - 1, n + beyond - 1);
    }
    return b;
}

/* Counts the own fluid nodes in the ball, lists them if there is room, and finds the nearest of
 * all. */
static size_t scan(const ball *b, int32_t *nodes, double *nearest)
{
    const fc_lattice *lattice = b->domain->lattice;
    size_t count = 0;
    int at[3];
    *nearest = INFINITY;
    for (at[2] = b->low[2]; at[2] <= b->high[2]; at[2]++)
        for (at[1] = b->low[1]; at[1] <= b->high[1]; at[1]++)
            for (at[0] = b->low[0]; at[0] <= b->high[0]; at[0]++) {
                double offset[3];
                for (int a = 0; a < 3; a++)
                    offset[a] = (at[a] - b->centre[a]) * lattice->h[a];
                const ptrdiff_t point = fc_slab_point(lattice, at);
                const int32_t node = point < 0 ? -1 : b->domain->unknown_at[point];
                if (node < 0)
                    continue;
                *nearest = fc_min(*nearest, fc_norm(offset));
                if (fc_norm(offset) > b->radius * slack)
                    continue;
                if (nodes)
                    nodes[count] = node;
                count++;
            }
    return count;
}

/* Widens a ball that covers no fluid node to the nearest. Returns how many own nodes it covers. */
static size_t fit(ball *b)
{
    double nearest;
    scan(b, NULL, &nearest);
    nearest = -fc_comm_max(b->domain->lattice->comm, -nearest);
    if (nearest > b->radius * slack && !isinf(nearest))
        b->radius = nearest;
    return scan(b, NULL, &nearest);
}

fc_status fc_needles_init(fc_needles *needles, const fc_domain *domain, const fc_options *options,
                          fc_arena *arena, fc_error *error)
{
    const size_t points = (size_t)options->point_count;
    size_t *first = needles->first = FC_ALLOC(arena, points + 1, size_t);
    ball *balls = FC_ALLOC(arena, points, ball);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t p = 0; p < points; p++) {
        balls[p] = place_ball(domain, options->points + 3 * p, options->radius);
        first[p + 1] = first[p] + fit(&balls[p]);
    }
    needles->nodes = FC_ALLOC(arena, first[points], int32_t);
    FC_TRY(fc_arena_check(arena, error));
    double nearest;
    for (size_t p = 0; p < points; p++)
        scan(&balls[p], needles->nodes + first[p], &nearest);
    return FC_OK;
}

fc_status fc_needles_check(const fc_needles *needles, const fc_domain *domain,
                           const fc_options *options, fc_error *error)
{
    const fc_lattice *lattice = domain->lattice;
    for (int p = 0; p < options->point_count; p++) {
        if (fc_comm_any(lattice->comm, needles->first[p + 1] > needles->first[p]))
            continue;
        const double *x = options->points + 3 * p;
        double index[3], far[3];
        fc_lattice_locate(lattice, x, index);
        fc_lattice_place(
            lattice, (int[]){lattice->whole[0] - 1, lattice->whole[1] - 1, lattice->whole[2] - 1},
            far);
        bool inside = true;
        for (int a = 0; a < 3; a++)
            inside &= index[a] >= 0 && index[a] <= lattice->whole[a] - 1;
        return FC_FAIL(error, FC_ERROR_DATA,
                       "The dye source is empty: injection point %d, (%g, %g, %g), is %s. The grid "
                       "reaches from (%g, %g, %g) to (%g, %g, %g). Move Injection Points into the "
                       "fluid, or raise Injection Radius.",
                       p + 1, x[0], x[1], x[2], inside ? "in a solid" : "outside the grid",
                       lattice->origin[0], lattice->origin[1], lattice->origin[2], far[0], far[1],
                       far[2]);
    }
    return FC_OK;
}
