#include "problem/joined.h"

#include "grid/slab.h"
#include "util/numeric.h"

enum { APART, IN_BALL, JOINED };

typedef struct ball {
    const fc_lattice *lattice;
    const double *centre, *radius;
} ball;

/* It spans at most one period, so no node is in it twice. */
static fc_joined_fluid box_round(const ball *b)
{
    fc_joined_fluid box = {.cells = NULL};
    for (int a = 0; a < 3; a++) {
        const int n = b->lattice->whole[a];
        const int period = box.period[a] = fc_lattice_periodic(b->lattice, a) ? n : 0;
        const double reach = b->radius[a] + 0.5;
        const double low = fc_clamp(ceil(b->centre[a] - reach), -period, n + period);
        const double high = fc_min(floor(b->centre[a] + reach), n + period - 1);
        box.low[a] = (int)low;
        box.n[a] = (int)fc_clamp(high - low + 1, 0, n);
    }
    return box;
}

/* -1 outside the box. */
static ptrdiff_t cell_at(const fc_joined_fluid *box, const int at[3])
{
    ptrdiff_t cell = 0;
    for (int a = 2; a >= 0; a--) {
        const int period = box->period[a], from = at[a] - box->low[a];
        const int i = period ? (from % period + period) % period : from;
        if (i < 0 || i >= box->n[a])
            return -1;
        cell = cell * box->n[a] + i;
    }
    return cell;
}

void fc_joined_box_indices(const fc_joined_fluid *joined, size_t cell, int at[3])
{
    for (int a = 0; a < 3; a++) {
        at[a] = joined->low[a] + (int)(cell % (size_t)joined->n[a]);
        cell /= (size_t)joined->n[a];
    }
}

bool fc_is_joined(const fc_joined_fluid *joined, const int at[3])
{
    const ptrdiff_t cell = cell_at(joined, at);
    return cell >= 0 && joined->cells[cell] == JOINED;
}

/* From the centre, in cells along each axis, the short way round. */
static void find_offsets(const ball *b, const fc_joined_fluid *box, const int at[3], double away[3])
{
    for (int a = 0; a < 3; a++) {
        const double offset = at[a] - b->centre[a];
        away[a] = fabs(box->period[a] ? remainder(offset, box->period[a]) : offset);
    }
}

/* The face between two such cells reaches into the ball too. */
static bool reaches_ball(const ball *b, const fc_joined_fluid *box, const int at[3])
{
    double away[3];
    find_offsets(b, box, at, away);
    for (int a = 0; a < 3; a++)
        away[a] = away[a] > 0.5 ? (away[a] - 0.5) / b->radius[a] : 0;
    return fc_dot(away, away) <= 1;
}

/* Of several that are as near, the first in the box. */
static size_t nearest_of(const ball *b, const fc_joined_fluid *box, const size_t *cells,
                         size_t count)
{
    size_t nearest = cells[0];
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        int at[3];
        double away[3];
        fc_joined_box_indices(box, cells[i], at);
        find_offsets(b, box, at, away);
        for (int a = 0; a < 3; a++)
            away[a] *= b->lattice->h[a];
        const double distance = fc_norm(away);
        if (distance < least || (distance == least && cells[i] < nearest)) {
            least = distance;
            nearest = cells[i];
        }
    }
    return nearest;
}

/* `queue` has room for all the cells in the ball. */
static void flood(fc_joined_fluid *box, size_t first, size_t *queue)
{
    size_t count = 0;
    box->cells[queue[count++] = first] = JOINED;
    for (size_t next = 0; next < count; next++)
        for (int face = 0; face < 6; face++) {
            int at[3];
            fc_joined_box_indices(box, queue[next], at);
            at[face / 2] += face % 2 ? 1 : -1;
            const ptrdiff_t cell = cell_at(box, at);
            if (cell >= 0 && box->cells[cell] == IN_BALL)
                box->cells[queue[count++] = (size_t)cell] = JOINED;
        }
}

fc_status fc_find_joined_fluid(const fc_lattice *lattice, const double centre[3],
                               const double radius[3], fc_fluid_test *is_fluid, const void *context,
                               fc_arena *arena, fc_joined_fluid *joined, fc_error *error)
{
    const ball b = {lattice, centre, radius};
    *joined = box_round(&b);
    const size_t count = fc_joined_box_count(joined);
    FC_SCRATCH(scratch);
    size_t *own = FC_ALLOC(&scratch, count, size_t), *all, owned = 0, total;
    joined->cells = FC_ALLOC(arena, count, uint8_t);
    FC_TRY(fc_arena_check(&scratch, error));
    FC_TRY(fc_arena_check(arena, error));
    for (size_t cell = 0; cell < count; cell++) {
        int at[3];
        fc_joined_box_indices(joined, cell, at);
        const ptrdiff_t point = fc_slab_point(lattice, at);
        if (point >= 0 && is_fluid(context, (size_t)point) && reaches_ball(&b, joined, at))
            own[owned++] = cell;
    }
    FC_TRY(fc_comm_gather_all(lattice->comm, own, owned, sizeof *own, &scratch, (void **)&all,
                              &total, error));
    for (size_t i = 0; i < total; i++)
        joined->cells[all[i]] = IN_BALL;
    if (total > 0)
        flood(joined, nearest_of(&b, joined, all, total), own);
    return FC_OK;
}
