/* The grid that a mesh gets, and the values on it. Interpolation reproduces a linear field. */
#include "mesh/faces.h"
#include "post.h"

#include "test_mesh.h"

static samples out;

static void sample_alone(const specimen *s, int frame)
{
    const fc_ranks one = fc_one_rank();
    if (sample(s, frame, &one, &out) != FC_OK)
        fail_msg("%s", out.error.message);
    assert_int_equal(out.closed, out.opened);
    assert_int_equal(out.alive, 0);
}

static void assert_nodes(int x, int y, int z)
{
    assert_int_equal(out.layout.grid.nodes[0], x);
    assert_int_equal(out.layout.grid.nodes[1], y);
    assert_int_equal(out.layout.grid.nodes[2], z);
}

static void assert_place(const specimen *s, size_t node, double x, double y, double z)
{
    double at[3];
    place_of(s, &out, node, at);
    assert_at_most(fabs(at[0] - x) + fabs(at[1] - y) + fabs(at[2] - z), 1e-12);
}

static const block line = {{12}, {0}, {4}, 0.5}, plane = {{12, 3}, {0}, {4, 1}, 0.5},
                   volume = {{12, 3, 3}, {0}, {4, 1, 1}, 0.2};

static void linear_fields_are_kept_in_each_dimension(void **state)
{
    (void)state;
    const block blocks[] = {line, plane, volume};
    for (int d = 0; d < 3; d++) {
        const specimen s = {{blocks[d]}, .resolution = 17};
        sample_alone(&s, 0);
        assert_nodes(17, d > 0 ? 5 : 1, d > 1 ? 5 : 1);
        assert_place(&s, 0, 0, 0, 0);
        assert_place(&s, out.count - 1, 4, d > 0, d > 1);
        assert_int_equal(count_solid(&out), 0);
        assert_at_most(worst_linear_error(&s, &out), ROUNDING);
        assert_string_equal(out.warnings, "");
    }
}

static void a_refined_grid_has_them_too(void **state)
{
    (void)state;
    const specimen s = {{plane}, .resolution = 17, .refinement = 3};
    sample_alone(&s, 0);
    assert_nodes(49, 13, 1);
    assert_at_most(worst_linear_error(&s, &out), ROUNDING);
}

static void a_tilted_line_or_plane_gets_a_grid_that_lies_in_it(void **state)
{
    (void)state;
    for (int d = 0; d < 2; d++) {
        const specimen s = {{d ? plane : line}, .turn = 0.3, .resolution = 60};
        sample_alone(&s, 0);
        assert_int_equal(out.layout.grid.nodes[2], 1);
        for (size_t node = 0; node < out.count; node++) {
            double x[3];
            place_of(&s, &out, node, x);
            assert_at_most(fabs(x[2]) + (d ? 0 : fabs(x[1])), 1e-12);
            const double inside = fmin(2 - fabs(x[0] - 2), d ? 0.5 - fabs(x[1] - 0.5) : 1);
            assert_true(fabs(inside) < 0.02 || is_fluid(&out, node) == (inside > 0));
        }
        /* A node may be a hundredth of a cell outside, and has the value on the boundary. */
        assert_at_most(worst_linear_error(&s, &out), 5 * 0.01 * out.layout.grid.spacing[0]);
    }
}

static void the_grid_has_the_median_cell_within_limits(void **state)
{
    (void)state;
    sample_alone(&(specimen){.blocks = {plane}}, 0);
    assert_says(out.report, "Grid: 64 x 17 nodes, 0.0635 x 0.0625 apart, at a Resolution of 64, "
                            "picked from the mesh; 0% of the mesh's 36 cells are finer.");
    /* Most cells are 0.01 long. */
    specimen s = {.blocks = {{{100}, {0}, {1}, 0}, {{10}, {1}, {2}, 0}}};
    sample_alone(&s, 0);
    assert_nodes(201, 1, 1);
    /* That would now be more than 4 nodes for each cell. */
    s.blocks[1].high[0] = 11;
    sample_alone(&s, 0);
    assert_nodes(441, 1, 1);
    assert_says(out.report, "90.9% of the mesh's 110 cells are finer.");
}

static bool outside_the_step(const double x[3])
{
    return x[0] > 2 || x[1] < 0.5;
}

static void equal_cells_keep_their_lattice_at_any_tilt(void **state)
{
    (void)state;
    for (int trial = 0; trial < 4; trial++) {
        const specimen s = {{{{8, 4, 3}, {0}, {4, 1, 1.2}, 0}},
                            outside_the_step,
                            .turn = 0.3 * (trial % 2),
                            .type = trial < 2 ? 0 : HEXAHEDRON};
        sample_alone(&s, 0);
        assert_nodes(9, 5, 4);
        assert_says(out.report, "the mesh's own lattice; 0% of the mesh's 72 cells are finer.");
        assert_place(&s, out.count - 1, 4, 1, 1.2);
        for (size_t node = 0; node < out.count; node++)
            assert_int_equal(is_fluid(&out, node), node % 9 >= 4 || node / 9 % 5 <= 2);
        assert_at_most(worst_linear_error(&s, &out), 1e-12);
    }
}

static void a_mesh_one_cell_thick_is_sampled_in_its_middle(void **state)
{
    (void)state;
    for (int tilted = 0; tilted < 2; tilted++) {
        const specimen s = {
            {{{12, 3, 1}, {0, 0, 1}, {4, 1, 3}, 0.5}}, .turn = 0.3 * tilted, .resolution = 17};
        sample_alone(&s, 0);
        assert_nodes(17, 5, 1);
        assert_place(&s, out.count - 1, 4, 1, 2);
        assert_says(out.report, "; it is one cell thick.");
        assert_at_most(worst_linear_error(&s, &out), ROUNDING);
        assert_string_equal(out.warnings, "");
    }
}

static void a_wedge_asks_for_axisymmetric(void **state)
{
    (void)state;
    specimen s = {
        {{{12, 3, 1}, {0, 0, -0.04}, {4, 1, 0.04}, 0.5}}, .wedge = true, .resolution = 17};
    sample_alone(&s, 0);
    assert_says(out.warnings, "turn on Axisymmetric");
    s.axisymmetric = true;
    sample_alone(&s, 0);
    assert_nodes(17, 5, 1);
    assert_at_most(worst_linear_error(&s, &out), ROUNDING);
    assert_string_equal(out.warnings, "");
}

/* The cells are 0.5 long, and the nodes 4 / 30 apart. The values change beyond x = 2. */
static void labels_and_masks_take_the_nearest_value(void **state)
{
    (void)state;
    for (int on_cells = 0; on_cells < 2; on_cells++) {
        sample_alone(
            &(specimen){{{{8, 2}, {0}, {4, 1}, 0}}, .on_cells = on_cells, .resolution = 31}, 0);
        const int16_t *zone = values_of(&out, "zone");
        const float *spot = values_of(&out, "spot");
        for (size_t node = 0; node < out.count; node++) {
            const bool beyond = node % 31 > (on_cells ? 15 : 16);
            assert_int_equal(zone[node], beyond ? 7 : 3);
            assert_true(spot[node] == (beyond ? 5 : 0));
        }
    }
}

static void values_on_cells_are_extrapolated_to_the_sides(void **state)
{
    (void)state;
    /* Along a graded line, inverse distances give the line through the two centres. */
    specimen s = {{{{12}, {2}, {6}, 0.5}}, .on_cells = true, .resolution = 33};
    sample_alone(&s, 0);
    assert_at_most(worst_linear_error(&s, &out), 20 * ROUNDING);
    /* The velocity varies only across the flow, and its mean is right on both walls. */
    s = (specimen){{{{8, 8}, {2, 0}, {6, 1}, 0}}, .on_cells = true};
    sample_alone(&s, 0);
    const double *velocity = values_of(&out, "velocity");
    for (size_t node = 0; node < out.count; node++)
        if (node % 9 > 1 && node % 9 < 7)
            assert_at_most(fabs(velocity[3 * node] - 1 - floor((double)node / 9) / 8), ROUNDING);
}

static double closed_at_the_ends(int part, const double x[3])
{
    (void)part;
    return x[0] * (4 - x[0]);
}

static void a_flow_on_cells_that_stops_at_a_side_does_not_cross_it(void **state)
{
    (void)state;
    sample_alone(
        &(specimen){{{{16, 8}, {0}, {4, 1}, 0}}, .speed = closed_at_the_ends, .on_cells = true}, 0);
    const double *velocity = values_of(&out, "velocity");
    for (size_t node = 0; node < out.count; node++)
        assert_int_equal(velocity[3 * node] == 0, node % 17 % 16 == 0);
}

/* Walls and passages */

static double plug(int part, const double x[3])
{
    (void)part, (void)x;
    return 1;
}

static double opposed(int part, const double x[3])
{
    (void)x;
    return part ? -0.5 : 1;
}

static double no_slip(int part, const double x[3])
{
    (void)part;
    return fabs(x[1] - 1) < 1e-9 ? 0 : fabs(x[1] - 1);
}

static double shear_through_zero(int part, const double x[3])
{
    return copysign(no_slip(part, x), x[1] - 1);
}

/* They meet at y = 1, or are `gap` apart there. The grid's rows are 0.21 apart. */
static specimen two_channels(int depth, double gap, double (*speed)(int, const double *))
{
    const double z = 0.21 * depth;
    return (specimen){{{{10, 5, depth}, {0}, {2.1, 1, z}, 0.1},
                       {{10, 5, depth}, {0, 1 + gap, 0}, {2.1, 2.1, z}, 0.1}},
                      .speed = speed,
                      .resolution = 11};
}

static specimen shared_points(int depth)
{
    return (specimen){
        {{{21, 21, depth}, {0}, {2.1, 2.1, 0.1 * depth}, 0}}, .speed = no_slip, .resolution = 11};
}

static void assert_wall_in_row(const samples *own, int row)
{
    for (size_t node = 0; node < own->count; node++) {
        const int j = own->layout.first[1] + (int)node / 11 % own->layout.grid.nodes[1];
        assert_int_equal(is_fluid(own, node), j != row);
    }
}

static const struct {
    int depth, type;
} kinds[] = {{0, 0}, {0, PIXEL}, {0, QUAD},       {0, POLYGON},   {0, STRIP},
             {2, 0}, {2, VOXEL}, {2, HEXAHEDRON}, {2, POLYHEDRON}};

static void a_wall_between_two_rows_makes_the_nearer_one_solid(void **state)
{
    (void)state;
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        const int depth = kinds[k].depth;
        specimen walls[] = {two_channels(depth, 0.02, plug), two_channels(depth, 0, opposed),
                            two_channels(depth, 0, no_slip), shared_points(depth)};
        for (size_t w = 0; w < sizeof walls / sizeof *walls; w++) {
            walls[w].type = kinds[k].type;
            sample_alone(&walls[w], 0);
            assert_nodes(11, 11, depth + 1);
            assert_wall_in_row(&out, 5);
            assert_says(out.warnings, "thin wall of the mesh, as at (0, 1.05, 0)");
            assert_says(out.report, depth ? "; 33 nodes stand for" : "; 11 nodes stand for");
        }
    }
}

static void a_seam_is_no_wall(void **state)
{
    (void)state;
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++)
        for (int shear = 0; shear < 2; shear++) {
            specimen s = two_channels(kinds[k].depth, 0, shear ? shear_through_zero : plug);
            s.type = kinds[k].type;
            sample_alone(&s, 0);
            assert_int_equal(count_solid(&out), 0);
            assert_string_equal(out.warnings, "");
        }
}

typedef struct solid {
    int type, corners, faces, listed, edges[12][12];
    double points[12][3];
} solid;

/* All other corners lie behind it, and so its own are in order round it. */
static void assert_on_hull(void *user, const int64_t *face, int count)
{
    solid *s = user;
    s->listed++;
    for (int k = 0; k < count; k++) {
        const double *at = s->points[face[k]];
        double sides[2][3], normal[3], away[3];
        fc_subtract(s->points[face[(k + 1) % count]], at, sides[0]);
        fc_subtract(s->points[face[(k + count - 1) % count]], at, sides[1]);
        fc_cross(sides[0], sides[1], normal);
        int behind = 0;
        for (int i = 0; i < s->corners; i++) {
            fc_subtract(s->points[i], at, away);
            behind += fc_dot(away, normal) < 0;
        }
        assert_int_equal(behind, s->corners - count);
        assert_int_equal(s->edges[face[k]][face[(k + 1) % count]]++, 0);
    }
}

static void the_faces_of_each_solid_are_those_of_its_hull(void **state)
{
    (void)state;
    /* clang-format off */
    static solid solids[] = {
        {10, 4, 4, .points = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
        {13, 6, 5, .points = {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {0, 0, 1}, {0, 1, 1}, {1, 0, 1}}},
        {14, 5, 5, .points = {{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {1, 1, 1}}},
        {15, 10, 7, .points = {{0, 0, 0}, {2, 0, 0}, {3, 1, 0}, {1, 2, 0}, {-1, 1, 0},
                               {0, 0, 1}, {2, 0, 1}, {3, 1, 1}, {1, 2, 1}, {-1, 1, 1}}},
        {16, 12, 8, .points = {{0, 0, 0}, {2, 0, 0}, {3, 1, 0}, {2, 2, 0}, {0, 2, 0}, {-1, 1, 0},
                               {0, 0, 1}, {2, 0, 1}, {3, 1, 1}, {2, 2, 1}, {0, 2, 1}, {-1, 1, 1}}}};
    /* clang-format on */
    for (solid *s = solids; s < solids + sizeof solids / sizeof *solids; s++) {
        const fc_open_mesh one = {.cells = {3, .starts = (int64_t[]){0, s->corners},
                                            (int64_t[]){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
                                            (uint8_t[]){(uint8_t)s->type}},
                                  .roles = (uint8_t[]){FC_OWN_CELL}};
        fc_each_face(&one, 0, assert_on_hull, s);
        assert_int_equal(s->listed, s->faces);
    }
}

/* The step's edges are at x = 2 and y = 0.5, and the grid's nodes 0.25 apart. */
static void an_exact_search_gets_a_hundredth_of_a_cell_as_tolerance(void **state)
{
    (void)state;
    for (int far = 0; far < 2; far++) {
        const double edge = 0.5 - (far ? 0.003 : 0.002);
        const specimen s = {{{{8, 2}, {0}, {2, edge}, 0}, {{8, 4}, {2}, {4, 1}, 0}},
                            .type = QUAD,
                            .resolution = 17};
        sample_alone(&s, 0);
        assert_nodes(17, 5, 1);
        const size_t node = 2 * 17 + 3;
        assert_int_equal(is_fluid(&out, node), !far);
        if (!far)
            assert_at_most(fabs(((const double *)values_of(&out, "velocity"))[3 * node] - 1 - edge),
                           1e-12);
    }
}

static void add_to_one_block_or_with_two_types(fc_dataset *dataset, const mesh *m)
{
    const size_t first = m->first_of_last, rest = m->point_count - first;
    fc_dataset_add_block(dataset,
                         &(fc_array_info){"mark", FC_AT_NODES, FC_FLOAT32, 1, .length = first},
                         m->mask, 0, first);
    fc_dataset_add_block(dataset,
                         &(fc_array_info){"heat", FC_AT_NODES, FC_FLOAT64, 1, .length = first},
                         m->pressure, 0, first);
    fc_dataset_add_block(dataset,
                         &(fc_array_info){"label", FC_AT_NODES, FC_INT16, 1, .length = rest},
                         m->zone + first, first, rest);
    fc_dataset_add_block(dataset,
                         &(fc_array_info){"both", FC_AT_NODES, FC_FLOAT64, 1, .length = first},
                         m->pressure, 0, first);
    fc_dataset_add_block(dataset,
                         &(fc_array_info){"both", FC_AT_NODES, FC_INT16, 1, .length = rest},
                         m->zone + first, first, rest);
}

static void a_block_that_lacks_an_array_has_nan_or_zero(void **state)
{
    (void)state;
    const specimen s = {{{{4}, {0}, {2.25}, 0}, {{4}, {2.25}, {4}, 0}},
                        .add_more = add_to_one_block_or_with_two_types,
                        .resolution = 9};
    sample_alone(&s, 0);
    const double *heat = values_of(&out, "heat"), *both = values_of(&out, "both");
    const float *mark = values_of(&out, "mark");
    for (int i = 0; i < 9; i++) {
        assert_true(i > 4 ? isnan(heat[i]) : fabs(heat[i] - 1.5 * i) < ROUNDING);
        /* It is still a mask, and its last point is the only one with the mark. */
        assert_true(i > 4 ? isnan(mark[i]) : mark[i] == (i == 4 ? 5 : 0));
        assert_at_most(fabs(both[i] - (i > 4 ? 7 : 1.5 * i)), ROUNDING);
        assert_int_equal(((const int16_t *)values_of(&out, "label"))[i], i > 4 ? 7 : 0);
    }
}

/* A vessel from y = 1.3 to 1.4 joins two chambers. */
static bool long_vessel(const double x[3])
{
    return fabs(x[0] - 2) > 1 || fabs(x[1] - 1.35) < 0.05;
}

static bool short_vessel(const double x[3])
{
    return fabs(x[0] - 2) > 0.1 || long_vessel(x);
}

static void a_vessel_between_two_rows_is_warned_of(void **state)
{
    (void)state;
    for (int is_long = 0; is_long < 2; is_long++) {
        specimen s = {
            {{{40, 20}, {0}, {4, 2}, 0}}, is_long ? long_vessel : short_vessel, .speed = plug};
        sample_alone(&s, 0);
        assert_string_equal(out.warnings, "");
        s.resolution = 17;
        sample_alone(&s, 0);
        assert_says(out.warnings, "The grid of 17 x 9 x 1 nodes closes off a vessel");
        /* The first cell that is over 1.5 nodes from the fluid, or the second chamber's corner. */
        assert_says(out.warnings, is_long ? "near (1.45, 1.35, 0)" : "near (2.25, 0, 0)");
    }
}

static bool chamber_and_speck(const double x[3])
{
    return x[0] < 2 || (fabs(x[0] - 3) < 0.1 && fabs(x[1] - 1) < 0.1);
}

static void a_stray_node_is_solid(void **state)
{
    (void)state;
    sample_alone(&(specimen){{{{40, 20}, {0}, {3.2, 1.6}, 0}}, chamber_and_speck, .resolution = 13},
                 0);
    const double spacing = out.layout.grid.spacing[0];
    for (size_t node = 0; node < out.count; node++)
        assert_int_equal(is_fluid(&out, node), (double)(node % 13) * spacing < 2);
}

static void blocks_that_overlap_are_warned_of_if_they_differ(void **state)
{
    (void)state;
    specimen s = {{plane, {{5, 3}, {1, 0}, {3, 1}, 0}}, .resolution = 17};
    sample_alone(&s, 0);
    assert_at_most(worst_linear_error(&s, &out), ROUNDING);
    assert_string_equal(out.warnings, "");
    s.speed = opposed;
    sample_alone(&s, 0);
    assert_says(out.warnings, "Cells of the mesh overlap");
}

/* Series */

static void a_fixed_mesh_is_opened_only_to_measure_and_to_search_it(void **state)
{
    (void)state;
    const specimen s = {{plane}, .frames = 7, .resolution = 17};
    sample_alone(&s, 6);
    assert_int_equal(out.opened, 2);
    assert_at_most(worst_linear_error(&s, &out), ROUNDING);
}

static const specimen piston = {{{{8, 4}, {0}, {4, 1}, 0}},
                                .frames = 7,
                                .heights = {1, 1.25, 2, 1.5, 1, 0.75, 1},
                                .resolution = 17};

static void assert_piston(const samples *own, int frame)
{
    for (size_t node = 0; node < own->count; node++) {
        double x[3];
        place_of(&piston, own, node, x);
        assert_int_equal(is_fluid(own, node), x[1] < piston.heights[frame] + 1e-9);
    }
    assert_at_most(worst_linear_error(&piston, own), ROUNDING);
}

static void the_grid_holds_every_frame_of_a_mesh_that_moves(void **state)
{
    (void)state;
    for (int frame = 0; frame < piston.frames; frame++) {
        sample_alone(&piston, frame);
        assert_place(&piston, out.count - 1, 4, 2, 0);
        assert_says(out.report, "; it moves.");
        assert_piston(&out, frame);
    }
}

static void a_mesh_that_moves_unseen_is_warned_of(void **state)
{
    (void)state;
    sample_alone(&(specimen){{plane}, .frames = 7, .heights = {[2] = 2}, .resolution = 17}, 6);
    assert_says(out.warnings, "In frame 2 the mesh has moved out of the grid");
}

/* Several ranks */

enum { RANKS = 3 };
static samples of_rank[RANKS];
static int shown;

static void sample_piece(const fc_ranks *ranks, void *s)
{
    sample(s, shown, ranks, &of_rank[ranks->rank]);
}

static void sample_together(specimen s, int frame, int ranks)
{
    sample_alone(&s, shown = frame);
    run_ranks(ranks, sample_piece, &s);
    size_t count = 0;
    for (const samples *own = of_rank; own < of_rank + ranks; count += own++->count) {
        assert_int_equal(own->error.status, FC_OK);
        assert_string_equal(own->warnings, out.warnings);
        assert_string_equal(own->report, out.report);
        assert_int_equal(own->closed, own->opened);
    }
    /* Neighbours share a plane. */
    const int *n = out.layout.grid.nodes, planes = n[2] > 1 ? n[2] : n[1] > 1 ? n[1] : n[0];
    assert_int_equal(count, out.count / (size_t)planes * (size_t)(planes + ranks - 1));
}

static void ranks_get_what_one_does(void **state)
{
    (void)state;
    for (int ranks = 2; ranks <= RANKS; ranks++) {
        const specimen linear[] = {
            {{line}, .turn = 0.3, .resolution = 17},
            {{plane}, .resolution = 17, .refinement = 2},
            {{volume}, .type = POLYHEDRON, .resolution = 17},
            {{{{8, 4, 3}, {0}, {4, 1, 1.2}, 0}}, outside_the_step, .turn = 0.3}};
        for (size_t i = 0; i < sizeof linear / sizeof *linear; i++) {
            sample_together(linear[i], 0, ranks);
            for (int rank = 0; rank < ranks; rank++)
                assert_at_most(worst_linear_error(&linear[i], &of_rank[rank]), ROUNDING);
        }
        sample_together(two_channels(0, 0, no_slip), 0, ranks);
        for (int rank = 0; rank < ranks; rank++)
            assert_wall_in_row(&of_rank[rank], 5);
    }
    sample_together(piston, 1, RANKS);
    for (int rank = 0; rank < RANKS; rank++)
        assert_piston(&of_rank[rank], 1);
}

/* Bad input */

static bool nothing(const double x[3])
{
    (void)x;
    return false;
}

static bool diagonal(const double x[3])
{
    return fabs(x[0] - x[1]) < 0.01;
}

static void corner_beyond_the_points(mesh *m)
{
    m->in_order[5] = (int64_t)m->point_count;
}

static void negative_corner(mesh *m)
{
    m->in_order[5] = -1;
}

static void point_at_infinity(mesh *m)
{
    m->points[3][0] = INFINITY;
}

static void bulge(mesh *m)
{
    m->points[20][2] = 0.1;
}

static void collapse(mesh *m)
{
    memset(m->points, 0, sizeof m->points);
}

static void shorten_arrays(mesh *m)
{
    m->array_length--;
}

static void face_beyond_the_points(mesh *m)
{
    m->faces[3] = (int64_t)m->point_count;
}

static void too_few_corners(mesh *m)
{
    m->types[1] = 16;
}

static void half_a_search(mesh *m)
{
    m->offer.project = NULL;
}

static void no_faces(mesh *m)
{
    m->offer.faces = NULL;
}

static void exhaust_memory(mesh *m)
{
    m->lacks_memory = true;
}

static void what_cannot_be_sampled_is_refused_on_every_rank(void **state)
{
    (void)state;
    struct {
        specimen specimen;
        fc_status status;
        const char *words;
    } cases[] = {
        {{{plane}, .keeps = nothing}, FC_ERROR_DATA, "has no cells"},
        {{{plane}, .spoil = corner_beyond_the_points}, FC_ERROR_DATA, "Cell 1 of the mesh has a"},
        {{{plane}, .spoil = negative_corner}, FC_ERROR_DATA, "Cell 1 of the mesh has a"},
        {{{plane}, .spoil = point_at_infinity}, FC_ERROR_DATA, "Point 3 of the mesh is at (inf"},
        {{{plane}, .keeps = nothing, .type = QUAD}, FC_ERROR_DATA, "has no cells"},
        {{{volume}, .type = QUAD}, FC_ERROR_DATA, "has no cells"},
        {{{volume}, .type = POLYHEDRON, .spoil = face_beyond_the_points},
         FC_ERROR_DATA,
         "Cell 0 of"},
        {{{volume}, .type = VOXEL, .spoil = too_few_corners}, FC_ERROR_DATA, "or too few"},
        {{{plane}, .type = QUAD, .spoil = half_a_search}, FC_ERROR_ARGUMENT, "incomplete"},
        {{{plane}, .spoil = no_faces}, FC_ERROR_ARGUMENT, "incomplete"},
        {{{plane}, .spoil = bulge}, FC_ERROR_DATA, "curved surface"},
        {{{line}, .resolution = 1 << 29}, FC_ERROR_MEMORY, "lower Resolution"},
        {{{volume}, .spoil = collapse}, FC_ERROR_DATA, "collapsed"},
        {{{plane}, .spoil = shorten_arrays}, FC_ERROR_DATA, "\"velocity\" has too few values"},
        {{{plane}, .spoil = exhaust_memory}, FC_ERROR_MEMORY, "not enough memory"},
        {{{{{20, 20}, {0}, {1, 1}, 0}}, diagonal, .resolution = 5}, FC_ERROR_DATA, "too narrow"}};
    shown = 0;
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++)
        for (int ranks = 1; ranks <= 2; ranks++) {
            run_ranks(ranks, sample_piece, &cases[c].specimen);
            for (const samples *own = of_rank; own < of_rank + ranks; own++) {
                assert_says(own->error.message, cases[c].words);
                assert_int_equal(own->error.status, cases[c].status);
                assert_int_equal(own->closed, own->opened);
                assert_int_equal(own->alive, 0);
            }
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linear_fields_are_kept_in_each_dimension),
        cmocka_unit_test(a_refined_grid_has_them_too),
        cmocka_unit_test(a_tilted_line_or_plane_gets_a_grid_that_lies_in_it),
        cmocka_unit_test(the_grid_has_the_median_cell_within_limits),
        cmocka_unit_test(equal_cells_keep_their_lattice_at_any_tilt),
        cmocka_unit_test(a_mesh_one_cell_thick_is_sampled_in_its_middle),
        cmocka_unit_test(a_wedge_asks_for_axisymmetric),
        cmocka_unit_test(labels_and_masks_take_the_nearest_value),
        cmocka_unit_test(values_on_cells_are_extrapolated_to_the_sides),
        cmocka_unit_test(a_flow_on_cells_that_stops_at_a_side_does_not_cross_it),
        cmocka_unit_test(a_wall_between_two_rows_makes_the_nearer_one_solid),
        cmocka_unit_test(a_seam_is_no_wall),
        cmocka_unit_test(the_faces_of_each_solid_are_those_of_its_hull),
        cmocka_unit_test(an_exact_search_gets_a_hundredth_of_a_cell_as_tolerance),
        cmocka_unit_test(a_block_that_lacks_an_array_has_nan_or_zero),
        cmocka_unit_test(a_vessel_between_two_rows_is_warned_of),
        cmocka_unit_test(a_stray_node_is_solid),
        cmocka_unit_test(blocks_that_overlap_are_warned_of_if_they_differ),
        cmocka_unit_test(a_fixed_mesh_is_opened_only_to_measure_and_to_search_it),
        cmocka_unit_test(the_grid_holds_every_frame_of_a_mesh_that_moves),
        cmocka_unit_test(a_mesh_that_moves_unseen_is_warned_of),
        cmocka_unit_test(ranks_get_what_one_does),
        cmocka_unit_test(what_cannot_be_sampled_is_refused_on_every_rank),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
