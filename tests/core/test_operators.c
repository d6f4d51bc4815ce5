/* The line operators against f = sin(6 x + 1) and g = exp(x) on [0, 1]. */
#include "line/dense.h"
#include "support.h"

enum { ROOM = 1024 };

typedef struct buffers {
    _Alignas(64) double values[ROOM], spectrum[ROOM], out[ROOM];
} buffers;

static fc_pair make_pair(fc_transforms *transforms, int n, int other, fc_end low, fc_end high)
{
    fc_pair pair = {.run = {{.n = n, .end = {low, high}}, {.n = other, .end = {high, low}}},
                    .size = (2 * n + 9) / 8 * 8};
    assert_int_equal(fc_transforms_get(transforms, fc_padded_length(n), fc_run_is_walled(pair.run),
                                       &pair.transform, NULL),
                     FC_OK);
    return pair;
}

static void fill(const fc_pair *pair, double *values)
{
    for (int j = 0; j < pair->run[0].n; j++)
        values[2 * j] = sin(6.0 * j / (pair->run[0].n - 1) + 1);
    for (int j = 0; j < pair->run[1].n; j++)
        values[2 * j + 1] = exp((double)j / (pair->run[1].n - 1));
}

static double slope_error(int n)
{
    fc_transforms transforms = {0};
    buffers b;
    const fc_pair pair = make_pair(&transforms, n, n - 3, FC_END_OPEN, FC_END_OPEN);
    fill(&pair, b.values);
    fc_apply(&pair, FC_SLOPE, b.values, b.spectrum, b.out);
    double worst = 0;
    for (int j = 0; j < n; j++)
        worst = fmax(worst, fabs(b.out[2 * j] * (n - 1) - 6 * cos(6.0 * j / (n - 1) + 1)));
    for (int j = 0; j < n - 3; j++)
        worst = fmax(worst, fabs(b.out[2 * j + 1] * (n - 4) - b.values[2 * j + 1]));
    fc_transforms_clear(&transforms);
    return worst;
}

/* The continuation is of fifth order, and differentiating costs one. */
static void the_derivative_converges_at_fourth_order(void **state)
{
    (void)state;
    for (int n = 21; n < 200; n = 2 * n - 1)
        assert_at_most(slope_error(2 * n - 1) / slope_error(n), 1.0 / 14);
    assert_at_most(slope_error(201), 1e-6);
}

static void faces_differ_by_the_derivative(void **state)
{
    (void)state;
    fc_transforms transforms = {0};
    buffers slope, faces;
    const fc_pair pair = make_pair(&transforms, 50, 41, FC_END_OPEN, FC_END_OPEN);
    fill(&pair, slope.values);
    fc_apply(&pair, FC_SLOPE, slope.values, slope.spectrum, slope.out);
    fc_apply(&pair, FC_FACES, slope.values, faces.spectrum, faces.out);
    for (int i = 0; i < 2 * 41; i++)
        assert_at_most(fabs(faces.out[i + 2] - faces.out[i] - slope.out[i]), 1e-13);
    fc_transforms_clear(&transforms);
}

static void matrices_equal_the_transforms_for_every_short_run(void **state)
{
    (void)state;
    fc_transforms transforms = {0};
    uint64_t seed = 1;
    for (int n = 1; n <= FC_LONGEST_DENSE; n++)
        for (int kind = 0; kind < 3 * FC_FILTER; kind++) {
            const fc_end open = n < FC_SHORTEST_FIT ? FC_END_SHORT : FC_END_OPEN;
            fc_pair pair = make_pair(&transforms, n, n, kind % 3 > 0 ? open : FC_END_WALL,
                                     kind % 3 > 1 ? open : FC_END_WALL);
            const fc_operator which = (fc_operator)(kind / 3);
            buffers a, b;
            for (int i = 0; i < 2 * n; i++)
                a.values[i] = random_share(&seed);
            fc_apply(&pair, which, a.values, a.spectrum, a.out);
            assert_int_equal(fc_dense_attach(&pair, &transforms, NULL), FC_OK);
            fc_dense_apply(&pair, which, a.values, b.out);
            for (int i = 0; i < 2 * n + 2; i++)
                assert_at_most(fabs(a.out[i] - b.out[i]), 1e-10);
        }
    fc_transforms_clear(&transforms);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_derivative_converges_at_fourth_order),
        cmocka_unit_test(faces_differ_by_the_derivative),
        cmocka_unit_test(matrices_equal_the_transforms_for_every_short_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
