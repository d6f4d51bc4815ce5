/* The solve behind Remove Divergence: how fast it converges, and that slabs and threads do not
 * change it. What it leaves is summed here from its gradients, node by node. */
#include "domain/poisson.h"
#include "failing.h"
#include "flows.h"

enum { MOST = 48 * 48 * 48 };

typedef enum shape { BOX, VESSEL, POROUS } shape;

/* Unless x is periodic, its first plane is inflow and its last outflow. */
typedef struct problem {
    fc_grid grid;
    shape shape;
    bool periodic;
    int threads;
} problem;

typedef struct outcome {
    fc_status status[MOST_RANKS];
    int iterations[MOST_RANKS];
    double gradient[MOST][3]; /* by point of the whole grid */
} outcome;

static outcome found, alone;
static long refused = -1; /* which of the second rank's allocations fails */

static size_t index_of(const problem *p, const int at[3])
{
    const int *n = p->grid.nodes;
    size_t index = 0;
    for (int a = 2; a >= 0; a--)
        index = index * (size_t)n[a] + (size_t)((at[a] + n[a]) % n[a]);
    return index;
}

static double noise(size_t index)
{
    uint64_t seed = (index ^ index >> 7) * 0x9e3779b97f4a7c15U;
    seed ^= seed >> 29;
    return random_share(&seed);
}

static bool is_fluid(const problem *p, const int at[3])
{
    const int *n = p->grid.nodes;
    const double x = (double)at[0] / n[0], y = (at[1] + 0.5) / n[1], z = (at[2] + 0.5) / n[2];
    if (p->shape == VESSEL)
        return hypot(y - 0.5 - 0.25 * sin(7 * x), z - 0.5) < 0.2;
    return p->shape == BOX || noise(MOST + index_of(p, at)) > 0.15;
}

static float inflow_at(const problem *p, const int at[3])
{
    return p->periodic ? 0.F : (float)((at[0] == 0) - (at[0] == p->grid.nodes[0] - 1));
}

/* Of a noisy flow along x that stops at walls, so it sums to zero over a closed region. */
static double divergence_at(const problem *p, const int at[3])
{
    double sum = 0;
    for (int side = 0; side < 2; side++) {
        const int other[3] = {at[0] + 2 * side - 1, at[1], at[2]};
        const size_t face = index_of(p, side ? other : at);
        if (is_fluid(p, other))
            sum += (2 * side - 1) *
                   (1 + sin(0.1 * (double)(face % (size_t)p->grid.nodes[0])) + 0.1 * noise(face));
    }
    return sum;
}

static void solve_on(const problem *p, const fc_domain *domain, float *inflow)
{
    const fc_lattice *lattice = domain->lattice;
    const int rank = fc_comm_rank(lattice->comm);
    int at[3];
    for (size_t i = 0; i < domain->count; i++) {
        fc_lattice_whole_indices(lattice, (size_t)domain->point_of[i], at);
        inflow[i] = inflow_at(p, at);
    }
    fc_poisson poisson;
    fc_error own;
    if (rank == 1)
        fail_allocation(refused);
    const fc_status status = fc_poisson_init(&poisson, domain, inflow, &own);
    if (rank == 1)
        counted_thread = 0;
    found.status[rank] = fc_comm_finish(lattice->comm, status, &own, NULL);
    if (status != FC_OK) {
        fc_poisson_clear(&poisson);
        return;
    }
    for (size_t i = 0; i < domain->count; i++) {
        fc_lattice_whole_indices(lattice, (size_t)domain->point_of[i], at);
        fc_poisson_set_divergence(&poisson, i, divergence_at(p, at));
    }
    found.iterations[rank] = fc_poisson_solve(&poisson, 100, p->threads, 0, &(fc_warnings){0});
    for (size_t i = 0; i < domain->count; i++) {
        fc_lattice_whole_indices(lattice, (size_t)domain->point_of[i], at);
        for (int d = 0; d < lattice->dims; d++)
            found.gradient[index_of(p, at)][lattice->axis[d]] = fc_poisson_gradient(&poisson, d, i);
    }
    fc_poisson_clear(&poisson);
}

static void solve_on_rank(const fc_ranks *ranks, void *context)
{
    static float inflow[MOST_RANKS][MOST];
    const problem *p = context;
    const int kind = p->periodic ? FC_BOUNDARY_PERIODIC : FC_BOUNDARY_AUTOMATIC;
    fc_comm *comm;
    fc_lattice lattice;
    fc_flow *flow;
    fc_domain domain;
    fc_comm_new(ranks, &comm, NULL);
    fc_lattice_init(&lattice, &p->grid, (int[]){kind, kind, kind, kind, kind, kind}, false, comm,
                    FC_HALO, NULL);
    fc_flow_new(&lattice, 0, (fc_contents){0}, &flow, NULL);
    for (size_t point = lattice.begin; point < lattice.end; point++) {
        int at[3];
        fc_lattice_whole_indices(&lattice, point, at);
        flow->tags[point] = is_fluid(p, at) ? FC_TAG_FLUID : 0;
    }
    fc_flow_update(&lattice, flow);
    if (domain_of(&lattice, flow, &domain) != FC_OK)
        give_up("There is no domain.");
    solve_on(p, &domain, inflow[ranks->rank]);
    fc_domain_clear(&domain);
    fc_flow_destroy(flow);
    fc_comm_destroy(comm);
}

/* The share of the divergence that the gradients leave, in the 2-norm. */
static double share_left(const problem *p)
{
    const int *n = p->grid.nodes;
    double before = 0, after = 0;
    for (int i = 0; i < n[0] * n[1] * n[2]; i++) {
        const int at[3] = {i % n[0], i / n[0] % n[1], i / n[0] / n[1]};
        if (!is_fluid(p, at) || inflow_at(p, at) != 0)
            continue;
        double left = divergence_at(p, at);
        before += left * left;
        for (int a = 0; a < 3; a++) {
            const int next[3] = {at[0] + (a == 0), at[1] + (a == 1), at[2] + (a == 2)};
            left += found.gradient[index_of(p, next)][a] - found.gradient[i][a];
        }
        after += left * left;
    }
    return sqrt(after / before);
}

/* Returns the iterations. The tolerance is 1e-4, and the shift of the diagonal adds at most 1e-9
 * over the lowest eigenvalue, which is over 1e-5 on these grids. */
static int solve(problem p, int ranks)
{
    memset(&found, 0, sizeof found);
    run_ranks(ranks, solve_on_rank, &p);
    for (int rank = 0; rank < ranks; rank++) {
        assert_int_equal(found.status[rank], FC_OK);
        assert_int_equal(found.iterations[rank], found.iterations[0]);
    }
    assert_at_most(share_left(&p), 2e-4);
    return found.iterations[0];
}

/* Without a preconditioner it takes an iteration for each of the 48 nodes or more from the inflow
 * to the outflow. A cycle that halves the error in each takes 14. */
static void few_iterations_suffice_on_any_grid(void **state)
{
    (void)state;
    const problem problems[] = {{{{400, 1, 1}, .spacing = {1, 1, 1}}, BOX, false, 1},
                                {{{255, 129, 1}, .spacing = {1, 1, 1}}, BOX, false, 1},
                                {{{128, 128, 1}, .spacing = {1, 0.05, 1}}, BOX, false, 1},
                                {{{99, 1, 75}, .spacing = {1, 1, 1}}, BOX, true, 1},
                                {{{48, 48, 48}, .spacing = {1, 1, 6}}, BOX, false, 1},
                                {{{96, 33, 33}, .spacing = {1, 1, 1}}, VESSEL, false, 1}};
    for (size_t i = 0; i < FC_COUNT(problems); i++)
        assert_in_range(solve(problems[i], 1), 1, 14);
}

static void threads_change_no_bit(void **state)
{
    (void)state;
    problem p = {{{40, 30, 30}, .spacing = {1, 1, 1}}, POROUS, false, 1};
    solve(p, 1);
    alone = found;
    p.threads = 2;
    solve(p, 1);
    assert_memory_equal(found.gradient, alone.gradient, sizeof found.gradient);
}

/* The slabs start on odd planes and on even ones, and the last problem leaves ranks idle. Only the
 * rounding of the dot products differs. A cycle that depended on the slabs would differ by about
 * the tolerance. */
static void slabs_change_only_the_rounding(void **state)
{
    (void)state;
    const problem problems[] = {{{{21, 37, 1}, .spacing = {1, 1, 1}}, POROUS, true, 1},
                                {{{20, 45, 1}, .spacing = {1, 0.2, 1}}, VESSEL, false, 1},
                                {{{24, 14, 23}, .spacing = {1, 1, 1}}, VESSEL, false, 1},
                                {{{9, 10, 7}, .spacing = {1, 1, 3}}, BOX, true, 1}};
    for (size_t i = 0; i < FC_COUNT(problems); i++) {
        const int iterations = solve(problems[i], 1), *n = problems[i].grid.nodes;
        alone = found;
        for (int ranks = 2; ranks <= MOST_RANKS; ranks++) {
            assert_int_equal(solve(problems[i], ranks), iterations);
            for (int j = 0; j < 3 * n[0] * n[1] * n[2]; j++)
                assert_at_most(fabs(found.gradient[j / 3][j % 3] - alone.gradient[j / 3][j % 3]),
                               1e-10);
        }
    }
}

static void every_allocation_may_fail_on_one_rank(void **state)
{
    (void)state;
    problem p = {{{5, 11, 1}, .spacing = {1, 1, 1}}, BOX, false, 1};
    solve(p, 3);
    const long total = allocations;
    assert_true(total > 0);
    for (refused = 0; refused < total; refused++) {
        run_ranks(3, solve_on_rank, &p);
        for (int rank = 0; rank < 3; rank++)
            assert_int_equal(found.status[rank], FC_ERROR_MEMORY);
    }
    refused = -1;
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(few_iterations_suffice_on_any_grid),
                                       cmocka_unit_test(threads_change_no_bit),
                                       cmocka_unit_test(slabs_change_only_the_rounding),
                                       cmocka_unit_test(every_allocation_may_fail_on_one_rank)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
