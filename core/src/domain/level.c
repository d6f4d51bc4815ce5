#include "domain/level.h"

#include <string.h>

#include "grid/slab.h"

/* Marks a point that is yet to be numbered. */
enum { FREE = FC_FIRST_NODE };

/* Point smoothing damps errors only along the axes that are coupled most strongly, so only those
 * within this factor of the strongest are coarsened. */
static const double most_anisotropy = 2.5;

static int halved(int nodes, int times)
{
    return (int)((nodes + (1LL << times) - 1) >> times);
}

static bool is_halved(const fc_level *fine, int d)
{
    return fine->coarser->halvings[d] > fine->halvings[d];
}

static void set_box(fc_level *level)
{
    const fc_lattice *lattice = level->lattice;
    const int axis = lattice->slab.axis, times = level->halvings[lattice->dims - 1];
    fc_lattice *box = &level->box;
    int *planes = level->planes;
    *box = (fc_lattice){.n = {1, 1, 1}, .whole = {1, 1, 1}, .count = 1};
    for (int d = 0; d < lattice->dims; d++) {
        const int a = lattice->axis[d];
        box->n[a] = box->whole[a] = halved(lattice->whole[a], level->halvings[d]);
        box->wraps[a] = fc_lattice_periodic(lattice, a);
    }
    fc_slab_planes(lattice, fc_comm_rank(lattice->comm), planes);
    for (int side = 0; side < 2; side++)
        planes[side] = halved(planes[side], times);
    const int own = planes[1] - planes[0];
    for (int side = 0; side < 2; side++) {
        const int beyond = fc_lattice_wrap(box, axis, side ? planes[1] : planes[0] - 1);
        const bool shared = beyond >= 0 && own > 0 && own < box->whole[axis];
        level->ranks[side] = shared ? fc_slab_owner(lattice, beyond << times) : -1;
    }
    const int before = level->ranks[0] >= 0;
    box->wraps[axis] &= own == box->whole[axis];
    box->offset[axis] = planes[0] - before;
    box->n[axis] = before + own + (level->ranks[1] >= 0);
    for (int a = 0; a < 3; a++) {
        box->stride[a] = (ptrdiff_t)box->count;
        box->count *= (size_t)box->n[a];
    }
    box->begin = (size_t)(before * box->stride[axis]);
    box->end = box->begin + (size_t)(own * box->stride[axis]);
}

/* The messages are in the order of fc_slab_exchange_halo's. */
static void exchange(const fc_level *level, void *values, size_t size, const size_t own[2],
                     const size_t edge[2], const size_t halo[2])
{
    fc_comm *comm = level->lattice->comm;
    char *begin = (char *)values + own[0] * size, *end = (char *)values + own[1] * size;
    for (int side = 0; side < 2; side++) {
        const size_t sent = edge[side] * size, received = halo[!side] * size;
        if (level->ranks[side] >= 0)
            fc_comm_send(comm, level->ranks[side], side ? end - sent : begin, sent);
        if (level->ranks[!side] >= 0)
            fc_comm_receive(comm, level->ranks[!side], side ? begin - received : end, received);
    }
    fc_comm_exchange(comm);
}

void fc_level_exchange_halo(const fc_level *level, double *values)
{
    exchange(level, values, sizeof *values, (size_t[]){level->begin, level->end}, level->edge,
             (size_t[]){level->begin - FC_FIRST_NODE, level->count - level->end});
}

/* An aggregate may end in the first plane of the next rank. This sends values from that plane to
 * the aggregate's owner, or back. */
static void pass_children(const fc_level *level, bool back, void *first_plane, void *halo,
                          size_t size)
{
    fc_comm *comm = level->lattice->comm;
    const size_t given = (level->children[0] - level->begin) * size;
    const size_t taken = (level->children[1] - level->end) * size;
    fc_comm_send(comm, level->ranks[back], back ? halo : first_plane, back ? taken : given);
    fc_comm_receive(comm, level->ranks[!back], back ? first_plane : halo, back ? given : taken);
    fc_comm_exchange(comm);
}

void fc_level_restrict(const fc_level *level, double *values)
{
    double *sums = level->coarser->rhs;
    pass_children(level, false, values + level->begin, values + level->end, sizeof *values);
    memset(sums, 0, level->coarser->count * sizeof *sums);
    for (size_t i = level->children[0]; i < level->children[1]; i++)
        sums[level->parent[i]] += values[i];
}

void fc_level_prolong(const fc_level *level)
{
    double *x = level->x;
    for (size_t i = level->children[0]; i < level->children[1]; i++)
        x[i] += level->coarser->x[level->parent[i]];
    pass_children(level, true, x + level->begin, x + level->end, sizeof *x);
}

static fc_status new_level(const fc_lattice *lattice, const int halvings[3], fc_arena *arena,
                           fc_level **made, fc_error *error)
{
    fc_level *level = *made = FC_ALLOC(arena, 1, fc_level);
    FC_TRY(fc_arena_check(arena, error));
    level->lattice = lattice;
    memcpy(level->halvings, halvings, sizeof level->halvings);
    set_box(level);
    level->node_at = FC_ALLOC(arena, level->box.count, int32_t);
    return fc_arena_check(arena, error);
}

static size_t count_free(const fc_level *level, size_t from, size_t to)
{
    size_t count = 0;
    for (size_t point = from; point < to; point++)
        count += level->node_at[point] == FREE;
    return count;
}

static void find_neighbours(const fc_level *level)
{
    const fc_lattice *lattice = level->lattice;
    const size_t faces = 2 * (size_t)lattice->dims;
    for (size_t i = level->begin; i < level->end; i++) {
        const size_t point = (size_t)level->point_of[i];
        int at[3];
        fc_lattice_indices(&level->box, point, at);
        for (size_t f = 0; f < faces; f++) {
            const ptrdiff_t other =
                fc_lattice_shift(&level->box, point, at, lattice->axis[f / 2], f % 2 ? 1 : -1);
            level->neighbours[i * faces + f] = other < 0 ? FC_CLOSED_NODE : level->node_at[other];
        }
    }
}

/* Numbers the own points that are marked, and their neighbours in the halo. */
static fc_status number_nodes(fc_level *level, fc_arena *arena, fc_error *error)
{
    const fc_lattice *lattice = level->lattice, *box = &level->box;
    const size_t plane = box->count > 0 ? (size_t)box->stride[lattice->slab.axis] : 0;
    const size_t planes[2] = {plane, plane};
    exchange(level, level->node_at, sizeof *level->node_at, (size_t[]){box->begin, box->end},
             planes, planes);
    level->begin = FC_FIRST_NODE + count_free(level, 0, box->begin);
    level->end = level->begin + count_free(level, box->begin, box->end);
    level->count = level->end + count_free(level, box->end, box->count);
    level->edge[0] = count_free(level, box->begin, box->begin + plane);
    level->edge[1] = count_free(level, box->end - plane, box->end);

    level->point_of = FC_ALLOC(arena, level->count, int32_t);
    level->parent = FC_ALLOC(arena, level->count, int32_t);
    level->neighbours = FC_ALLOC(arena, level->end * 2 * (size_t)lattice->dims, int32_t);
    level->couplings = FC_ALLOC(arena, level->finest ? 1 : level->end, fc_couplings);
    level->diagonal = FC_ALLOC(arena, level->end, double);
    level->rhs = FC_ALLOC(arena, level->count, double);
    level->x = FC_ALLOC(arena, level->count, double);
    level->spare = FC_ALLOC(arena, level->count, double);
    FC_TRY(fc_arena_check(arena, error));
    int32_t node = FC_FIRST_NODE;
    for (size_t point = 0; point < box->count; point++)
        if (level->node_at[point] == FREE) {
            level->point_of[node] = (int32_t)point;
            level->node_at[point] = node++;
        }
    find_neighbours(level);
    return FC_OK;
}

static inline fc_couplings couplings_of(const fc_level *level, size_t node)
{
    if (!level->finest)
        return level->couplings[node];
    const size_t faces = 2 * (size_t)level->lattice->dims;
    fc_couplings c = *level->couplings;
    for (size_t f = 0; f < faces; f++) {
        const int32_t other = level->neighbours[node * faces + f];
        c.fixed[f / 2] += other == FC_FIXED_NODE ? c.face[f] : 0;
        c.face[f] = other < FC_FIRST_NODE ? 0 : c.face[f];
    }
    return c;
}

static void find_diagonal(const fc_level *level)
{
    for (size_t i = level->begin; i < level->end; i++) {
        const fc_couplings c = couplings_of(level, i);
        level->diagonal[i] = c.shift;
        for (int d = 0; d < 3; d++)
            level->diagonal[i] += c.face[2 * d] + c.face[2 * d + 1] + c.fixed[d];
    }
}

/* What a node adds to its aggregate's row. A face inside the aggregate adds nothing. The others
 * count half along an axis that is halved, as the nodes are then twice as far apart. */
static inline fc_couplings share_of(const fc_level *level, size_t node)
{
    fc_couplings c = couplings_of(level, node);
    int at[3];
    fc_lattice_whole_indices(&level->box, (size_t)level->point_of[node], at);
    for (int d = 0; d < level->lattice->dims; d++) {
        const int a = level->lattice->axis[d], n = level->box.whole[a];
        if (!is_halved(level, d))
            continue;
        c.face[2 * d] *= n > 2 && at[a] % 2 == 0 ? 0.5 : 0;
        c.face[2 * d + 1] *= n > 2 && (at[a] % 2 == 1 || at[a] == n - 1) ? 0.5 : 0;
        c.fixed[d] *= 0.5;
    }
    return c;
}

static fc_status sum_couplings(const fc_level *fine, fc_arena *arena, fc_error *error)
{
    fc_couplings *given = FC_ALLOC(arena, fine->children[0] - fine->begin, fc_couplings);
    fc_couplings *taken = FC_ALLOC(arena, fine->children[1] - fine->end, fc_couplings);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t i = fine->begin; i < fine->children[0]; i++)
        given[i - fine->begin] = share_of(fine, i);
    pass_children(fine, false, given, taken, sizeof *given);
    for (size_t i = fine->children[0]; i < fine->children[1]; i++) {
        const fc_couplings share = i < fine->end ? share_of(fine, i) : taken[i - fine->end];
        fc_couplings *sum = &fine->coarser->couplings[fine->parent[i]];
        for (int f = 0; f < 6; f++)
            sum->face[f] += share.face[f];
        for (int d = 0; d < 3; d++)
            sum->fixed[d] += share.fixed[d];
        sum->shift += share.shift;
    }
    return FC_OK;
}

/* Marks the aggregates in the coarser box, and leaves their points in `parent`. */
static void mark_aggregates(fc_level *fine)
{
    const fc_lattice *lattice = fine->lattice, *coarse = &fine->coarser->box;
    const bool paired = is_halved(fine, lattice->dims - 1);
    const bool takes =
        paired && fine->planes[1] % 2 && fine->planes[1] < fine->box.whole[lattice->slab.axis];
    fine->children[0] = fine->begin + (paired && fine->planes[0] % 2 ? fine->edge[0] : 0);
    fine->children[1] = takes ? fine->count : fine->end;
    for (size_t i = fine->children[0]; i < fine->children[1]; i++) {
        int at[3];
        ptrdiff_t point = 0;
        fc_lattice_whole_indices(&fine->box, (size_t)fine->point_of[i], at);
        for (int d = 0; d < lattice->dims; d++) {
            const int a = lattice->axis[d];
            point += ((at[a] >> is_halved(fine, d)) - coarse->offset[a]) * coarse->stride[a];
        }
        fine->parent[i] = (int32_t)point;
        fine->coarser->node_at[point] = FREE;
    }
}

/* Leaves `coarser` NULL if there is nothing to halve. */
static fc_status coarsen(fc_level *fine, fc_arena *arena, fc_error *error)
{
    const fc_lattice *lattice = fine->lattice;
    double strength[3] = {0}, strongest = 0;
    for (int d = 0; d < lattice->dims; d++) {
        const int a = lattice->axis[d];
        if (fine->box.whole[a] > 1)
            strength[d] = 1 / pow(ldexp(lattice->h[a], fine->halvings[d]), 2);
        strongest = fc_max(strongest, strength[d]);
    }
    if (strongest == 0)
        return FC_OK;
    int halvings[3];
    for (int d = 0; d < 3; d++)
        halvings[d] = fine->halvings[d] + (strength[d] >= strongest / most_anisotropy);
    FC_TRY(new_level(lattice, halvings, arena, &fine->coarser, error));
    mark_aggregates(fine);
    FC_TRY(number_nodes(fine->coarser, arena, error));
    for (size_t i = fine->children[0]; i < fine->children[1]; i++)
        fine->parent[i] = fine->coarser->node_at[fine->parent[i]];
    return sum_couplings(fine, arena, error);
}

fc_status fc_levels_new(const fc_domain *domain, const float *inflow, double shift, fc_arena *arena,
                        fc_level **finest, fc_error *error)
{
    const fc_lattice *lattice = domain->lattice;
    FC_TRY(new_level(lattice, (int[3]){0}, arena, finest, error));
    fc_level *level = *finest;
    level->finest = true;
    for (size_t i = 0; i < domain->count; i++)
        if (inflow[i] <= 0)
            level->node_at[fc_level_point(level, (size_t)domain->point_of[i])] =
                inflow[i] < 0 ? FC_FIXED_NODE : FREE;
    FC_TRY(number_nodes(level, arena, error));
    level->couplings->shift = shift;
    for (int f = 0; f < 2 * lattice->dims; f++)
        level->couplings->face[f] =
            pow(lattice->h[lattice->axis[0]] / lattice->h[lattice->axis[f / 2]], 2);
    for (; level; level = level->coarser) {
        find_diagonal(level);
        FC_TRY(coarsen(level, arena, error));
    }
    return fc_comm_agree(lattice->comm, FC_OK, error);
}
