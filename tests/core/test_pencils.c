/* Which rank differentiates which lines across the slabs, in plane shapes with a known answer. */
#include "domain/pencils.h"
#include "flows.h"
#include "post.h"

enum { RANKS = 3, WIDTH = 90 * FC_BLOCK_LINES, THICKNESS = 20 };

typedef struct shares {
    bool (*is_fluid)(int i, int j);
    size_t slab[RANKS], pencil[RANKS], received[RANKS]; /* nodes */
} shares;

static void count_nodes(const fc_ranks *ranks, void *context)
{
    shares *s = context;
    const fc_grid grid = unit_grid(WIDTH, RANKS * THICKNESS, 1);
    const int faces[6] = {0}, rank = ranks->rank;
    fc_comm *comm;
    fc_lattice lattice;
    fc_flow *flow;
    fc_domain domain;
    if (fc_comm_new(ranks, &comm, NULL) != FC_OK ||
        fc_lattice_init(&lattice, &grid, faces, false, comm, FC_HALO, NULL) != FC_OK ||
        fc_flow_new(&lattice, 0, (fc_contents){0}, &flow, NULL) != FC_OK)
        give_up("There is no flow.");
    for (size_t point = 0; point < lattice.count; point++) {
        int at[3];
        fc_lattice_whole_indices(&lattice, point, at);
        flow->tags[point] = s->is_fluid(at[0], at[1]) ? FC_TAG_FLUID : 0;
    }
    if (domain_of(&lattice, flow, &domain) != FC_OK)
        give_up("There is no domain.");
    s->slab[rank] = domain.count;
    s->received[rank] = domain.length - domain.known;
    for (size_t k = 0; k < domain.transpose.segments.count; k++)
        s->pencil[rank] += (size_t)domain.transpose.segments.list[k].n;
    fc_domain_clear(&domain);
    fc_flow_destroy(flow);
    fc_comm_destroy(comm);
}

/* Each slab has a third of the lines to itself, and the first has the last third. */
static bool on_falling_steps(int i, int j)
{
    return i / (WIDTH / RANKS) == RANKS - 1 - j / THICKNESS;
}

static void lines_within_one_slab_stay_with_its_rank(void **state)
{
    (void)state;
    shares s = {.is_fluid = on_falling_steps};
    run_ranks(RANKS, count_nodes, &s);
    for (int rank = 0; rank < RANKS; rank++) {
        assert_int_equal(s.pencil[rank], WIDTH / RANKS * THICKNESS);
        assert_int_equal(s.received[rank], 0);
    }
}

/* The slabs hold 2, 4 and 3 ninths of the fluid. */
static bool in_uneven_slabs(int i, int j)
{
    (void)i;
    return j >= THICKNESS / 2 && j < RANKS * THICKNESS - THICKNESS / 4;
}

static void a_fuller_slab_comes_with_a_smaller_pencil(void **state)
{
    (void)state;
    shares s = {.is_fluid = in_uneven_slabs};
    run_ranks(RANKS, count_nodes, &s);
    const double fluid = (double)(s.slab[0] + s.slab[1] + s.slab[2]);
    assert_int_equal(s.slab[1], 2 * s.slab[0]);
    /* Two axes are swept. A block is a sixtieth of a rank's nodes, and the work of the segments'
     * ends, which is not counted here, shifts less than that. */
    for (int rank = 0; rank < RANKS; rank++)
        assert_at_most(fabs((double)(s.slab[rank] + s.pencil[rank]) / (2 * fluid / RANKS) - 1),
                       1.0 / 30);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(lines_within_one_slab_stay_with_its_rank),
                                       cmocka_unit_test(a_fuller_slab_comes_with_a_smaller_pencil)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
