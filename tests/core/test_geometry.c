/* The domain as a value: its cells' sizes, its openings, and which frames share it. */
#include <string.h>

#include "flows.h"
#include "post.h"

enum { NX = 30, NY = 40 };

static fc_prepared *prepare_plainly(const fc_lattice *lattice, fc_flow *flow)
{
    const fc_settings settings = fc_default_settings(FC_TRANSPORT);
    return prepare(lattice, &settings, true, flow);
}

/* Sums the cells' volumes, and the areas of their faces on an open side at x min. */
static void measure(const fc_grid *grid, const int faces[6], bool axisymmetric, double sums[2])
{
    fc_lattice lattice;
    assert_int_equal(fc_lattice_init(&lattice, grid, faces, axisymmetric, NULL, FC_HALO, NULL),
                     FC_OK);
    fc_prepared *prepared = prepare_plainly(&lattice, uniform_flow(&lattice, 1, 0));
    sums[0] = sums[1] = 0;
    for (size_t point = 0; point < lattice.count; point++) {
        int at[3];
        ptrdiff_t other;
        fc_lattice_indices(&lattice, point, at);
        sums[0] += fc_cell_volume(prepared->geometry, at);
        if (fc_beyond_face(prepared->geometry, point, at, 0, &other) == FC_OPEN_SIDE)
            sums[1] += fc_face_area(prepared->geometry, at, 0);
    }
    fc_prepared_destroy(prepared);
}

static void cells_end_at_an_open_side_and_half_a_cell_beyond_a_wall(void **state)
{
    (void)state;
    const fc_grid grid = {.nodes = {11, 5, 1}, .spacing = {0.3, 0.5, 1}};
    double sums[2];
    measure(&grid, (int[6]){0}, false, sums);
    assert_at_most(fabs(sums[0] - 3 * 2) + fabs(sums[1] - 2), 1e-13);
    measure(&grid, (int[6]){FC_BOUNDARY_WALL, 0, FC_BOUNDARY_PERIODIC, FC_BOUNDARY_PERIODIC}, false,
            sums);
    assert_at_most(fabs(sums[0] - 3.15 * 2.5) + sums[1], 1e-13);
    /* A cylinder of radius 2.25 and length 3. */
    measure(&grid, (int[6]){0, 0, 0, FC_BOUNDARY_WALL}, true, sums);
    assert_at_most(fabs(sums[0] - FC_PI * 2.25 * 2.25 * 3) + fabs(sums[1] - FC_PI * 2.25 * 2.25),
                   1e-12);
}

/* Two channels along x that start on the box and end inside it. */
static fc_flow *two_channels(const fc_lattice *lattice, double speed)
{
    fc_flow *flow = NULL;
    if (fc_flow_new(lattice, 0, (fc_contents){0}, &flow, NULL) != FC_OK)
        give_up("There is no flow.");
    for (size_t point = 0; point < lattice->count; point++) {
        int at[3];
        fc_lattice_whole_indices(lattice, point, at);
        const bool lower = at[1] >= 4 && at[1] < 23 && at[0] < 25;
        const bool upper = at[1] >= 28 && at[1] < 36 && at[0] < 15;
        flow->tags[point] = lower || upper ? FC_TAG_FLUID : 0;
        flow->velocity[0][point] = speed;
    }
    fc_flow_update(lattice, flow);
    return flow;
}

static void check_numbers(const fc_ranks *ranks, void *context)
{
    bool *right = context;
    const fc_grid grid = {.nodes = {NX, NY, 1}, .spacing = {-1, 1, 1}};
    const fc_settings settings = fc_default_settings(FC_TRANSPORT);
    fc_comm *comm;
    fc_lattice lattice;
    fc_prepared *prepared = NULL;
    if (fc_comm_new(ranks, &comm, NULL) != FC_OK ||
        fc_lattice_init(&lattice, &grid, NULL, false, comm, FC_HALO, NULL) != FC_OK ||
        fc_prepare_anew(&(fc_preparation){&lattice, &lattice, &settings, &(fc_warnings){0}, NULL},
                        two_channels(&lattice, 1), true, &prepared, NULL) != FC_OK)
        give_up("There is no geometry.");
    const fc_geometry *g = prepared->geometry;
    bool holds = g->fluid_count == 19 * 25 + 8 * 15 && g->opening_count == 3 &&
                 strcmp(g->openings[0].name, "x max") == 0 && !g->openings[1].name;
    for (const fc_opening_node *node = g->nodes; node < g->nodes + g->node_count; node++) {
        int at[3];
        fc_lattice_whole_indices(&lattice, (size_t)node->point, at);
        holds &= fc_opening_number(g, node) == (at[0] == 0 ? 1 : at[1] < 25 ? 2 : 3);
        holds &= (prepared->inflow[node->point] > 0) == (at[0] == 0);
    }
    right[ranks->rank] = holds;
    fc_prepared_destroy(prepared);
    fc_comm_destroy(comm);
}

/* The grid's x runs backwards, so its first nodes are at x max. */
static void openings_have_the_same_numbers_and_names_on_any_ranks(void **state)
{
    (void)state;
    for (int ranks = 1; ranks <= 3; ranks++) {
        bool right[MOST_RANKS] = {false};
        run_ranks(ranks, check_numbers, right);
        for (int rank = 0; rank < ranks; rank++)
            assert_true(right[rank]);
    }
}

static void frames_share_a_geometry_while_their_fluid_and_openings_stay(void **state)
{
    (void)state;
    const fc_lattice lattice = lattice_of(unit_grid(NX, NY, 1), FC_BOUNDARY_AUTOMATIC);
    const fc_settings settings = fc_default_settings(FC_TRANSPORT);
    fc_prepared *first = prepare_plainly(&lattice, two_channels(&lattice, 1));
    enum { FASTER, AT_REST, NARROWER, CHANGES };
    for (int change = 0; change < CHANGES; change++) {
        fc_flow *flow = two_channels(&lattice, change == AT_REST ? 0 : 2);
        flow->tags[point_at(&lattice, 8, 4)] = change == NARROWER ? 0 : FC_TAG_FLUID;
        fc_flow_update(&lattice, flow);
        const fc_preparation how = {&lattice, &lattice, &settings, &(fc_warnings){0},
                                    first->geometry};
        fc_prepared *next = NULL;
        assert_int_equal(fc_prepare_anew(&how, flow, true, &next, NULL), FC_OK);
        assert_int_equal(next->geometry == first->geometry, change == FASTER);
        assert_int_equal(fc_same_fluid(next->geometry, first->geometry), change != NARROWER);
        fc_prepared_destroy(next);
    }
    fc_prepared_destroy(first);
}

/* The flow u = x, v = -y meets a masked plate at y = 0. Refining holds the velocity constant over
 * the last half cell, where it then seems not to slow towards the plate. */
static void refinement_makes_no_opening_in_a_wall(void **state)
{
    (void)state;
    static double u[NY][NX], v[NY][NX], fluid[NY][NX];
    static unsigned char kinds[4 * NX * 4 * NY];
    for (int j = 0; j < NY; j++)
        for (int i = 0; i < NX; i++) {
            u[j][i] = i - NX / 2.0;
            v[j][i] = -fmin(j - 2, 4);
            fluid[j][i] = j > 2;
        }
    fc_frame frame = fc_empty_frame();
    frame.velocity[0].data = u;
    frame.velocity[1].data = v;
    frame.fluid_mask.data = fluid;
    fc_options options = fc_default_options();
    for (options.refinement = 1; options.refinement <= 4; options.refinement++) {
        fc_grid grid = {.nodes = {NX, NY, 1}, .spacing = {10, 1, 1}};
        fc_solver *solver;
        assert_int_equal(fc_solver_new(&grid, &options, &solver, NULL), FC_OK);
        assert_int_equal(advance(solver, 0, &frame, 1, NULL), FC_OK);
        assert_int_equal(fc_solver_read(solver, FC_OUTPUT_NODE_KIND, 0, kinds, NULL), FC_OK);
        fc_solver_grid(solver, &grid);
        for (int j = 0; j < grid.nodes[1] - 1; j++)
            for (int i = 1; i < grid.nodes[0] - 1; i++)
                assert_in_range(kinds[i + grid.nodes[0] * j], FC_NODE_SOLID, FC_NODE_FLUID);
        fc_solver_destroy(solver);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_end_at_an_open_side_and_half_a_cell_beyond_a_wall),
        cmocka_unit_test(openings_have_the_same_numbers_and_names_on_any_ranks),
        cmocka_unit_test(frames_share_a_geometry_while_their_fluid_and_openings_stay),
        cmocka_unit_test(refinement_makes_no_opening_in_a_wall)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
