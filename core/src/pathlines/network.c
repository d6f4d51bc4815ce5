/* Conjugate gradients, preconditioned by a multigrid cycle. A coarser cell is the aggregate of up
 * to two finer ones along each axis, with the sums of their weights. */
#include "pathlines/network.h"

#include <string.h>

#include "util/compiler.h"
#include "util/error.h"
#include "util/numeric.h"

/* Of a cell's weights. So much leaks from each, which keeps the system definite where there is no
 * opening. It is under the lowest other eigenvalue for up to some 10,000 cells a side. */
static const double leak = 1e-9;

/* A potential that is constant on aggregates has twice the energy of a smooth one, so their
 * correction is up to that much too small. */
static const double overcorrection = 1.6;

/* Ten are usual. The limit is for passages so narrow and winding that aggregates do not help. */
enum { MOST_ITERATIONS = 200 };

typedef struct level {
    fc_network net;
    struct level *coarser;
    int32_t *parent;
    double *leak, *inverse; /* the second of the diagonal */
    double *rhs, *x;
} level;

static double sum_of_weights(const fc_network_cell *cell)
{
    double sum = 0;
    for (int face = 0; face < 6; face++)
        sum += cell->weight[face];
    return sum;
}

static fc_status allocate_vectors(level *l, fc_arena *arena, fc_error *error)
{
    double **vectors[] = {&l->leak, &l->inverse, &l->rhs, &l->x};
    for (size_t i = 0; i < FC_COUNT(vectors); i++)
        *vectors[i] = FC_ALLOC(arena, l->net.count + 1, double);
    l->parent = FC_ALLOC(arena, l->net.count + 1, int32_t);
    return fc_arena_check(arena, error);
}

static fc_status number_aggregates(level *fine, fc_network *net, fc_error *error)
{
    FC_SCRATCH(scratch);
    for (int d = 0; d < 3; d++)
        net->n[d] = (fine->net.n[d] + 1) / 2;
    int32_t *number =
        FC_ALLOC(&scratch, (size_t)net->n[0] * (size_t)net->n[1] * (size_t)net->n[2], int32_t);
    FC_TRY(fc_arena_check(&scratch, error));
    for (size_t i = 1; i <= fine->net.count; i++) {
        const int32_t *at = fine->net.at[i];
        int32_t *own = &number[at[0] / 2 + net->n[0] * (at[1] / 2 + net->n[1] * (at[2] / 2))];
        *own = *own ? *own : (int32_t)++net->count;
        fine->parent[i] = *own;
    }
    return FC_OK;
}

static void sum_weights(const level *fine, level *coarse)
{
    for (size_t i = 1; i <= fine->net.count; i++) {
        const fc_network_cell *cell = &fine->net.cells[i];
        const int32_t parent = fine->parent[i];
        fc_network_cell *sum = &coarse->net.cells[parent];
        for (int d = 0; d < 3; d++)
            coarse->net.at[parent][d] = fine->net.at[i][d] / 2;
        coarse->leak[parent] += fine->leak[i];
        for (int face = 0; face < 2 * fine->net.dims; face++) {
            const int32_t other = fine->parent[cell->beyond[face]];
            if (other == 0) {
                coarse->leak[parent] += cell->weight[face];
            } else if (other != parent) {
                sum->beyond[face] = other;
                sum->weight[face] += cell->weight[face];
            }
        }
    }
}

static fc_status build_levels(level *l, fc_arena *arena, fc_error *error)
{
    FC_TRY(allocate_vectors(l, arena, error));
    for (size_t i = 1; i <= l->net.count; i++)
        l->leak[i] = leak * sum_of_weights(&l->net.cells[i]);
    for (;; l = l->coarser) {
        for (size_t i = 1; i <= l->net.count; i++)
            l->inverse[i] = 1 / (l->leak[i] + sum_of_weights(&l->net.cells[i]));
        if (l->net.count <= 1)
            return FC_OK;
        level *coarse = l->coarser = FC_ALLOC(arena, 1, level);
        FC_TRY(fc_arena_check(arena, error));
        coarse->net.dims = l->net.dims;
        FC_TRY(number_aggregates(l, &coarse->net, error));
        coarse->net.cells = FC_ALLOC(arena, coarse->net.count + 1, fc_network_cell);
        coarse->net.at = fc_alloc(arena, coarse->net.count + 1, sizeof *coarse->net.at);
        FC_TRY(allocate_vectors(coarse, arena, error));
        sum_weights(l, coarse);
    }
}

/* Lists the cells that are joined to `queue[0]`. Returns their number, or 0 if they have a way out.
 */
static size_t list_closed_part(const fc_network *net, uint8_t *seen, int32_t *queue)
{
    size_t count = 1;
    bool open = false;
    seen[queue[0]] = 1;
    for (size_t q = 0; q < count; q++) {
        const fc_network_cell *cell = &net->cells[queue[q]];
        for (int face = 0; face < 2 * net->dims; face++) {
            const int32_t other = cell->beyond[face];
            open |= other == 0 && cell->weight[face] > 0;
            queue[count] = other;
            count += other != 0 && !seen[other];
            seen[other] = 1;
        }
    }
    return open ? 0 : count;
}

/* What has no way out would need a potential without bound, and each such part would cost many
 * iterations. */
static fc_status drop_what_must_stay(const fc_network *net, double *excess, fc_error *error)
{
    FC_SCRATCH(arena);
    uint8_t *seen = FC_ALLOC(&arena, net->count + 1, uint8_t);
    int32_t *queue = FC_ALLOC(&arena, net->count + 1, int32_t);
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t first = 1; first <= net->count; first++) {
        queue[0] = (int32_t)first;
        const size_t count = seen[first] ? 0 : list_closed_part(net, seen, queue);
        double sum = 0, weights = 0;
        for (size_t q = 0; q < count; q++) {
            sum += excess[queue[q]];
            weights += sum_of_weights(&net->cells[queue[q]]);
        }
        for (size_t q = 0; q < count; q++)
            excess[queue[q]] -= sum / weights * sum_of_weights(&net->cells[queue[q]]);
    }
    return FC_OK;
}

/* Inlining with a constant `faces` unrolls the inner loops. */

FC_ALWAYS_INLINE double outflow(const level *l, int faces, const double *x, size_t i)
{
    const fc_network_cell *cell = &l->net.cells[i];
    double sum = l->leak[i] * x[i];
    for (int face = 0; face < faces; face++)
        sum += cell->weight[face] * (x[i] - x[cell->beyond[face]]);
    return sum;
}

/* A step of Gauss and Seidel. The cell that has just been set comes last, as all else can be worked
 * out meanwhile. */
FC_ALWAYS_INLINE void relax(const level *l, int faces, int latest, size_t i)
{
    const fc_network_cell *cell = &l->net.cells[i];
    double sum = l->rhs[i];
    for (int face = faces - 1; face >= 0; face--)
        if (face != latest)
            sum += cell->weight[face] * l->x[cell->beyond[face]];
    l->x[i] =
        sum * l->inverse[i] + cell->weight[latest] * l->inverse[i] * l->x[cell->beyond[latest]];
}

FC_ALWAYS_INLINE void descend(const level *l, int faces)
{
    memset(l->x, 0, (l->net.count + 1) * sizeof *l->x);
    for (size_t i = 1; i <= l->net.count; i++)
        relax(l, faces, 0, i);
    if (!l->coarser)
        return;
    memset(l->coarser->rhs, 0, (l->coarser->net.count + 1) * sizeof *l->rhs);
    for (size_t i = 1; i <= l->net.count; i++)
        l->coarser->rhs[l->parent[i]] += l->rhs[i] - outflow(l, faces, l->x, i);
}

FC_ALWAYS_INLINE void ascend(const level *l, int faces)
{
    for (size_t i = 1; i <= l->net.count; i++)
        l->x[i] += overcorrection * l->coarser->x[l->parent[i]];
    for (size_t i = l->net.count; i >= 1; i--)
        relax(l, faces, 1, i);
}

static void cycle(const level *l)
{
    if (l->net.dims == 3)
        descend(l, 6);
    else
        descend(l, 4);
    if (!l->coarser)
        return;
    cycle(l->coarser);
    if (l->net.dims == 3)
        ascend(l, 6);
    else
        ascend(l, 4);
}

/* Returns the product of the two. */
FC_ALWAYS_INLINE double multiply(const level *l, int faces, const double *x, double *restrict flows)
{
    double product = 0;
    for (size_t i = 1; i <= l->net.count; i++) {
        flows[i] = outflow(l, faces, x, i);
        product += flows[i] * x[i];
    }
    return product;
}

static double dot(size_t count, const double *a, const double *b)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 1; i <= count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Returns the sum of the sizes of what is left. */
static double advance(const level *l, double step, const double *direction, double *potential)
{
    double left = 0;
#pragma omp simd reduction(+ : left)
    for (size_t i = 1; i <= l->net.count; i++) {
        potential[i] += step * direction[i];
        l->rhs[i] -= step * l->x[i];
        left += fabs(l->rhs[i]);
    }
    return left;
}

fc_status fc_network_solve(const fc_network *network, double *excess, double enough,
                           double *potential, fc_error *error)
{
    FC_SCRATCH(arena);
    const size_t count = network->count;
    level l = {.net = *network};
    double *direction = FC_ALLOC(&arena, count + 1, double);
    FC_TRY(build_levels(&l, &arena, error));
    FC_TRY(drop_what_must_stay(network, excess, error));
    l.rhs = excess;
    double at_first = 0, previous = INFINITY;
    for (size_t i = 1; i <= count; i++)
        at_first += fabs(excess[i]);
    double left = at_first;
    for (int taken = 0; taken < MOST_ITERATIONS && left > enough; taken++) {
        cycle(&l);
        const double product = dot(count, excess, l.x), kept = product / previous;
        for (size_t i = 1; i <= count; i++)
            direction[i] = l.x[i] + kept * direction[i];
        const double energy =
            network->dims == 3 ? multiply(&l, 6, direction, l.x) : multiply(&l, 4, direction, l.x);
        if (!(energy > 0))
            break;
        left = advance(&l, product / energy, direction, potential);
        previous = product;
    }
    if (!(left < at_first))
        memset(potential, 0, (count + 1) * sizeof *potential);
    return FC_OK;
}
