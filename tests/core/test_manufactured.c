/* Short versions of `./run verify`: the paper's manufactured solution, described in wave.h. */
#include "finite_difference.h"
#include "support.h"

static double error_on(wave w, int n, int dims)
{
    w.n[0] = w.n[1] = n;
    w.n[2] = dims == 3 ? n : 1;
    w.h = 1.0 / (n - 1);
    fc_error error;
    const double worst = wave_solve(&w, &error);
    if (isnan(worst))
        fail_msg("%s", error.message);
    return worst;
}

static double order_of(wave w, int coarse, int fine, int dims)
{
    return log(error_on(w, coarse, dims) / error_on(w, fine, dims)) /
           log((fine - 1.0) / (coarse - 1));
}

static void the_papers_tables(void **state)
{
    (void)state;
    wave w = {
        .f_v = 4, .diffusivity = 0.01, .scheme = FC_SCHEME_SPECTRAL, .end = 0.4, .frames = 1600};
    for (w.integrator = FC_INTEGRATOR_RK4; w.integrator <= FC_INTEGRATOR_AB4; w.integrator++) {
        w.f = 1.75;
        assert_at_most(error_on(w, 20, 2), 1.55e-2);
        assert_at_most(error_on(w, 40, 2), 4.99e-4);
        w.f = 1;
        assert_at_most(error_on(w, 10, 2), 1.00e-2);
        assert_at_most(error_on(w, 18, 2), 1.03e-3);
        assert_at_most(error_on(w, 28, 2), 1.01e-4);
    }
}

static void every_kind_of_edge_converges_with_variable_diffusivity(void **state)
{
    (void)state;
    wave w = {.f = 1.75, .f_v = 4, .diffusivity = 0.01, .varying = true, .end = 0.1, .frames = 200};
    for (w.scheme = FC_SCHEME_BOUNDED; w.scheme <= FC_SCHEME_SPECTRAL; w.scheme++)
        for (w.edges = WAVE_DIRICHLET; w.edges <= WAVE_MIXED; w.edges++)
            assert_at_most(3.7, order_of(w, 21, 49, 2));
}

static void three_dimensions_converge(void **state)
{
    (void)state;
    wave w = {
        .f = 1, .f_v = 1, .diffusivity = 0.01, .edges = WAVE_MIXED, .end = 0.05, .frames = 10};
    for (w.scheme = FC_SCHEME_BOUNDED; w.scheme <= FC_SCHEME_SPECTRAL; w.scheme++)
        assert_at_most(3.5, order_of(w, 11, 21, 3));
}

static void bounded_keeps_fourth_order_across_open_edges(void **state)
{
    (void)state;
    wave w = {.f = 1.25, .carried = true, .edges = WAVE_OPEN, .end = 0.5, .frames = 1};
    assert_at_most(4, order_of(w, 25, 65, 2));
    w.diffusivity = 0.01;
    assert_at_most(4, order_of(w, 25, 65, 2));
}

static void the_peer_is_of_second_order(void **state)
{
    (void)state;
    wave w = {.n = {21, 21, 1}, .h = 0.05, .f = 1, .f_v = 4, .diffusivity = 0.01, .end = 0.4};
    long steps;
    const double coarse = finite_difference_solve(&w, &steps);
    w.n[0] = w.n[1] = 41;
    w.h /= 2;
    assert_at_most(fabs(log2(coarse / finite_difference_solve(&w, &steps)) - 2), 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_tables),
        cmocka_unit_test(every_kind_of_edge_converges_with_variable_diffusivity),
        cmocka_unit_test(three_dimensions_converge),
        cmocka_unit_test(bounded_keeps_fourth_order_across_open_edges),
        cmocka_unit_test(the_peer_is_of_second_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
