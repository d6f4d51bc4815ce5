/* Backward random walks against exact solutions of advection and diffusion. Each bound is four
 * standard errors of the walks' mean, and what the steps may add to that. */
#include <limits.h>
#include <string.h>

#include "options/structs.h"
#include "pathlines/move.h"
#include "pathlines/trace.h"
#include "pathlines/walk.h"
#include "support.h"

enum { WALKS = 20000 };
enum { IN = FC_BOUNDARY_INFLOW, OUT = FC_BOUNDARY_OUTFLOW };
enum { WALL = FC_BOUNDARY_WALL, WRAP = FC_BOUNDARY_PERIODIC };

/* Of a node's indices. */
typedef double profile(const int at[3]);

typedef struct scene {
    fc_grid grid;
    int faces[6];
    bool axisymmetric;
    double speed, diffusivity; /* each times its profile, if it has one; the flow is along x */
    profile *of_speed, *of_diffusivity, *inlet, *solid;
    double ball[4]; /* an injector's centre and radius, if that is above 0 */

    fc_arena arena;
    fc_lattice lattice;
    fc_problem problem;
    fc_path_grid paths;
    fc_path_sources sources;
    fc_path_frame *frame;
    fc_tracing tracing;
} scene;

static fc_path walks[WALKS], others[WALKS];

#define assert_ok(call) assert_int_equal(call, FC_OK)

static fc_flow *flow_of(const scene *s)
{
    fc_flow *flow;
    fc_error error;
    assert_ok(fc_flow_new(&s->lattice, 0, (fc_contents){.diffusivity = s->of_diffusivity}, &flow,
                          &error));
    for (size_t point = 0; point < s->lattice.count; point++) {
        int at[3];
        fc_lattice_whole_indices(&s->lattice, point, at);
        flow->tags[point] = FC_TAG_FLUID | (s->inlet && s->inlet(at) > 0 ? FC_TAG_INLET : 0);
        if (s->solid && s->solid(at) > 0)
            flow->tags[point] = 0;
        flow->velocity[0][point] = s->speed * (s->of_speed ? s->of_speed(at) : 1);
        if (s->of_diffusivity)
            flow->diffusivity[point] = s->diffusivity * s->of_diffusivity(at);
    }
    fc_flow_update(&s->lattice, flow);
    return flow;
}

static void build(scene *s)
{
    fc_error error;
    fc_warnings warnings = {0};
    fc_options options;
    fc_settings *settings = &s->problem.settings;
    const fc_options defaults = fc_default_options();
    fc_accept_options(&defaults, &options, settings, NULL);
    settings->diffusivity = s->diffusivity;
    settings->dye_source = s->inlet ? FC_DYE_INLET_MASK : FC_DYE_POINTS;
    settings->points.xyz = s->ball;
    settings->points.count = s->ball[3] > 0;
    settings->radius = s->ball[3];
    assert_ok(
        fc_lattice_init(&s->lattice, &s->grid, s->faces, s->axisymmetric, NULL, FC_HALO, &error));
    s->problem.lattice = &s->lattice;
    s->problem.timeline = fc_timeline_of(NULL, 1, settings);

    fc_prepared *prepared;
    const fc_preparation how = {&s->lattice, &s->lattice, settings, &warnings, NULL};
    assert_ok(fc_prepare_anew(&how, flow_of(s), false, &prepared, &error));
    assert_ok(fc_path_grid_init(&s->paths, &s->lattice, 1, FC_PATHS_BALANCED, &error));
    assert_ok(
        fc_path_sources_init(&s->sources, &s->problem, prepared->geometry, &s->arena, &error));
    assert_ok(fc_path_frame_new(&s->paths, &s->sources, prepared, NULL, &s->frame, &error));
    assert_ok(fc_walk_prepare(&s->paths, settings, prepared->flow, s->frame, &error));
    fc_prepared_destroy(prepared);
    s->tracing = (fc_tracing){.grid = &s->paths,
                              .anchor = 1e9,
                              .direction = -1,
                              .frames = {s->frame, s->frame},
                              .cells = 1,
                              .longest = INFINITY,
                              .sources = &s->sources};
    fc_walk_enter(&s->tracing);
}

static void clear(scene *s)
{
    fc_path_frame_destroy(s->frame);
    fc_arena_free(&s->arena);
}

static void start(const scene *s, const int32_t at[3], fc_path *paths, int count)
{
    uint64_t seed = 1;
    for (int i = 0; i < count; i++) {
        paths[i] = fc_path_start(&s->tracing, at);
        paths[i].random = fc_random_bits(&seed);
    }
}

static void walk(scene *s, const int32_t at[3], double time)
{
    start(s, at, walks, WALKS);
    s->tracing.until = time;
    fc_trace(&s->tracing, walks, WALKS, INT_MAX);
}

typedef double measure(const fc_path *path);

static double age(const fc_path *path)
{
    return path->elapsed;
}

static double has_left(const fc_path *path)
{
    return path->state == FC_PATH_LEFT;
}

static double is_dyed(const fc_path *path)
{
    return path->dyes != 0;
}

static double x_of(const fc_path *path)
{
    return path->x[0];
}

static double y_squared(const fc_path *path)
{
    return path->x[1] * path->x[1];
}

typedef struct moments {
    double mean, variance;
} moments;

static moments moments_of(measure *value)
{
    moments m = {0, 0};
    for (int i = 0; i < WALKS; i++)
        m.mean += value(&walks[i]) / WALKS;
    for (int i = 0; i < WALKS; i++)
        m.variance += pow(value(&walks[i]) - m.mean, 2) / WALKS;
    return m;
}

static void assert_mean(measure *value, double exact, double allowed)
{
    const moments m = moments_of(value);
    assert_at_most(fabs(m.mean - exact), 4 * sqrt(m.variance / WALKS) + allowed);
}

/* The age in a slab */

enum { SLAB = 8, FINE = 4000 }; /* its cells, and the points of a quadrature in each */

static scene slab(double speed, double diffusivity, profile *of_diffusivity)
{
    return (scene){.grid = {.nodes = {SLAB + 1, 6, 1}, .spacing = {1, 1.7, 1}},
                   .faces = {IN, OUT, WALL, WALL},
                   .speed = speed,
                   .diffusivity = diffusivity,
                   .of_diffusivity = of_diffusivity};
}

/* u a′ = (D a′)′ + 1, with a = 0 at the inflow and a′ = 0 at the outflow. D is linear between
 * nodes. The flux D a′ is integrated from the outflow. */
static double slab_age(const scene *s, int node)
{
    double flux = 0, sum = 0;
    for (int i = SLAB * FINE - 1; i >= 0; i--) {
        const int cell = i / FINE;
        double d = s->diffusivity;
        if (s->of_diffusivity)
            d *= fc_lerp(s->of_diffusivity((int[3]){cell}), s->of_diffusivity((int[3]){cell + 1}),
                         (i % FINE + 0.5) / FINE);
        flux += (d / s->speed - flux) * -expm1(-s->speed / (d * FINE));
        sum += cell < node ? flux / (d * FINE) : 0;
    }
    return sum;
}

static void check_slab(scene s, double allowed)
{
    build(&s);
    for (int node = 1; node < SLAB; node += 3) {
        walk(&s, (int32_t[3]){node, 2}, 1e6);
        assert_mean(age, slab_age(&s, node), allowed * slab_age(&s, node));
    }
    clear(&s);
}

/* Without their visits between steps, walks from the first node would be 30% too old. */
static void the_age_in_a_slab_is_right_at_any_peclet_number(void **state)
{
    (void)state;
    const double diffusivities[] = {0.01, 0.2, 1, 100};
    for (size_t i = 0; i < FC_COUNT(diffusivities); i++)
        check_slab(slab(1, diffusivities[i], NULL), 0.01);
}

static double rising(const int at[3])
{
    return 0.2 + 0.1 * at[0];
}

static double jumping(const int at[3])
{
    return at[0] > 4 ? 1 : 0.03;
}

/* The nodes do not say where in its cell a jump is, and half a cell is an eighth of the way. */
static void it_is_right_where_the_diffusivity_varies(void **state)
{
    (void)state;
    check_slab(slab(0.1, 1, rising), 0.01);
    check_slab(slab(0.02, 1, jumping), 0.06);
}

/* Ogata and Banks (1961). The front may be out by the way of half a step. */
static void dye_from_the_inflow_spreads_as_it_should(void **state)
{
    (void)state;
    const double d = 1, time = 2, speeds[] = {0.001, 1};
    for (size_t i = 0; i < FC_COUNT(speeds); i++) {
        const double u = speeds[i], width = 2 * sqrt(d * time);
        scene s = slab(u, d, NULL);
        build(&s);
        for (int x = 1; x < 5; x++) {
            walk(&s, (int32_t[3]){x, 2}, time);
            const double exact =
                (erfc((x - u * time) / width) + exp(u * x / d) * erfc((x + u * time) / width)) / 2;
            assert_mean(has_left, exact, 0.002 + u * s.tracing.longest / 2 / width);
        }
        clear(&s);
    }
}

/* Sources in fluid at rest */

static double below_four(const int at[3])
{
    return at[1] < 4;
}

static void a_masked_source_is_met_from_the_edge_of_its_cells(void **state)
{
    (void)state;
    scene s = {.grid = {.nodes = {6, 30, 1}, .spacing = {0.8, 1, 1}},
               .faces = {WRAP, WRAP, WALL, WALL},
               .diffusivity = 0.5,
               .inlet = below_four};
    build(&s);
    for (int y = 4; y < 8; y++) {
        walk(&s, (int32_t[3]){2, y}, 5);
        assert_mean(is_dyed, erfc((y - 3.5) / (2 * sqrt(0.5 * 5))), 0.002);
    }
    clear(&s);
}

/* c = (R / r) erfc((r − R) / 2√(D t)). The ball may seem 0.02 cells larger or smaller.
 */
static void a_ball_is_met_as_often_as_by_brownian_motion(void **state)
{
    (void)state;
    const double radii[] = {0.7, 2};
    for (size_t i = 0; i < FC_COUNT(radii); i++) {
        scene s = {.grid = {.nodes = {24, 24, 24}, .spacing = {1, 1, 1}},
                   .faces = {WRAP, WRAP, WRAP, WRAP, WRAP, WRAP},
                   .diffusivity = 1,
                   .ball = {0.3, 12.2, 11.6, radii[i]}};
        build(&s);
        walk(&s, (int32_t[3]){22, 14, 12}, 4);
        const double r = fc_norm((double[]){2.3, 1.8, 0.4});
        assert_mean(is_dyed, radii[i] / r * erfc((r - radii[i]) / 4), 0.02 / r);
        clear(&s);
    }
}

/* Shear between walls */

enum { ACROSS = 8 }; /* nodes; a wall is half a cell beyond the last */

static double linear_shear(const int at[3])
{
    return at[1] - (ACROSS - 1) / 2.0;
}

/* Taylor (1953): in a shear S across a gap H, the variance grows at 2 (D + S² H⁴ / 120 D). The
 * walls are at rest beyond the last nodes, which weakens that by a few percent. */
static void shear_disperses_at_taylors_rate(void **state)
{
    (void)state;
    const double d = 0.5, shear = 0.2, times[] = {100, 300};
    scene s = {.grid = {.nodes = {8, ACROSS, 1}, .spacing = {1, 1, 1}},
               .faces = {WRAP, WRAP, WALL, WALL},
               .speed = shear,
               .of_speed = linear_shear,
               .diffusivity = d};
    build(&s);
    double variances[2];
    for (int i = 0; i < 2; i++) {
        walk(&s, (int32_t[3]){0, 3}, times[i]);
        variances[i] = moments_of(x_of).variance;
    }
    const double rate = (variances[1] - variances[0]) / (times[1] - times[0]);
    assert_at_most(fabs(rate / (2 * (d + shear * shear * pow(ACROSS, 4) / (120 * d))) - 1), 0.08);
    clear(&s);
}

static double rising_outward(const int at[3])
{
    return 0.1 + 0.15 * at[1];
}

/* From the axis, the mean of r² grows as 4 D t. Once they fill the pipe evenly it is R² / 2. */
static void about_an_axis_walks_spread_as_in_three_dimensions(void **state)
{
    (void)state;
    for (int varies = 0; varies < 2; varies++) {
        scene s = {.grid = {.nodes = {8, ACROSS, 1}, .spacing = {1.5, 1, 1}},
                   .faces = {WRAP, WRAP, FC_BOUNDARY_AUTOMATIC, WALL},
                   .axisymmetric = true,
                   .diffusivity = 1,
                   .of_diffusivity = varies ? rising_outward : NULL};
        build(&s);
        walk(&s, (int32_t[3]){0}, 1);
        if (!varies)
            assert_mean(y_squared, 4, 0);
        walk(&s, (int32_t[3]){0}, 100);
        assert_mean(y_squared, pow(ACROSS - 0.5, 2) / 2, 0.01 * pow(ACROSS - 0.5, 2) / 2);
        clear(&s);
    }
}

/* How the work is cut up */

static void assert_same(const fc_path *one, const fc_path *other)
{
    assert_memory_equal(one->x, other->x, sizeof one->x);
    assert_true(one->elapsed == other->elapsed && one->age == other->age);
    assert_true(one->state == other->state && one->dyes == other->dyes);
}

static void a_walk_depends_on_nothing_but_its_seed(void **state)
{
    (void)state;
    enum { FEW = 300 };
    scene s = slab(0.3, 0.2, rising);
    s.of_speed = rising_outward;
    memcpy(s.ball, (double[]){3, 4, 0, 1}, sizeof s.ball);
    build(&s);
    walk(&s, (int32_t[3]){6, 2}, 40);
    assert_in_range(100 * moments_of(has_left).mean, 10, 90);
    assert_in_range(100 * moments_of(is_dyed).mean, 10, 90);

    start(&s, (int32_t[3]){6, 2}, others, FEW);
    s.tracing.whole_steps = true;
    for (int stop = 1; stop < 6; stop++) {
        s.tracing.until = 7.3 * stop;
        while (fc_trace(&s.tracing, others + stop, FEW - (size_t)stop, stop).unfinished > 0)
            continue;
    }
    s.tracing.whole_steps = false;
    s.tracing.until = 40;
    for (int i = 0; i < FEW; i++) {
        fc_trace(&s.tracing, &others[i], 1, INT_MAX);
        assert_same(&others[i], &walks[i]);
    }
    clear(&s);
}

static void a_mirrored_walk_goes_the_opposite_way(void **state)
{
    (void)state;
    scene s = {.grid = {.nodes = {8, 8, 8}, .spacing = {1, 2, 3}},
               .faces = {WRAP, WRAP, WRAP, WRAP, WRAP, WRAP},
               .diffusivity = 1};
    build(&s);
    walk(&s, (int32_t[3]){0}, 10);
    assert_mean(y_squared, 2 * 10 / 4.0, 0);
    start(&s, (int32_t[3]){0}, others, 1);
    others[0].mirrored = true;
    fc_trace(&s.tracing, others, 1, INT_MAX);
    for (int d = 0; d < 3; d++)
        assert_true(walks[0].x[d] != 0 && others[0].x[d] == -walks[0].x[d]);
    clear(&s);
}

static double in_wavy_wall(const int at[3])
{
    return hypot(at[1] - 7.3 - 1.6 * sin(at[0] * 0.3927), at[2] - 6.8) - 4.4;
}

static double beside_wavy_wall(const int at[3])
{
    return fmax(-in_wavy_wall(at), 0);
}

/* The flow is straight, so it runs into the wall. Without quiet nodes, each step there is followed
 * from cell to cell. The two differ only where a corner can be passed on either side. */
static void a_step_that_stays_in_its_lane_ends_where_it_would_have_been_followed_to(void **state)
{
    (void)state;
    for (int walking = 0; walking < 2; walking++) {
        scene s = {.grid = {.nodes = {16, 15, 14}, .spacing = {1, 1, 1}},
                   .faces = {WRAP, WRAP, WALL, WALL, WALL, WALL},
                   .speed = 1,
                   .diffusivity = 0.05 * walking,
                   .of_speed = beside_wavy_wall,
                   .solid = in_wavy_wall};
        build(&s);
        int count = 0, apart = 0;
        for (size_t node = 0; node < s.paths.count; node++) {
            int32_t at[3];
            fc_path_indices_of_node(&s.paths, node, at);
            if (s.frame->mask->flags[node])
                start(&s, at, &walks[count++], 1);
        }
        memcpy(others, walks, sizeof walks);
        s.tracing.until = 3;
        fc_trace(&s.tracing, walks, (size_t)count, INT_MAX);
        fc_path_frame loud = *s.frame;
        assert_non_null(loud.quiet);
        loud.quiet = NULL;
        s.tracing.frames = (fc_path_frames){&loud, &loud};
        fc_trace(&s.tracing, others, (size_t)count, INT_MAX);
        for (int i = 0; i < count; i++)
            for (int d = 0; d < 3; d++)
                apart += fabs(walks[i].x[d] - others[i].x[d]) > 1e-3;
        assert_in_range(apart, 0, count / 100);
        clear(&s);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_age_in_a_slab_is_right_at_any_peclet_number),
        cmocka_unit_test(it_is_right_where_the_diffusivity_varies),
        cmocka_unit_test(dye_from_the_inflow_spreads_as_it_should),
        cmocka_unit_test(a_masked_source_is_met_from_the_edge_of_its_cells),
        cmocka_unit_test(a_ball_is_met_as_often_as_by_brownian_motion),
        cmocka_unit_test(shear_disperses_at_taylors_rate),
        cmocka_unit_test(about_an_axis_walks_spread_as_in_three_dimensions),
        cmocka_unit_test(a_walk_depends_on_nothing_but_its_seed),
        cmocka_unit_test(a_mirrored_walk_goes_the_opposite_way),
        cmocka_unit_test(a_step_that_stays_in_its_lane_ends_where_it_would_have_been_followed_to)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
