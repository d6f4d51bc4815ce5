/* Remove Divergence, against the discrete Helmholtz decomposition. Velocities are in cells per unit
 * of time. */
#include <stdlib.h>
#include <string.h>

#include "flows.h"
#include "transport/projection.h"

enum { NX = 16, NY = 12, MOST_NZ = 5, MOST = NX * NY * MOST_NZ };

/* The share of the divergence that may be left, in the 2-norm. It is 1e-4, and the shift of the
 * diagonal adds 1e-9 over the lowest eigenvalue, which is under 1e-6 on these grids. */
static const double tolerance = 1.01e-4;

static double *face(const fc_discretization *d, int axis, size_t point, int side)
{
    return on_line(d, d->now->face_velocity, axis, point, side);
}

static double divergence_at(const fc_discretization *d, size_t point)
{
    double sum = 0;
    for (int a = 0; a < d->domain.lattice->dims; a++)
        sum += *face(d, a, point, 1) - *face(d, a, point, 0);
    return sum;
}

/* Over the nodes that are neither inflow nor outflow. */
static double divergence_norm(const fc_discretization *d)
{
    double sum = 0;
    for (size_t i = 0; i < d->domain.count; i++)
        if (d->now->inflow[i] == 0)
            sum += pow(divergence_at(d, (size_t)d->domain.point_of[i]), 2);
    return sqrt(sum);
}

static void project(discretized *s, int iterations)
{
    fc_discretization *d = s->d;
    for (size_t i = 0; i < d->domain.count; i++)
        d->now->divergence[i] = divergence_at(d, (size_t)d->domain.point_of[i]);
    assert_int_equal(
        fc_project(d->now, &d->sweeper, iterations, d->stepper.work[0], &s->warnings, NULL), FC_OK);
}

/* At the corners of the cells: `stream` along x, and random eddies that leave the box's faces
 * alone. */
static double stream_function(int i, int j, int k, double stream)
{
    uint64_t seed = (uint64_t)(i + 31 * j + 997 * k) * 0x9e3779b97f4a7c15U;
    return stream * j + (i % NX && j % NY ? random_share(&seed) : 0);
}

/* Its differences give face velocities with no divergence at all. */
static double solenoidal(const int at[3], int axis, int side, double stream)
{
    const int i = at[0], j = at[1], k = at[2];
    if (axis == 0)
        return stream_function(i + side, j + 1, k, stream) -
               stream_function(i + side, j, k, stream);
    if (axis == 1)
        return stream_function(i, j + side, k, stream) -
               stream_function(i + 1, j + side, k, stream);
    return 0;
}

/* The physical gradient is a difference over h, and in cells per unit of time it is over h again.
 * It is zero through the box, and through the faces of an inflow node. */
static double gradient(const fc_discretization *d, const double *potential, size_t point, int axis,
                       int side)
{
    const fc_lattice *lattice = d->domain.lattice;
    int at[3];
    fc_lattice_indices(lattice, point, at);
    const int by = side ? 1 : -1;
    const ptrdiff_t other = fc_lattice_shift(lattice, point, at, axis, by);
    if (other < 0 || d->now->inflow[point] > 0 || d->now->inflow[other] > 0)
        return 0;
    return by * (potential[other] - potential[point]) / pow(lattice->h[axis], 2);
}

/* What is left is a gradient whose divergence is the residual r. So its physical 2-norm is at most
 * |r| / √λ, where λ is the lowest eigenvalue of -∇² that is not zero. */
static void check_decomposition(const fc_lattice *lattice, double stream, double lowest_eigenvalue)
{
    discretized s;
    discretize(&s, lattice, uniform_flow(lattice, stream, 0), true);
    const fc_discretization *d = s.d;
    uint64_t seed = 1;
    double potential[MOST] = {0};
    for (size_t point = 0; point < lattice->count; point++)
        potential[point] = d->now->inflow[point] < 0 ? 0 : random_share(&seed);
    int at[3];
    for (size_t point = 0; point < lattice->count; point++) {
        fc_lattice_indices(lattice, point, at);
        for (int f = 0; f < 2 * lattice->dims; f++)
            *face(d, f / 2, point, f % 2) =
                solenoidal(at, f / 2, f % 2, stream) + gradient(d, potential, point, f / 2, f % 2);
    }
    const double bound = tolerance * divergence_norm(d) / sqrt(lowest_eigenvalue);
    project(&s, fc_most_iterations(lattice));

    /* An inner face is met from both sides, so each counts half. */
    double left = 0, missed = 0;
    for (size_t point = 0; point < lattice->count; point++) {
        fc_lattice_indices(lattice, point, at);
        for (int f = 0; f < 2 * lattice->dims; f++) {
            const int a = f / 2, side = f % 2;
            const double h = lattice->h[a], added = *on_line(d, d->now->projection, a, point, side);
            left += pow(h * (*face(d, a, point, side) - solenoidal(at, a, side, stream)), 2) / 2;
            missed += pow(h * (added + gradient(d, potential, point, a, side)), 2) / 2;
        }
    }
    assert_at_most(sqrt(left), bound);
    assert_at_most(sqrt(missed), bound);
    assert_int_equal(s.log.count, 0);
    discretized_clear(&s);
}

/* Of minus the second difference, for a wave of this many cells. */
static double eigenvalue(double wavelength, double h)
{
    return pow(2 * sin(FC_PI / wavelength) / h, 2);
}

static void a_gradient_is_removed_from_a_periodic_plane_of_oblong_cells(void **state)
{
    (void)state;
    const fc_lattice lattice =
        lattice_of((fc_grid){.nodes = {NX, NY, 1}, .spacing = {0.5, 1.5, 1}}, FC_BOUNDARY_PERIODIC);
    check_decomposition(&lattice, 1, eigenvalue(NY, 1.5));
}

static void a_gradient_is_removed_from_a_closed_box(void **state)
{
    (void)state;
    const fc_lattice lattice =
        lattice_of((fc_grid){.nodes = {NX, NY, MOST_NZ}, .spacing = {1, 0.5, 2}}, FC_BOUNDARY_WALL);
    check_decomposition(&lattice, 0, eigenvalue(2 * NX, 1));
}

static fc_lattice channel(void)
{
    const fc_grid grid = unit_grid(NX, NY, 1);
    const int faces[6] = {[2] = FC_BOUNDARY_WALL, [3] = FC_BOUNDARY_WALL};
    fc_lattice lattice;
    assert_int_equal(fc_lattice_init(&lattice, &grid, faces, false, NULL, FC_HALO, NULL), FC_OK);
    return lattice;
}

/* A quarter of the longest wave reaches from the inflow's inner face to the outflow's node. */
static void a_gradient_is_removed_from_a_channel(void **state)
{
    (void)state;
    const fc_lattice lattice = channel();
    check_decomposition(&lattice, 1, eigenvalue(4 * (NX - 1.5), 1));
}

/* A noisy stream that runs straight into a block. */
static void discretize_noisy(discretized *s, const fc_lattice *lattice, bool remove_divergence)
{
    fc_flow *flow = uniform_flow(lattice, 1, 0);
    uint64_t seed = 2;
    for (size_t point = 0; point < lattice->count; point++) {
        for (int a = 0; a < 2; a++)
            flow->velocity[a][point] += 0.4 * (random_share(&seed) - 0.5);
        if (point % NX / 3 == 2 && point / NX / 4 == 1)
            flow->tags[point] = 0;
    }
    discretize(s, lattice, flow, remove_divergence);
}

static void the_divergence_left_is_within_the_tolerance(void **state)
{
    (void)state;
    const fc_lattice lattice = channel();
    discretized plain, projected;
    discretize_noisy(&plain, &lattice, false);
    discretize_noisy(&projected, &lattice, true);
    const fc_discretization *d = projected.d;
    /* The block alone stops a speed of about 1 at each of eight faces. */
    assert_true(divergence_norm(plain.d) > 2);
    assert_at_most(divergence_norm(d), tolerance * divergence_norm(plain.d));
    /* The steps read these two. They are the same sums as here, up to rounding. */
    for (size_t i = 0; i < d->domain.count; i++) {
        const size_t point = (size_t)d->domain.point_of[i];
        assert_at_most(fabs(d->now->net_divergence[i] - divergence_at(d, point)), 1e-13);
        assert_at_most(fabs(d->now->divergence[i] - divergence_at(plain.d, point)), 1e-13);
    }
    discretized_clear(&plain);
    discretized_clear(&projected);
}

static void the_inflow_and_the_walls_are_unchanged(void **state)
{
    (void)state;
    const fc_lattice lattice = channel();
    discretized plain, projected;
    discretize_noisy(&plain, &lattice, false);
    discretize_noisy(&projected, &lattice, true);
    double in = 0, out = 0;
    for (int j = 0; j < NY; j++) {
        const size_t inlet = point_at(&lattice, 0, j);
        for (int f = 0; f < 4; f++)
            assert_true(*face(projected.d, f / 2, inlet, f % 2) ==
                        *face(plain.d, f / 2, inlet, f % 2));
        in += *face(plain.d, 0, inlet, 1);
        out += *face(projected.d, 0, point_at(&lattice, NX - 1, j), 0);
    }
    for (int i = 0; i < NX; i++)
        for (int side = 0; side < 2; side++)
            assert_true(*face(projected.d, 1, point_at(&lattice, i, side * (NY - 1)), side) == 0);
    for (int j = 4; j < 8; j++)
        assert_true(*face(projected.d, 0, point_at(&lattice, 5, j), 1) == 0);
    /* The difference is the sum of the residuals, which Cauchy-Schwarz bounds. */
    assert_at_most(fabs(out - in), sqrt(NX * NY) * tolerance * divergence_norm(plain.d));
    discretized_clear(&plain);
    discretized_clear(&projected);
}

static void too_few_iterations_warn_once_and_enough_do_not(void **state)
{
    (void)state;
    const fc_lattice lattice = channel();
    discretized s;
    discretize_noisy(&s, &lattice, true);
    assert_int_equal(s.log.count, 0);

    *face(s.d, 0, point_at(&lattice, 3, 3), 0) += 1;
    const double before = divergence_norm(s.d);
    s.d->now->frame = 7;
    project(&s, 3);
    assert_int_equal(s.log.count, 1);
    const char *start = "in frame 7: after 3 iterations, ", *text = strstr(s.log.latest, start);
    assert_non_null(text);
    /* It is printed to two digits. */
    const double percent = 100 * divergence_norm(s.d) / before;
    assert_at_most(fabs(strtod(text + strlen(start), NULL) / percent - 1), 0.05);

    project(&s, 3);
    assert_int_equal(s.log.count, 1);
    discretized_clear(&s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gradient_is_removed_from_a_periodic_plane_of_oblong_cells),
        cmocka_unit_test(a_gradient_is_removed_from_a_closed_box),
        cmocka_unit_test(a_gradient_is_removed_from_a_channel),
        cmocka_unit_test(the_divergence_left_is_within_the_tolerance),
        cmocka_unit_test(the_inflow_and_the_walls_are_unchanged),
        cmocka_unit_test(too_few_iterations_warn_once_and_enough_do_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
