/* The line operators against f = sin(6 x + 1) and g = exp(x) on [0, 1]. */
#include "fourier/fc_gram.h"
#include "support.h"

enum { ROOM = 1024 };

typedef struct buffers {
    _Alignas(64) double values[ROOM], spectrum[ROOM], out[ROOM];
} buffers;

static fc_pair open_pair(fc_transforms *transforms, int n, int other)
{
    fc_pair pair = {.segment = {{.n = n, .end = {FC_END_OPEN, FC_END_OPEN}},
                                {.n = other, .end = {FC_END_OPEN, FC_END_OPEN}}}};
    assert_int_equal(fc_transform_for(pair.segment, transforms, &pair.transform, NULL), FC_OK);
    return pair;
}

static void fill(const fc_pair *pair, double *values)
{
    for (int j = 0; j < pair->segment[0].n; j++)
        values[2 * j] = sin(6.0 * j / (pair->segment[0].n - 1) + 1);
    for (int j = 0; j < pair->segment[1].n; j++)
        values[2 * j + 1] = exp((double)j / (pair->segment[1].n - 1));
}

static double slope_error(int n)
{
    fc_transforms transforms = {0};
    buffers b;
    const fc_pair pair = open_pair(&transforms, n, n - 3);
    fill(&pair, b.values);
    fc_gram_apply(&pair, FC_SLOPE, b.values, b.spectrum, b.out);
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
    const fc_pair pair = open_pair(&transforms, 50, 41);
    fill(&pair, slope.values);
    fc_gram_apply(&pair, FC_SLOPE, slope.values, slope.spectrum, slope.out);
    fc_gram_apply(&pair, FC_FACES, slope.values, faces.spectrum, faces.out);
    for (int i = 0; i < 2 * 41; i++)
        assert_at_most(fabs(faces.out[i + 2] - faces.out[i] - slope.out[i]), 1e-13);
    fc_transforms_clear(&transforms);
}

static void a_periodic_line_of_any_length_differentiates_its_waves_exactly(void **state)
{
    (void)state;
    fc_transforms transforms = {0};
    for (int n = 15; n < 140; n++) {
        const fc_segment segment = {.n = n, .end = {FC_END_PERIODIC, FC_END_PERIODIC}};
        const double k[] = {2 * acos(-1) / n, 2 * acos(-1) / n * floor((n - 1) / 2.0)};
        fc_pair pair = {.segment = {segment, segment}};
        buffers b;
        assert_int_equal(fc_transform_for(&segment, &transforms, &pair.transform, NULL), FC_OK);
        for (fc_operator which = FC_SLOPE; which <= FC_FILTER; which++) {
            fc_transforms_set_filter(&transforms, n);
            for (int i = 0; i < ROOM; i++)
                b.values[i] = 1 + sin(k[i % 2] * (i >> 1));
            fc_gram_apply(&pair, which, b.values, b.spectrum, b.out);
            for (int i = 0; which != FC_DAMPING && i < 2 * n; i++) {
                const double wave = k[i % 2], phase = wave * (i >> 1);
                const double ours = which == FC_FACES ? b.out[i + 2] - b.out[i] : b.out[i];
                const double exact = which == FC_FILTER
                                         ? 1 + exp(-n * pow(wave / acos(-1), 16)) * sin(phase)
                                         : wave * cos(phase);
                assert_at_most(fabs(ours - exact), 1e-12);
            }
        }
    }
    fc_transforms_clear(&transforms);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_derivative_converges_at_fourth_order),
        cmocka_unit_test(faces_differ_by_the_derivative),
        cmocka_unit_test(a_periodic_line_of_any_length_differentiates_its_waves_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
