/* Slabs that hold equally much fluid, against a search through every way of cutting. */
#include "flows.h"
#include "grid/balance.h"

enum { PLANES = 24, RANKS = 3, WIDTH = 40 };

static double fullest(const double *fluid, const int starts[RANKS + 1])
{
    double most = 0;
    for (int rank = 0; rank < RANKS; rank++) {
        double held = 0;
        for (int plane = starts[rank]; plane < starts[rank + 1]; plane++)
            held += fluid[plane];
        most = fmax(most, held);
    }
    return most;
}

static double least_possible(const double *fluid)
{
    double least = INFINITY;
    for (int first = FC_HALO; first < PLANES; first++)
        for (int second = first + FC_HALO; second <= PLANES - FC_HALO; second++)
            least = fmin(least, fullest(fluid, (int[]){0, first, second, PLANES}));
    return least;
}

static void the_fullest_slab_is_within_a_plane_of_the_least_possible(void **state)
{
    (void)state;
    fc_lattice lattice = lattice_of(unit_grid(WIDTH, PLANES, 1), FC_BOUNDARY_AUTOMATIC);
    lattice.slab.owners = RANKS;
    uint64_t seed = 1;
    int moved = 0;
    for (int trial = 0; trial < 200; trial++) {
        double fluid[PLANES];
        const double edge = PLANES * random_share(&seed);
        for (int plane = 0; plane < PLANES; plane++)
            fluid[plane] = floor(random_share(&seed) * ((plane < edge) == trial % 2 ? WIDTH : 3));
        int starts[RANKS + 1];
        if (!fc_balance_slabs(&lattice, fluid, starts)) {
            assert_at_most(fullest(fluid, (int[]){0, 8, 16, PLANES}),
                           least_possible(fluid) + WIDTH);
            continue;
        }
        moved++;
        assert_true(starts[0] == 0 && starts[RANKS] == PLANES);
        for (int rank = 0; rank < RANKS; rank++)
            assert_true(starts[rank + 1] - starts[rank] >= FC_HALO);
        assert_at_most(fullest(fluid, starts), least_possible(fluid) + WIDTH);
    }
    assert_in_range(moved, 100, 200);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fullest_slab_is_within_a_plane_of_the_least_possible)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
