/* Sweeps of random values, against the same work done one segment or one node at a time. It is
 * built in both precisions. */
#include "flows.h"
#include "sweep/neighbourhood.h"

typedef struct shape {
    int nodes[3], faces;
    double solid; /* the fraction of the nodes, at random */
    bool axisymmetric;
} shape;

/* The long lines' transforms have every radix, and a factor of 11 or 13 that only FFTW has. Their
 * numbers leave bundles that are narrower than a vector, and that overlap two. */
static const shape shapes[] = {{{250, 21, 1}, FC_BOUNDARY_AUTOMATIC, 0, false},
                               {{27, 295, 1}, FC_BOUNDARY_AUTOMATIC, 0, false},
                               {{19, 371, 1}, FC_BOUNDARY_WALL, 0, false},
                               {{243, 30, 1}, FC_BOUNDARY_PERIODIC, 0, false},
                               {{31, 257, 1}, FC_BOUNDARY_PERIODIC, 0, false},
                               {{286, 17, 1}, FC_BOUNDARY_PERIODIC, 0, false},
                               {{23, 260, 1}, FC_BOUNDARY_AUTOMATIC, 0, true},
                               {{18, 14, 1}, FC_BOUNDARY_AUTOMATIC, 0, true},
                               {{300, 70, 1}, FC_BOUNDARY_AUTOMATIC, 0.002, false},
                               {{90, 40, 1}, FC_BOUNDARY_PERIODIC, 0.02, false},
                               {{37, 7, 22}, FC_BOUNDARY_AUTOMATIC, 0, false},
                               {{41, 35, 33}, FC_BOUNDARY_AUTOMATIC, 0.1, false},
                               {{200, 1, 1}, FC_BOUNDARY_AUTOMATIC, 0, false},
                               {{12, 9, 11}, FC_BOUNDARY_PERIODIC, 0.3, false}};

typedef struct swept {
    fc_lattice lattice;
    discretized s;
    fc_real *values, *result;
} swept;

static void check_shape(const shape *box, void (*check)(const swept *))
{
    uint64_t seed = 1;
    swept w;
    const fc_grid grid = unit_grid(box->nodes[0], box->nodes[1], box->nodes[2]);
    const int faces[] = {box->faces, box->faces, box->faces, box->faces, box->faces, box->faces};
    assert_int_equal(
        fc_lattice_init(&w.lattice, &grid, faces, box->axisymmetric, NULL, FC_HALO, NULL), FC_OK);
    fc_flow *flow = uniform_flow(&w.lattice, 0, 0);
    for (size_t point = 0; point < w.lattice.count; point++)
        flow->tags[point] = random_share(&seed) < box->solid ? 0 : FC_TAG_FLUID;
    discretize(&w.s, &w.lattice, flow, false);
    w.values = w.s.d->stepper.work[0];
    w.result = w.s.d->stepper.work[1];
    for (size_t i = 0; i < w.s.d->domain.count; i++)
        w.values[i] = (fc_real)(2 * random_share(&seed) - 1);
    check(&w);
    discretized_clear(&w.s);
}

static void for_each_shape(void (*check)(const swept *))
{
    for (const shape *box = shapes; box < shapes + FC_COUNT(shapes); box++)
        check_shape(box, check);
}

enum { ROOM = 2048 };

/* A one-sided derivative sums some tens of values. In double precision, the continuation of noise
 * is thousands of times larger than the noise, and so is the rounding of what is expected. */
static const double rounding = sizeof(fc_real) == sizeof(float) ? 100 * FLT_EPSILON : 1e-10;

static void compare_lanes(const void *context, const fc_line *line)
{
    const swept *w = context;
    const fc_bundle *bundle = line->bundle;
    _Alignas(64) double values[ROOM], spectrum[ROOM], expected[ROOM];
    for (fc_operator which = 0; which < FC_OPERATORS; which++) {
        fc_apply(line, which, line->operand[0], line->scratch[0]);
        for (int lane = 0; lane < bundle->lanes; lane++) {
            const fc_pair pair = {.segment = {bundle->segments[lane]},
                                  .transform = bundle->transform};
            assert_int_equal(pair.transform->length, fc_transform_length(pair.segment));
            for (int j = 0; j < pair.segment->n; j++)
                values[fc_index(j, 0)] = w->values[fc_segment_unknown(pair.segment, j)];
            fc_gram_apply(&pair, which, values, spectrum, expected);
            for (ptrdiff_t j = 0; j < pair.segment->n + fc_gives_faces(which); j++)
                assert_at_most(
                    fabs(line->scratch[0][j * bundle->lanes + lane] - expected[fc_index(j, 0)]),
                    rounding);
        }
    }
}

static void check_operators(const swept *w)
{
    fc_sweep(&w->s.d->sweeper,
             &(fc_pass){w, .along = compare_lanes, .operands = {{.from = w->values}}});
}

static void every_lane_gets_its_own_segments_operator(void **state)
{
    (void)state;
    for_each_shape(check_operators);
}

/* The short lines have every size of a matrix's blocks. The long ones have every innermost radix,
 * with and without a halving before it, and are long enough to be convolved on any processor. */
static void every_way_to_split_a_length_gives_the_operator(void **state)
{
    (void)state;
    const int long_ones[] = {256, 512, 324, 216, 500, 200, 196, 224};
    for (int n = 5; n < 40; n++)
        check_shape(&(shape){{n, 19, 1}, FC_BOUNDARY_AUTOMATIC, 0, false}, check_operators);
    for (const int *n = long_ones; n < long_ones + FC_COUNT(long_ones); n++)
        check_shape(&(shape){{*n, 19, 1}, FC_BOUNDARY_PERIODIC, 0, false}, check_operators);
}

static void scale_by_axis(const void *context, const fc_line *line)
{
    (void)context;
    for (ptrdiff_t i = 0; i < line->bundle->size; i++)
        line->operand[0][i] *= (fc_real)(1 << line->d);
}

static void check_sums(const swept *w)
{
    fc_sweep(&w->s.d->sweeper,
             &(fc_pass){.along = scale_by_axis,
                        .operands = {{.from = w->values, .to = w->result, FC_SUMS}}});
    for (size_t i = 0; i < w->s.d->domain.count; i++)
        assert_at_most(fabs(w->result[i] - ((1 << w->lattice.dims) - 1.0) * w->values[i]),
                       8 * FC_REAL_EPSILON);
}

static void each_unknown_is_swept_once_along_each_axis(void **state)
{
    (void)state;
    for_each_shape(check_sums);
}

/* The value so many nodes away, with each axis's shift as a digit in base 3. NaN where there is no
 * fluid. */
static double value_beside(const swept *w, ptrdiff_t point, int shifts)
{
    const fc_lattice *lattice = &w->lattice;
    ptrdiff_t other = 0;
    for (int a = 0; a < 3; a++, shifts /= 3) {
        const ptrdiff_t n = lattice->n[a], at = point / lattice->stride[a] % n + shifts % 3 - 1;
        if ((at < 0 || at >= n) && !fc_lattice_periodic(lattice, a))
            return NAN;
        other += (at + n) % n * lattice->stride[a];
    }
    const int32_t unknown = w->s.d->domain.unknown_at[other];
    return unknown < 0 ? NAN : w->values[unknown];
}

static void compare_ranges(const void *context, size_t first, size_t count, fc_real *least,
                           fc_real *most)
{
    const swept *w = context;
    for (size_t i = 0; i < count; i++) {
        double low = INFINITY, high = -INFINITY;
        for (int shifts = 0; shifts < 27; shifts++) {
            const double value = value_beside(w, w->s.d->domain.point_of[first + i], shifts);
            low = fmin(low, value);
            high = fmax(high, value);
        }
        assert_true(least[i] == low && most[i] == high);
        w->result[first + i] += 1;
    }
}

static void check_ranges(const swept *w)
{
    const size_t count = w->s.d->domain.count;
    for (size_t i = 0; i < count; i++)
        w->result[i] = 0;
    fc_sweep_neighbourhoods(&w->s.d->sweeper, w->values, compare_ranges, w);
    for (size_t i = 0; i < count; i++)
        assert_true(w->result[i] == 1);
}

static void a_neighbourhood_is_the_fluid_within_one_node(void **state)
{
    (void)state;
    for_each_shape(check_ranges);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_lane_gets_its_own_segments_operator),
        cmocka_unit_test(every_way_to_split_a_length_gives_the_operator),
        cmocka_unit_test(each_unknown_is_swept_once_along_each_axis),
        cmocka_unit_test(a_neighbourhood_is_the_fluid_within_one_node),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
