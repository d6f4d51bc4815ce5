/* Grids are written from their indices, with u, v, w = 1 + i, 1 + j, 1 + k, so that every vector
 * says which node it belongs on. */
#include "test_piv.h"

typedef struct lattice {
    int nodes[3];
    double origin[3], spacing[3];
    const char *format; /* of a coordinate */
    double noise;       /* in cells */
    double dropped;     /* in per cent */
} lattice;

static uint32_t draw(uint32_t *seed)
{
    *seed = *seed * 1664525 + 1013904223;
    return *seed >> 8;
}

/* Shuffles the rows, and returns how many it wrote. The corners stay, to hold the extent. */
static int write_lattice(const lattice *l, const char *header, uint32_t seed)
{
    static int order[8192];
    const int count = l->nodes[0] * l->nodes[1] * l->nodes[2];
    for (int n = 0; n < count; n++) {
        const int other = (int)(draw(&seed) % (uint32_t)(n + 1));
        order[n] = order[other];
        order[other] = n;
    }
    FILE *file = fopen("a.txt", "w");
    fputs(header, file);
    int rows = 0;
    for (int r = 0; r < count; r++) {
        const int n = order[r];
        if (draw(&seed) % 100 < l->dropped && n != 0 && n != count - 1)
            continue;
        const int index[3] = {n % l->nodes[0], n / l->nodes[0] % l->nodes[1],
                              n / l->nodes[0] / l->nodes[1]};
        for (int a = 0; a < 3; a++) {
            const double noise = l->nodes[a] > 1 ? l->noise * sin(draw(&seed)) : 0;
            fprintf(file, l->format, l->origin[a] + (index[a] + noise) * l->spacing[a]);
        }
        fprintf(file, "%d %d %d\n", 1 + index[0], 1 + index[1], 1 + index[2]);
        rows++;
    }
    fclose(file);
    return rows;
}

static void check_lattice(scratch *s, const lattice *l, const char *header, uint32_t seed)
{
    const int rows = write_lattice(l, header, seed);
    if (open_files(s, (const char *[]){"a.txt"}, 1) != FC_OK)
        fail_msg("%s", s->error.message);
    assert_memory_equal(s->nodes, l->nodes, sizeof s->nodes);
    for (int a = 0; a < 3; a++) {
        assert_true(s->spacing[a] > 0);
        assert_true(fabs(s->origin[a] - l->origin[a]) <= 0.25 * l->spacing[a]);
        assert_true(fabs(s->spacing[a] - l->spacing[a]) * (l->nodes[a] - 1) <= 0.5 * l->spacing[a]);
    }
    int node = 0, valid = 0;
    for (int k = 1; k <= l->nodes[2]; k++)
        for (int j = 1; j <= l->nodes[1]; j++)
            for (int i = 1; i <= l->nodes[0]; i++, node++) {
                const double *velocity = fc_piv_velocity(s->frame) + 3 * node;
                if (fc_piv_valid(s->frame)[node]) {
                    assert_true(velocity[0] == i && velocity[1] == j && velocity[2] == k);
                    valid++;
                }
            }
    assert_int_equal(valid, rows);
}

static void rows_in_any_order_rounded_or_left_out(void **state)
{
    static const lattice lattices[] = {
        {{40, 30, 1}, {-7, 130, 35}, {1 / 3., 0.939, 1}, "%.5g ", 0, 0},
        {{40, 30, 1}, {0, -1, 0}, {1 / 3., 0.0571, 1}, "%.2f ", 0, 30},
        {{40, 30, 1}, {16, 16, 0}, {4.5, 7.3, 1}, "%.0f ", 0, 5},
        {{40, 30, 1}, {5e5, 4e6, 0}, {0.13, 0.13, 1}, "%.17g ", 1e-7, 5},
        {{40, 30, 1}, {0, 0, 0}, {1e-6, 3e-6, 1}, "%.4e ", 0.01, 5},
        {{9, 8, 7}, {-1, -2, -3}, {0.1, 0.2, 0.7}, "%g ", 0, 40},
        {{2000, 2, 1}, {0, 0, 0}, {1 / 7., 5, 1}, "%.5g ", 0, 0}};
    for (size_t i = 0; i < COUNT(lattices); i++)
        for (uint32_t seed = 1; seed <= 5; seed++)
            check_lattice(*state, &lattices[i], seed % 2 ? "x y z u v w\n" : "", seed);
}

static void planes_of_other_axes(void **state)
{
    scratch *s = *state;
    check_lattice(s, &(lattice){{1, 5, 4}, {3, 0, 0}, {1, 1, 2}, "%g ", 0, 0}, "x y z u v w\n", 1);
    must_open(s, "x z u w\n0 0 1 2\n1 0 1 2\n0 3 1 2\n1 3 5 6\n");
    assert_memory_equal(s->nodes, ((int[]){2, 1, 2}), sizeof s->nodes);
    assert_memory_equal(fc_piv_velocity(s->frame) + 9, ((double[]){5, 0, 6}), 3 * sizeof(double));
}

static void zones_join_into_a_volume(void **state)
{
    scratch *s = *state;
    must_open(s, "VARIABLES=x y z u v w\nZONE I=2\n0 0 0 1 1 1\n1 0 0 1 1 2\nZONE\nI=2\n0 0 1 1 1 "
                 "3\n1 0 1 1 1 4\n");
    assert_int_equal(fc_piv_frame_count(s->series), 1);
    assert_memory_equal(s->nodes, ((int[]){2, 1, 2}), sizeof s->nodes);
    assert_close(fc_piv_velocity(s->frame)[11], 4);
}

static void wide_wall_is_not_noise(void **state)
{
    scratch *s = *state;
    must_open(s, "0 0 1 1\n1 0 1 1\n2 0 1 1\n100 0 1 1\n101 0 1 1\n0 1 1 1\n101 1 7 1\n");
    assert_int_equal(s->nodes[0], 102);
    assert_close(fc_piv_velocity(s->frame)[3 * 203], 7);
    assert_says(s->warnings, "97 of the 102 grid lines along x have no row");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        PIV_TEST(rows_in_any_order_rounded_or_left_out), PIV_TEST(planes_of_other_axes),
        PIV_TEST(zones_join_into_a_volume), PIV_TEST(wide_wall_is_not_noise)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
