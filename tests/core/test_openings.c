/* Where flow enters and leaves: the box's faces, openings that are found, and named ones. */
#include "flows.h"

/* A channel's nodes are from FIRST to LAST along it, and from FIRST to TOP across it. */
enum { N = 24, FIRST = 4, LAST = 19, TOP = 11 };

/* The speeds are about 1, and are stored in single precision. */
static const double rounding = 1e-6;

static fc_prepared *find_inflow(const fc_lattice *lattice, fc_flow *flow)
{
    const fc_settings settings = fc_default_settings(FC_TRANSPORT);
    return prepare(lattice, &settings, true, flow);
}

static fc_lattice box(int dims)
{
    return lattice_of(unit_grid(N, N, dims == 3 ? N : 1), FC_BOUNDARY_AUTOMATIC);
}

/* A shear, so that each node of an end has a speed of its own. */
static double profile(int across)
{
    return 1 + 0.05 * (across - FIRST);
}

static fc_flow *channel(const fc_lattice *lattice, int axis, int direction)
{
    fc_flow *flow = uniform_flow(lattice, 0, 0);
    for (size_t point = 0; point < lattice->count; point++) {
        int at[3];
        fc_lattice_indices(lattice, point, at);
        for (int a = 0; a < 3; a++)
            if (a < lattice->dims && (at[a] < FIRST || at[a] > (a == axis ? LAST : TOP)))
                flow->tags[point] = 0;
        flow->velocity[axis][point] = direction * profile(at[(axis + 1) % lattice->dims]);
    }
    return flow;
}

/* The cosine between a channel and the smoothed normal, at a node this far from an end and from the
 * walls. The normal is the first moment of the fluid, with weights of 1, 4, 6, 4 and 1 along each
 * axis. Those that lie in the fluid add up to 11, 15 and 16 at depths 0, 1 and 2, and their moments
 * to 6, 2 and 0. So at a plane's corner the normal is (66, 66), and one node along the wall it is
 * (22, 90). */
static double cosine_at(const int depth[3], int dims)
{
    static const double sums[] = {11, 15, 16}, moments[] = {6, 2, 0};
    double normal[3] = {0};
    for (int a = 0; a < dims; a++)
        normal[a] = depth[a] < 2 ? moments[depth[a]] / sums[depth[a]] : 0;
    return normal[0] > 0 ? normal[0] / fc_norm(normal) : 0;
}

/* An opening is the edge of the mask at an end, as far as the cosine is over 0.2. */
static double expected_in_channel(const fc_lattice *lattice, size_t point, int axis, int direction)
{
    int at[3], depth[3] = {0};
    fc_lattice_indices(lattice, point, at);
    bool on_edge = false;
    for (int k = 0; k < lattice->dims; k++) {
        const int i = at[(axis + k) % lattice->dims], last = k == 0 ? LAST : TOP;
        depth[k] = i - FIRST < last - i ? i - FIRST : last - i;
        if (depth[k] < 0)
            return 0;
        on_edge |= depth[k] == 0;
    }
    const double cosine = cosine_at(depth, lattice->dims);
    const int inward = at[axis] < N / 2 ? direction : -direction;
    return on_edge && cosine > 0.2 ? inward * cosine * profile(at[(axis + 1) % lattice->dims]) : 0;
}

static void a_channel_cut_inside_the_box_is_open_at_its_two_ends(void **state)
{
    (void)state;
    for (int dims = 2; dims <= 3; dims++)
        for (int k = 0; k < 2 * dims; k++) {
            const int axis = k / 2, direction = k % 2 ? -1 : 1;
            const fc_lattice lattice = box(dims);
            fc_flow *flow = channel(&lattice, axis, direction);
            fc_prepared *found = find_inflow(&lattice, flow);
            assert_true(found->has_found_openings);
            for (size_t p = 0; p < lattice.count; p++)
                assert_at_most(
                    fabs(found->inflow[p] - expected_in_channel(&lattice, p, axis, direction)),
                    rounding);
            fc_prepared_destroy(found);
        }
}

/* Away from the box's faces. */
static int count_open(const fc_lattice *lattice, const fc_prepared *found, int sign)
{
    int count = 0;
    for (int j = 1; j < lattice->n[1] - 1; j++)
        for (int i = 1; i < lattice->n[0] - 1; i++)
            count += (double)found->inflow[point_at(lattice, i, j)] * sign > 0;
    return count;
}

static void check_closed(const fc_lattice *lattice, fc_prepared *found)
{
    assert_false(found->has_found_openings);
    assert_int_equal(count_open(lattice, found, 1) + count_open(lattice, found, -1), 0);
    fc_prepared_destroy(found);
}

static void the_search_can_be_turned_off(void **state)
{
    (void)state;
    const fc_lattice lattice = box(2);
    for (int search = 0; search <= 1; search++) {
        fc_settings settings = fc_default_settings(FC_TRANSPORT);
        settings.find_openings = !search;
        check_closed(&lattice, prepare(&lattice, &settings, search, channel(&lattice, 0, 1)));
    }
}

/* A masked disc, in the potential flow of a unit stream, a doublet and a source at its centre. */
static fc_prepared *round_disc(const fc_lattice *lattice, double y0, double radius, double doublet,
                               double source)
{
    fc_flow *flow = uniform_flow(lattice, 1, 0);
    for (int j = 0; j < lattice->n[1]; j++)
        for (int i = 0; i < lattice->n[0]; i++) {
            const size_t point = point_at(lattice, i, j);
            const double x = i - 23.3, y = j - y0, r2 = x * x + y * y;
            flow->tags[point] = r2 > radius * radius ? FC_TAG_FLUID : 0;
            flow->velocity[0][point] += (source * x - doublet * (x * x - y * y) / r2) / r2;
            flow->velocity[1][point] += (source * y - doublet * 2 * x * y / r2) / r2;
        }
    return find_inflow(lattice, flow);
}

/* Half a cylinder on the box's face is not surrounded by fluid, so there only the fall of the
 * normal velocity shows it to be a wall. */
static void potential_flow_round_a_cylinder_has_no_opening(void **state)
{
    (void)state;
    const fc_lattice lattice = lattice_of(unit_grid(2 * N, 2 * N, 1), FC_BOUNDARY_AUTOMATIC);
    for (int radius = 3; radius <= 12; radius++) {
        check_closed(&lattice, round_disc(&lattice, 23.6, radius, radius * radius, 0));
        check_closed(&lattice, round_disc(&lattice, 0, radius, radius * radius, 0));
    }
}

static void a_masked_hole_in_a_stream_is_closed_unless_it_is_a_source(void **state)
{
    (void)state;
    const fc_lattice lattice = lattice_of(unit_grid(2 * N, 2 * N, 1), FC_BOUNDARY_AUTOMATIC);
    for (int radius = 3; radius <= 12; radius++)
        check_closed(&lattice, round_disc(&lattice, 23.6, radius, 0, 0));

    /* With the doublet, the normal velocity is the source's alone, and is 5 all round. */
    fc_prepared *found = round_disc(&lattice, 23.6, 10, 100, 50);
    int edge = 0;
    for (int j = 1; j < 2 * N - 1; j++)
        for (int i = 1; i < 2 * N - 1; i++) {
            const uint8_t *tags = &found->flow->tags[point_at(&lattice, i, j)];
            edge += tags[0] && !(tags[-1] && tags[1] && tags[-2 * N] && tags[2 * N]);
        }
    assert_true(found->has_found_openings);
    assert_int_equal(count_open(&lattice, found, 1), edge);
    assert_int_equal(count_open(&lattice, found, -1), 0);
    fc_prepared_destroy(found);
}

/* Tags the channel's whole width at one place along x. */
static void tag_across(const fc_lattice *lattice, int i, uint8_t tag, fc_flow *flow)
{
    for (int j = FIRST; j <= TOP; j++)
        flow->tags[point_at(lattice, i, j)] |= tag;
    flow->has.inflow_mask |= tag == FC_TAG_INFLOW;
}

static void a_moving_wall_is_no_opening(void **state)
{
    (void)state;
    const fc_lattice lattice = box(2);
    fc_flow *flow = channel(&lattice, 0, 1);
    tag_across(&lattice, FIRST - 1, FC_TAG_MOVING, flow);
    tag_across(&lattice, LAST, FC_TAG_MOVING, flow);
    check_closed(&lattice, find_inflow(&lattice, flow));

    /* One piston leaves the far end open. */
    flow = channel(&lattice, 0, 1);
    tag_across(&lattice, FIRST - 1, FC_TAG_MOVING, flow);
    fc_prepared *found = find_inflow(&lattice, flow);
    for (size_t p = 0; p < lattice.count; p++)
        assert_at_most(fabs(found->inflow[p] - fmin(expected_in_channel(&lattice, p, 0, 1), 0)),
                       rounding);
    fc_prepared_destroy(found);
}

/* The end that is not named stays closed, as the mask replaces the search. */
static void a_named_cap_follows_the_flow(void **state)
{
    (void)state;
    const fc_lattice lattice = box(2);
    for (int k = 0; k < 4; k++) {
        const int direction = k % 2 ? -1 : 1, end = k / 2 ? LAST : FIRST;
        fc_flow *flow = channel(&lattice, 0, direction);
        tag_across(&lattice, end, FC_TAG_INFLOW, flow);
        fc_prepared *found = find_inflow(&lattice, flow);
        assert_false(found->has_found_openings);
        for (int p = 0; p < N * N; p++) {
            const double inward = (end == FIRST ? direction : -direction) * profile(p / N);
            assert_at_most(fabs(found->inflow[p] - (flow->tags[p] & FC_TAG_INFLOW ? inward : 0)),
                           rounding);
        }
        fc_prepared_destroy(found);
    }
}

static void a_named_slice_or_strip_of_wall_is_always_inflow(void **state)
{
    (void)state;
    const fc_lattice lattice = box(2);
    for (int direction = -1; direction <= 1; direction++) {
        fc_flow *flow = channel(&lattice, 0, direction);
        tag_across(&lattice, 8, FC_TAG_INFLOW, flow);
        for (int i = 12; direction && i < 16; i++)
            flow->tags[point_at(&lattice, i, TOP)] |= FC_TAG_INFLOW;
        flow->tags[0] |= FC_TAG_INFLOW; /* in the solid, where it counts for nothing */
        fc_prepared *found = find_inflow(&lattice, flow);
        for (int p = 0; p < N * N; p++)
            assert_true(found->inflow[p] == (p > 0 && flow->tags[p] & FC_TAG_INFLOW ? 1 : 0));
        fc_prepared_destroy(found);
    }
}

static void each_kind_of_box_face_is_marked(void **state)
{
    (void)state;
    /* At the low and the high face, in a stream of speed 2 towards the high one. */
    static const float expected[][2] = {[FC_BOUNDARY_AUTOMATIC] = {2, -2},
                                        [FC_BOUNDARY_WALL] = {0, 0},
                                        [FC_BOUNDARY_INFLOW] = {1, 1},
                                        [FC_BOUNDARY_OUTFLOW] = {-1, -1},
                                        [FC_BOUNDARY_PERIODIC] = {0, 0}};
    const fc_grid grid = unit_grid(5, 6, 7);
    for (int kind = 0; kind < (int)FC_COUNT(expected); kind++)
        for (int axis = 0; axis < 3; axis++) {
            int faces[6] = {0};
            faces[2 * axis] = faces[2 * axis + 1] = kind;
            fc_lattice lattice;
            assert_int_equal(fc_lattice_init(&lattice, &grid, faces, false, NULL, FC_HALO, NULL),
                             FC_OK);
            fc_flow *flow = uniform_flow(&lattice, 0, 0);
            for (size_t point = 0; point < lattice.count; point++)
                flow->velocity[axis][point] = 2;
            flow->tags[0] = 0;
            fc_prepared *found = find_inflow(&lattice, flow);
            for (size_t point = 0; point < lattice.count; point++) {
                int at[3];
                fc_lattice_indices(&lattice, point, at);
                const bool on_face = point > 0 && at[axis] % (grid.nodes[axis] - 1) == 0;
                assert_true(found->inflow[point] == (on_face ? expected[kind][at[axis] > 0] : 0));
            }
            fc_prepared_destroy(found);
        }
}

static void at_a_corner_of_the_box_inflow_wins(void **state)
{
    (void)state;
    const fc_lattice lattice = box(2);
    fc_flow *flow = uniform_flow(&lattice, 1, 3);
    fc_prepared *found = find_inflow(&lattice, flow);
    assert_true(found->inflow[point_at(&lattice, 0, 0)] == 3);
    assert_true(found->inflow[point_at(&lattice, 0, N - 1)] == 1);
    assert_true(found->inflow[point_at(&lattice, N - 1, 0)] == 3);
    assert_true(found->inflow[point_at(&lattice, N - 1, N - 1)] == -3);
    fc_prepared_destroy(found);
}

static void a_face_under_a_ten_thousandth_of_the_fastest_flow_is_at_rest(void **state)
{
    (void)state;
    const fc_lattice lattice = box(2);
    for (int over = 0; over <= 1; over++) {
        const double v = 50 * (over ? 1.01e-4 : 0.99e-4);
        fc_flow *flow = uniform_flow(&lattice, 50, v);
        fc_prepared *found = find_inflow(&lattice, flow);
        assert_true(found->inflow[point_at(&lattice, 5, 0)] == (over ? (float)v : 0));
        assert_true(found->inflow[point_at(&lattice, 5, N - 1)] == (over ? (float)-v : 0));
        fc_prepared_destroy(found);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_channel_cut_inside_the_box_is_open_at_its_two_ends),
        cmocka_unit_test(the_search_can_be_turned_off),
        cmocka_unit_test(potential_flow_round_a_cylinder_has_no_opening),
        cmocka_unit_test(a_masked_hole_in_a_stream_is_closed_unless_it_is_a_source),
        cmocka_unit_test(a_moving_wall_is_no_opening),
        cmocka_unit_test(a_named_cap_follows_the_flow),
        cmocka_unit_test(a_named_slice_or_strip_of_wall_is_always_inflow),
        cmocka_unit_test(each_kind_of_box_face_is_marked),
        cmocka_unit_test(at_a_corner_of_the_box_inflow_wins),
        cmocka_unit_test(a_face_under_a_ten_thousandth_of_the_fastest_flow_is_at_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
