#include "particles/ftle.h"

#include <string.h>

#include "grid/slab.h"
#include "pathlines/move.h"
#include "util/numeric.h"
#include "util/threads.h"

enum { SOLID, GONE, INSIDE, AT_WALL };

/* In cells: how far the fastest fluid moves in the window that stands for none. */
static const double instant = 1e-6;
/* Of the paths' first distance. Where they converge, rounding would soon decide their distance, so
 * the exponent is taken once it is under the first. Only a wall brings it to the second at once. */
static const double converged = 1e-3, merged = 1e-9;

/* Of a symmetric matrix, by the trigonometric solution of its cubic. That loses half the digits of
 * two eigenvalues that are close, as those of a plane are after a short time. */
static double largest_eigenvalue(double m[3][3])
{
    if (m[0][2] == 0 && m[1][2] == 0)
        return fc_max((m[0][0] + m[1][1]) / 2 + hypot((m[0][0] - m[1][1]) / 2, m[0][1]), m[2][2]);
    const double mean = (m[0][0] + m[1][1] + m[2][2]) / 3;
    for (int d = 0; d < 3; d++)
        m[d][d] -= mean;
    const double spread = sqrt((fc_dot(m[0], m[0]) + fc_dot(m[1], m[1]) + fc_dot(m[2], m[2])) / 6);
    double determinant = 0;
    for (int d = 0; d < 3; d++)
        determinant += m[0][d] * (m[1][(d + 1) % 3] * m[2][(d + 2) % 3] -
                                  m[1][(d + 2) % 3] * m[2][(d + 1) % 3]);
    const double cosine = fc_clamp(determinant / (2 * spread * spread * spread), -1, 1);
    return mean + 2 * spread * cos(acos(cosine) / 3);
}

/* The points before and after along an axis. Where one has no path, the point itself stands in.
 * Returns how many cells they are apart, or -1 if there is fluid on a side but no path on either.
 */
static int neighbours(const fc_lattice *lattice, const uint8_t *state, size_t point,
                      const int at[3], int d, size_t ends[2])
{
    int apart = 0;
    bool fluid = false;
    for (int side = 0; side < 2; side++) {
        const ptrdiff_t other =
            fc_lattice_shift(lattice, point, at, lattice->axis[d], side ? 1 : -1);
        const int found = other < 0 ? SOLID : state[other];
        ends[side] = found >= INSIDE ? (size_t)other : point;
        apart += found >= INSIDE;
        fluid |= found != SOLID;
    }
    return fluid && apart == 0 ? -1 : apart;
}

static bool has_gradient(const fc_lattice *lattice, const uint8_t *state, size_t point,
                         const int at[3])
{
    size_t ends[2];
    bool has = state[point] >= INSIDE;
    for (int d = 0; has && d < lattice->dims; d++)
        has = neighbours(lattice, state, point, at, d, ends) >= 0;
    return has;
}

/* The gradient of the flow map, a column for each axis. Returns the sum of its squares. Across a
 * gap one node wide nothing is known, and nothing is taken to stretch. */
static double find_gradient(const fc_ftle *f, size_t point, const int at[3], double columns[3][3])
{
    const fc_path_grid *grid = f->set->tracing.grid;
    double squares = 0;
    for (int d = 0; d < grid->dims; d++) {
        size_t ends[2];
        const int apart = neighbours(grid->lattice, f->state, point, at, d, ends);
        for (int c = 0; apart > 0 && c < grid->dims; c++)
            columns[d][c] =
                (f->moved[ends[1]][c] - f->moved[ends[0]][c]) * grid->h[c] / (apart * grid->h[d]);
        columns[d][d] += 1;
        squares += fc_dot(columns[d], columns[d]);
    }
    return squares;
}

static double exponent(const fc_ftle *f, size_t point, const int at[3], double columns[3][3])
{
    const fc_lattice *lattice = f->set->tracing.grid->lattice;
    double cauchy_green[3][3];
    /* A ring about the axis of symmetry is stretched as its radius grows. */
    if (lattice->radial >= 0) {
        const double radius =
            lattice->radius + lattice->offset[lattice->radial] + at[lattice->radial];
        columns[2][2] = radius != 0 ? 1 + f->moved[point][1] / radius : 0;
    }
    for (int d = 0; d < 3; d++)
        for (int c = 0; c < 3; c++)
            cauchy_green[d][c] = fc_dot(columns[d], columns[c]);
    /* Paths that a wall holds back run together in its corners, which the fluid does not. */
    const double squared = largest_eigenvalue(cauchy_green);
    const bool held = f->state[point] == AT_WALL || !(squared > merged * merged);
    return log(held ? fc_max(1, squared) : squared) / (2 * f->elapsed);
}

/* Gives a value to the nodes that have no gradient in the next state. */
static void settle(const void *context, int thread, size_t begin, size_t end)
{
    const fc_ftle *f = context;
    const fc_lattice *lattice = f->set->tracing.grid->lattice;
    (void)thread;
    for (size_t i = begin; i < end; i++) {
        const size_t point = (size_t)f->nodes->list[i].point;
        if (f->settled[point])
            continue;
        int at[3];
        double columns[3][3] = {{0}};
        fc_lattice_indices(lattice, point, at);
        f->settled[point] = find_gradient(f, point, at, columns) < converged * converged ||
                            !has_gradient(lattice, f->next_state, point, at);
        if (f->settled[point])
            f->values[point] = exponent(f, point, at, columns);
    }
}

fc_status fc_ftle_start(fc_ftle *f, const fc_path_set *set, const fc_start_nodes *nodes,
                        double *values, fc_error *error)
{
    const fc_tracing *t = &set->tracing;
    const fc_lattice *lattice = t->grid->lattice;
    fc_ftle_clear(f);
    f->set = set;
    f->nodes = nodes;
    f->values = memset(values, 0, lattice->count * sizeof *values);
    f->moved = fc_alloc(&f->arena, lattice->count, sizeof *f->moved);
    f->state = FC_ALLOC(&f->arena, lattice->count, uint8_t);
    f->next_state = FC_ALLOC(&f->arena, lattice->count, uint8_t);
    f->settled = FC_ALLOC(&f->arena, lattice->count, bool);
    FC_TRY(fc_arena_check(&f->arena, error));
    const double speed =
        fc_lerp(t->frames.from->fastest.speed, t->frames.to->fastest.speed, t->theta);
    f->elapsed = instant / fc_max(speed, 1 / t->grid->time_unit);
    for (size_t i = 0; i < set->count; i++) {
        const size_t point = (size_t)nodes->list[i].point, node = (size_t)nodes->list[i].node;
        f->state[point] = INSIDE;
        for (int d = 0; d < t->grid->dims; d++)
            f->moved[point][d] =
                t->direction * f->elapsed * fc_path_velocity(t->grid, t->frames, t->theta, node, d);
    }
    fc_slab_exchange_halo(lattice, f->state, sizeof *f->state);
    fc_slab_exchange_halo(lattice, f->moved, sizeof *f->moved);
    return FC_OK;
}

static void record(const void *context, int thread, size_t begin, size_t end)
{
    const fc_ftle *f = context;
    (void)thread;
    for (size_t i = begin; i < end; i++) {
        const fc_start_node *start = &f->nodes->list[i];
        for (int d = 0; d < 3; d++)
            f->moved[start->point][d] = fc_path_of(f->set, i)->x[d] - start->at[d];
    }
}

static uint8_t state_of(const fc_path *path)
{
    return path->state != FC_PATH_INSIDE ? GONE : fc_path_is_at_wall(path) ? AT_WALL : INSIDE;
}

void fc_ftle_add_stage(fc_ftle *f)
{
    const fc_path_set *set = f->set;
    const fc_lattice *lattice = set->tracing.grid->lattice;
    for (size_t i = 0; i < set->count; i++)
        f->next_state[f->nodes->list[i].point] = state_of(fc_path_of(set, i));
    fc_slab_exchange_halo(lattice, f->next_state, sizeof *f->next_state);
    fc_parallel_for(set->threads, set->count, settle, f);

    memcpy(f->state, f->next_state, lattice->count);
    fc_parallel_for(set->threads, set->count, record, f);
    fc_slab_exchange_halo(lattice, f->moved, sizeof *f->moved);
    f->elapsed = set->reached;
}

void fc_ftle_finish(fc_ftle *f)
{
    memset(f->next_state, SOLID, f->set->tracing.grid->lattice->count);
    fc_parallel_for(f->set->threads, f->set->count, settle, f);
    fc_ftle_clear(f);
}

void fc_ftle_clear(fc_ftle *f)
{
    fc_arena_free(&f->arena);
    *f = (fc_ftle){.set = NULL};
}
