/* Telling gaps from bodies, filling them, and the frames that a series reads to do so. */
#include <string.h>

#include "examine/gaps.h"
#include "flows.h"
#include "series/series.h"

/* Of the largest speed. Sweeps end at a change of 1e-6. In a gap three nodes wide each leaves 3/4
 * of the error, so three times that change is still to come. */
static const double converged = 1e-5;

/* Filling one frame */

typedef double field(int axis, const int at[3], double time);

static double linear(int axis, const int at[3], double time)
{
    (void)time;
    return 3 + axis + (0.5 - axis) * at[0] + 0.25 * at[1] - 0.75 * at[2];
}

/* The second differences of these add up to zero, as their derivatives do. */
static double harmonic(int axis, const int at[3], double time)
{
    (void)time;
    const double x = at[0], y = at[1];
    return axis == 0 ? x * x - y * y : x * x * x - 3 * x * y * y + x * at[2];
}

/* From 1 to 2 at time 0, and linear in time. Nothing in space tells one node from the next. */
static double rough(int axis, const int at[3], double time)
{
    uint64_t seed = (uint64_t)(axis + 3 * at[0] + 499 * at[1]) * 0x9e3779b97f4a7c15U;
    const double start = 1 + random_share(&seed);
    return start + 0.25 * time * random_share(&seed);
}

static fc_flow *sample(const fc_lattice *lattice, field *velocity, double time)
{
    fc_flow *flow = uniform_flow(lattice, 0, 0);
    for (size_t point = 0; point < lattice->count; point++) {
        int at[3];
        fc_lattice_indices(lattice, point, at);
        for (int a = 0; a < lattice->dims; a++)
            flow->velocity[a][point] = velocity(a, at, time);
    }
    return flow;
}

/* Tags the nodes from 2 up to 2 + width on every axis, and drops their vectors. */
static void drop_cube(const fc_lattice *lattice, int width, uint8_t tags, fc_flow *flow)
{
    for (size_t point = 0; point < lattice->count; point++) {
        int at[3];
        fc_lattice_indices(lattice, point, at);
        bool inside = true;
        for (int a = 0; a < 3; a++)
            inside &= a >= lattice->dims || (at[a] >= 2 && at[a] < 2 + width);
        if (inside)
            flow->tags[point] = tags;
    }
    fc_flow_update(lattice, flow);
}

/* Fills a cube of a flow. Returns the largest error of a component, over that component's largest
 * value in the gap. */
static double fill_cube(const fc_lattice *lattice, int width, const fc_window *window,
                        fc_flow *flow, warning_log *log)
{
    fc_flow *exact;
    assert_int_equal(fc_flow_copy(lattice, flow, &exact, NULL), FC_OK);
    fc_warnings warnings = warnings_to(log);
    drop_cube(lattice, width, FC_TAG_MISSING | FC_TAG_FILLED, flow);
    assert_int_equal(fc_fill_gaps(lattice, window, flow, &warnings, NULL), FC_OK);
    assert_int_equal(flow->fluid_count, lattice->count);
    assert_int_equal(flow->missing_count, 0);
    double worst = 0;
    for (int a = 0; a < lattice->dims; a++) {
        double error = 0, size = 0;
        for (size_t point = 0; point < lattice->count; point++) {
            const double ours = flow->velocity[a][point], right = exact->velocity[a][point];
            const bool filled = flow->tags[point] & FC_TAG_FILLED;
            assert_true(filled ? isfinite(ours) : ours == right);
            error = fmax(error, fabs(ours - right));
            size = fmax(size, filled ? fabs(right) : 0);
        }
        worst = fmax(worst, error / size);
    }
    fc_flow_destroy(exact);
    fc_flow_destroy(flow);
    return worst;
}

static fc_lattice cube(int dims, int n)
{
    return lattice_of(unit_grid(n, dims > 1 ? n : 1, dims > 2 ? n : 1), FC_BOUNDARY_AUTOMATIC);
}

static void a_linear_or_harmonic_field_is_filled_exactly(void **state)
{
    (void)state;
    for (int dims = 1; dims <= 3; dims++)
        for (int width = 1; width <= 3; width++)
            for (int curved = 0; curved <= (dims > 1); curved++) {
                const fc_lattice lattice = cube(dims, 8);
                fc_flow *flow = sample(&lattice, curved ? harmonic : linear, 0);
                /* So that no component is zero throughout the gap. */
                for (size_t point = 0; point < lattice.count; point++)
                    flow->velocity[0][point] += 10;
                warning_log log;
                assert_at_most(fill_cube(&lattice, width, &(fc_window){0}, flow, &log), converged);
                assert_int_equal(log.count, 0);
            }
}

static void a_gap_takes_its_shape_from_the_frames_round_it(void **state)
{
    (void)state;
    const fc_lattice lattice = cube(2, 8);
    fc_flow *earlier = sample(&lattice, rough, -2), *before = sample(&lattice, rough, -1);
    fc_flow *after = sample(&lattice, rough, 3), *unrelated = sample(&lattice, linear, 0);
    const fc_window window = {{2, 2}, {{before, earlier}, {after, unrelated}}, {{1, 2}, {3, 4}}};
    warning_log log;
    assert_at_most(fill_cube(&lattice, 3, &window, sample(&lattice, rough, 0), &log), converged);

    /* A frame that misses the same vectors is passed over. */
    drop_cube(&lattice, 3, FC_TAG_MISSING, before);
    assert_at_most(fill_cube(&lattice, 3, &window, sample(&lattice, rough, 0), &log), converged);

    /* The level comes from the frame itself, here 10 above the others. The pull of 0.02 towards
     * them takes off at most 0.02 × 9/8 of that, as -∇²w = 1 peaks at 9/8 on 3 x 3 nodes. */
    fc_flow *raised = sample(&lattice, rough, 0);
    for (size_t point = 0; point < lattice.count; point++)
        raised->velocity[0][point] += 10;
    assert_at_most(fill_cube(&lattice, 3, &window, raised, &log), 0.02 * 9 / 8);
    fc_flow_destroy(earlier);
    fc_flow_destroy(before);
    fc_flow_destroy(after);
    fc_flow_destroy(unrelated);
}

/* The warning is due at an error of 1e-3. The fill only estimates that, so a factor of 3 is left
 * open on each side. */
static void a_fill_warns_if_and_only_if_it_has_not_converged(void **state)
{
    (void)state;
    const int widths[] = {4, 8, 10, 12, 14, 16, 20, 28, 40};
    warning_log log;
    for (size_t k = 0; k < FC_COUNT(widths); k++) {
        const fc_lattice lattice = cube(2, widths[k] + 4);
        fc_flow *flow = sample(&lattice, harmonic, 0);
        flow->frame = 5;
        const double error = fill_cube(&lattice, widths[k], &(fc_window){0}, flow, &log);
        if (error < 1e-3 / 3 || error > 3e-3)
            assert_int_equal(log.count, error > 1e-3);
    }
    assert_int_equal(log.count, 1);
    assert_non_null(strstr(log.latest, "gaps of frame 5 are too large"));

    const fc_lattice lattice = cube(2, 44);
    fc_flow *before = sample(&lattice, harmonic, -1);
    const fc_window window = {{1, 0}, {{before}}, {{1}}};
    assert_at_most(fill_cube(&lattice, 40, &window, sample(&lattice, harmonic, 0), &log),
                   converged);
    assert_int_equal(log.count, 0);
    fc_flow_destroy(before);
}

static void in_a_lone_frame_a_body_has_three_nodes_each_way(void **state)
{
    (void)state;
    for (int dims = 1; dims <= 3; dims++)
        for (int one_less = 0; one_less <= 1; one_less++) {
            const fc_lattice lattice = cube(dims, 8);
            fc_flow *flow = uniform_flow(&lattice, 1, 0);
            drop_cube(&lattice, 3, FC_TAG_MISSING, flow);
            const size_t corner = dims == 1 ? 2 : dims == 2 ? 2 + 2 * 8 : 2 + 2 * 8 + 2 * 64;
            if (one_less)
                flow->tags[corner] = FC_TAG_FLUID;
            flow->tags[0] = 0; /* a wall is no gap, however small */
            assert_int_equal(fc_mark_small_gaps(&lattice, flow, NULL), FC_OK);
            int gaps = 0;
            for (size_t point = 0; point < lattice.count; point++)
                gaps += (flow->tags[point] & FC_TAG_FILLED) != 0;
            assert_int_equal(gaps, one_less ? lround(pow(3, dims)) - 1 : 0);
            fc_flow_destroy(flow);
        }
}

/* A series */

enum { N = 12, MOST_FRAMES = 20, PATCH = 6, IN_PATCH = PATCH + N * PATCH };

/* A uniform stream of speed 1 + t, at uneven times. */
typedef struct recording {
    bool missing[MOST_FRAMES][N * N];
    int asked[MOST_FRAMES]; /* how often, for the latest request */
    double times[MOST_FRAMES];
    fc_settings settings;
    fc_timeline timeline;
    fc_warnings warnings;
    warning_log log;
    fc_input input;
    fc_examiner examiner;
    fc_series series;
} recording;

static void record(recording *r, int frames)
{
    *r = (recording){.settings = fc_default_settings(FC_TRANSPORT)};
    r->warnings = warnings_to(&r->log);
    for (int k = 0; k < frames; k++)
        r->times[k] = k + 0.5 * (k % 2);
    r->timeline = fc_timeline_of(r->times, frames, &r->settings);
    const fc_grid grid = unit_grid(N, N, 1);
    fc_input_init(&r->input, &grid, NULL, &r->settings, &r->timeline);
    r->examiner = (fc_examiner){&r->input, .warnings = &r->warnings};
    assert_int_equal(fc_examiner_configure(&r->examiner, NULL), FC_OK);
}

static void finish(recording *r)
{
    fc_series_clear(&r->series);
    fc_examiner_clear(&r->examiner);
}

static void drop_patch(recording *r, int nx, int ny, int first_frame, int frames)
{
    for (int k = first_frame; k < first_frame + frames; k++)
        for (int p = 0; p < nx * ny; p++)
            r->missing[k][IN_PATCH + p % nx + N * (p / nx)] = true;
}

static const fc_flow *request(recording *r, int frame)
{
    memset(r->asked, 0, sizeof r->asked);
    const fc_prepared *prepared;
    fc_status status;
    while ((status = fc_series_request(&r->series, &r->examiner, frame, &prepared, NULL)) ==
           FC_NEED_FRAME) {
        const int wanted = r->input.wanted;
        assert_in_range(wanted, 0, r->timeline.frames - 1);
        /* Once for the survey and once for the window is the most that there is a reason for. */
        assert_in_range(++r->asked[wanted], 1, 2);
        double u[N * N], v[N * N] = {0};
        for (int p = 0; p < N * N; p++)
            u[p] = r->missing[wanted][p] ? NAN : 1 + r->times[wanted];
        fc_frame supplied = fc_empty_frame();
        supplied.velocity[0].data = u;
        supplied.velocity[1].data = v;
        assert_int_equal(fc_examiner_supply(&r->examiner, &supplied, NULL), FC_OK);
    }
    assert_int_equal(status, FC_OK);
    return prepared->flow;
}

/* Checks the tags of the patch's first node in one frame, and ends the series. */
static void check_patch(recording *r, int frame, int tags)
{
    const int telling = FC_TAG_FLUID | FC_TAG_MISSING | FC_TAG_FILLED | FC_TAG_MOVING;
    assert_int_equal(request(r, frame)->tags[IN_PATCH] & telling, tags);
    finish(r);
}

enum {
    GAP = FC_TAG_FLUID | FC_TAG_FILLED,
    BODY = FC_TAG_MISSING,
    MOVING_BODY = FC_TAG_MISSING | FC_TAG_MOVING
};

static void a_patch_that_is_missing_for_more_than_gap_frames_is_a_moving_body(void **state)
{
    (void)state;
    recording r;
    for (int gap_frames = 1; gap_frames <= 4; gap_frames++)
        for (int frames = gap_frames; frames <= gap_frames + 1; frames++)
            for (int frame = 3; frame < 3 + frames; frame++) {
                record(&r, 12);
                r.settings.gap_frames = gap_frames;
                drop_patch(&r, 3, 3, 3, frames);
                check_patch(&r, frame, frames > gap_frames ? MOVING_BODY : GAP);
            }
    /* Unless it is under three nodes thick. */
    record(&r, 12);
    drop_patch(&r, 5, 2, 3, 6);
    check_patch(&r, 5, GAP);
}

static void a_node_that_is_missing_in_19_frames_of_20_is_a_body(void **state)
{
    (void)state;
    recording r;
    for (int frames = 18; frames <= 19; frames++) {
        record(&r, 20);
        drop_patch(&r, 1, 1, 20 - frames, frames);
        check_patch(&r, 10, frames == 19 ? BODY : GAP);
    }
    /* The one vector that it has is taken out. */
    record(&r, 20);
    drop_patch(&r, 1, 1, 1, 19);
    r.missing[0][0] = true;
    check_patch(&r, 0, BODY);
}

/* With k more nodes missing in every second one of ten frames, 9 + 5 k of 1404 - 5 k vectors are
 * lost. That is 14.97% for k = 35, and 15.4% for k = 36. */
static void a_series_that_loses_15_percent_of_its_vectors_has_no_moving_bodies(void **state)
{
    (void)state;
    for (int k = 35; k <= 36; k++) {
        recording r;
        record(&r, 10);
        drop_patch(&r, 3, 3, 3, 4);
        for (int frame = 1; frame < 10; frame += 2)
            for (int p = 0; p < k; p++)
                r.missing[frame][p] = true;
        check_patch(&r, 4, k == 35 ? MOVING_BODY : GAP);
    }
}

static void under_five_frames_with_dropouts_do_not_show_a_small_hole_to_be_a_body(void **state)
{
    (void)state;
    for (int frames = 4; frames <= 5; frames++) {
        recording r;
        record(&r, frames);
        drop_patch(&r, 2, 2, 0, frames);
        r.missing[1][0] = true;
        check_patch(&r, 2, frames == 4 ? GAP : BODY);
    }
}

/* One digit for each frame: how often the latest request asked for it. */
static void check_asked(const recording *r, const char *expected)
{
    char asked[MOST_FRAMES + 1] = {0};
    for (int k = 0; k < r->timeline.frames; k++)
        asked[k] = (char)('0' + r->asked[k]);
    assert_string_equal(asked, expected);
}

static void a_series_with_nothing_to_fill_is_not_read_ahead(void **state)
{
    (void)state;
    recording r;
    for (int fill_gaps = 0; fill_gaps <= 1; fill_gaps++) {
        record(&r, 8);
        r.settings.fill_gaps = fill_gaps;
        drop_patch(&r, 1, 1, 4, fill_gaps ? 0 : 1);
        request(&r, 4);
        check_asked(&r, "00001000");
        request(&r, 4);
        check_asked(&r, "00000000");
        request(&r, 5);
        check_asked(&r, "00000100");
        finish(&r);
    }
}

static void three_frames_show_a_fixed_body(void **state)
{
    (void)state;
    recording r;
    record(&r, 8);
    drop_patch(&r, 2, 2, 0, 8);
    request(&r, 0);
    check_asked(&r, "11100000");
    request(&r, 6);
    check_asked(&r, "00000010");
    check_patch(&r, 6, BODY);
}

static void a_series_with_gaps_is_surveyed_once_and_then_read_by_windows(void **state)
{
    (void)state;
    recording r;
    record(&r, 14);
    r.settings.gap_frames = 2;
    for (int k = 0; k < 14; k++)
        r.missing[k][2 * N + k] = true;
    request(&r, 0);
    /* The survey reads every frame, and only the window may be read again. */
    for (int k = 0; k < 14; k++)
        assert_in_range(r.asked[k], 1, k == 1 || k == 2 ? 2 : 1);
    /* The next frame's window is kept from the survey too. After that each needs one new frame. */
    request(&r, 1);
    check_asked(&r, "00000000000000");
    request(&r, 2);
    check_asked(&r, "00001000000000");
    request(&r, 10);
    check_asked(&r, "00000000111110");
    request(&r, 11);
    check_asked(&r, "00000000000001");
    request(&r, 12);
    check_asked(&r, "00000000000000");
    finish(&r);
}

static void empty_frames_are_bridged_in_time_and_left_out_of_windows(void **state)
{
    (void)state;
    recording r;
    record(&r, 10);
    r.settings.gap_frames = 1;
    r.missing[0][0] = true;
    for (int p = 0; p < N * N; p++)
        r.missing[6][p] = r.missing[7][p] = true;
    request(&r, 0);
    assert_int_equal(r.log.count, 0);
    const fc_flow *flow = request(&r, 6);
    check_asked(&r, "0000011010");
    /* The first guess is already exact, so only rounding is left. */
    for (int p = 0; p < N * N; p++)
        assert_at_most(fabs(flow->velocity[0][p] - (1 + r.times[6])), 1e-12);
    assert_int_equal(r.log.count, 1);
    assert_non_null(strstr(r.log.latest, "Frame 6 has no valid vector"));
    finish(&r);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_linear_or_harmonic_field_is_filled_exactly),
        cmocka_unit_test(a_gap_takes_its_shape_from_the_frames_round_it),
        cmocka_unit_test(a_fill_warns_if_and_only_if_it_has_not_converged),
        cmocka_unit_test(in_a_lone_frame_a_body_has_three_nodes_each_way),
        cmocka_unit_test(a_patch_that_is_missing_for_more_than_gap_frames_is_a_moving_body),
        cmocka_unit_test(a_node_that_is_missing_in_19_frames_of_20_is_a_body),
        cmocka_unit_test(a_series_that_loses_15_percent_of_its_vectors_has_no_moving_bodies),
        cmocka_unit_test(under_five_frames_with_dropouts_do_not_show_a_small_hole_to_be_a_body),
        cmocka_unit_test(a_series_with_nothing_to_fill_is_not_read_ahead),
        cmocka_unit_test(three_frames_show_a_fixed_body),
        cmocka_unit_test(a_series_with_gaps_is_surveyed_once_and_then_read_by_windows),
        cmocka_unit_test(empty_frames_are_bridged_in_time_and_left_out_of_windows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
