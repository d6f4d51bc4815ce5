/* Which fluid an injector dyes, when the way there leads through other ranks' slabs. */
#include "grid/slab.h"
#include "post.h"
#include "problem/joined.h"
#include "support.h"

enum { N = 24, WALL = 13 };

typedef struct outcome {
    int wall_end; /* the wall at x = WALL reaches from y = 0 up to here */
    bool joined[MOST_RANKS][N][N];
} outcome;

typedef struct scene {
    fc_lattice lattice;
    int wall_end;
} scene;

static bool is_fluid(const void *context, size_t point)
{
    const scene *s = context;
    int at[3];
    fc_lattice_whole_indices(&s->lattice, point, at);
    return at[0] != WALL || at[1] > s->wall_end;
}

static void find(const fc_ranks *ranks, void *context)
{
    outcome *found = context;
    const fc_grid grid = {.nodes = {N, N, 1}, .spacing = {1, 1, 1}};
    scene s = {.wall_end = found->wall_end};
    fc_comm *comm;
    fc_error error;
    fc_joined_fluid joined;
    FC_SCRATCH(arena);
    if (fc_comm_new(ranks, &comm, &error) != FC_OK ||
        fc_lattice_init(&s.lattice, &grid, NULL, false, comm, FC_HALO, &error) != FC_OK ||
        fc_find_joined_fluid(&s.lattice, (double[]){11.2, 10.1, 0}, (double[]){9, 9, 0}, is_fluid,
                             &s, &arena, &joined, &error) != FC_OK)
        give_up(error.message);
    for (int i = 0; i < N * N; i++)
        found->joined[ranks->rank][i % N][i / N] = fc_is_joined(&joined, (int[]){i % N, i / N, 0});
    fc_comm_destroy(comm);
}

/* The ball reaches y = 19 at the wall. */
static void every_rank_knows_whether_the_way_round_a_wall_is_in_the_ball(void **state)
{
    (void)state;
    for (int ranks = 1; ranks <= 3; ranks++)
        for (int open = 0; open < 2; open++) {
            outcome found = {.wall_end = open ? 17 : 20};
            run_ranks(ranks, find, &found);
            for (int i = 0; i < ranks * N * N; i++) {
                const int x = i % N, y = i / N % N;
                const double distance = hypot(x - 11.2, y - 10.1);
                const bool reached = x < WALL || (open && (x > WALL || y > found.wall_end));
                if (distance < 9 || distance > 9.75)
                    assert_int_equal(found.joined[i / (N * N)][x][y], distance < 9 && reached);
            }
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_rank_knows_whether_the_way_round_a_wall_is_in_the_ball)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
