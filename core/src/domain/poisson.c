/* Conjugate gradients, preconditioned by a multigrid cycle. */
#include "domain/poisson.h"

#include "domain/multigrid.h"

/* Of the divergence at the start, in the 2-norm. What is left then changes the amount of dye ten
 * thousand times less than it did. */
static const double tolerance = 1e-4;
/* Added to the diagonal, it keeps the system definite where there is no outflow. It is under the
 * lowest other eigenvalue, (π / n)², for up to some 10,000 nodes a side. */
static const double shift = 1e-9;

/* The coarser levels have as many nodes as the finest if they halve one axis at a time. */
double fc_poisson_bytes(const fc_lattice *lattice, double unknowns)
{
    const double per_node = 4 * sizeof(double) + (2 + 2.0 * lattice->dims) * sizeof(int32_t);
    return (2 * per_node + sizeof(fc_couplings) + 2 * sizeof(double)) * unknowns +
           2 * sizeof(int32_t) * (double)lattice->count;
}

fc_status fc_poisson_init(fc_poisson *poisson, const fc_domain *domain, const float *inflow,
                          fc_error *error)
{
    *poisson = (fc_poisson){.arena.hot = true, .domain = domain};
    fc_arena *arena = &poisson->arena;
    FC_TRY(fc_levels_new(domain, inflow, shift, arena, &poisson->finest, error));
    poisson->potential = FC_ALLOC(arena, poisson->finest->count, double);
    poisson->direction = FC_ALLOC(arena, poisson->finest->count, double);
    return fc_comm_agree(domain->lattice->comm, fc_arena_check(arena, error), error);
}

void fc_poisson_clear(fc_poisson *poisson)
{
    fc_arena_free(&poisson->arena);
}

static size_t point_of(const fc_poisson *poisson, size_t unknown)
{
    return fc_level_point(poisson->finest, (size_t)poisson->domain->point_of[unknown]);
}

void fc_poisson_set_divergence(fc_poisson *poisson, size_t unknown, double divergence)
{
    const int32_t node = poisson->finest->node_at[point_of(poisson, unknown)];
    if (node >= FC_FIRST_NODE)
        poisson->finest->rhs[node] = divergence;
}

static double dot(const fc_level *level, const double *a, const double *b)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = level->begin; i < level->end; i++)
        sum += a[i] * b[i];
    return fc_comm_sum(level->lattice->comm, sum);
}

int fc_poisson_solve(fc_poisson *poisson, int most_iterations, int threads, int frame,
                     fc_warnings *warnings)
{
    fc_level *level = poisson->finest;
    double *potential = poisson->potential, *direction = poisson->direction, *residual = level->rhs;
    const double at_first = dot(level, residual, residual);
    const double enough = tolerance * tolerance * at_first;
    double squared = at_first, previous = INFINITY;
    int taken = 0;
    for (; taken < most_iterations && squared > enough; taken++) {
        fc_multigrid_cycle(level, threads);
        const double product = dot(level, residual, level->x), kept = product / previous;
        for (size_t i = level->begin; i < level->end; i++)
            direction[i] = level->x[i] + kept * direction[i];
        fc_multigrid_multiply(level, direction, threads);
        const double step = product / dot(level, direction, level->spare);
        for (size_t i = level->begin; i < level->end; i++) {
            potential[i] += step * direction[i];
            residual[i] -= step * level->spare[i];
        }
        squared = dot(level, residual, residual);
        previous = product;
    }
    fc_level_exchange_halo(level, potential);
    if (!(squared <= enough))
        fc_warn(
            warnings, FC_WARNING_PROJECTION,
            "Remove Divergence has not converged in frame %d: after %d iterations, %.2g%% of "
            "the divergence is left, so dye is not fully conserved. Check that the fluid has an "
            "outflow wherever it has an inflow, and that the cells are not very flat.",
            frame, taken, 100 * sqrt(squared / at_first));
    return taken;
}

double fc_poisson_gradient(const fc_poisson *poisson, int d, size_t unknown)
{
    const fc_level *level = poisson->finest;
    const size_t point = point_of(poisson, unknown);
    int at[3];
    fc_lattice_indices(&level->box, point, at);
    const ptrdiff_t other = fc_lattice_shift(&level->box, point, at, level->lattice->axis[d], -1);
    const int32_t node = level->node_at[point];
    const int32_t before = other < 0 ? FC_CLOSED_NODE : level->node_at[other];
    if (node == FC_CLOSED_NODE || before == FC_CLOSED_NODE)
        return 0;
    return level->couplings->face[2 * d] * (poisson->potential[node] - poisson->potential[before]);
}
