#include "grid/slab.h"

#include <stdint.h>

/* Nodes are numbered with 32 bits, which halves the index tables; some multiples must fit too. */
enum { MOST_POINTS = INT32_MAX / 8 };

int fc_slab_most_planes(const fc_lattice *lattice)
{
    const fc_slab *slab = &lattice->slab;
    return (int)(MOST_POINTS / lattice->stride[slab->axis] - 2 * slab->halo) / slab->factor;
}

int fc_slab_start(const fc_slab *slab, int rank)
{
    if (rank >= slab->owners)
        return slab->planes;
    return slab->starts ? slab->starts[rank] : (int)((long long)slab->planes * rank / slab->owners);
}

void fc_slab_planes(const fc_lattice *lattice, int rank, int planes[2])
{
    const fc_slab *slab = &lattice->slab;
    const long long whole = lattice->whole[slab->axis];
    for (int end = 0; end < 2; end++) {
        const long long plane = (long long)fc_slab_start(slab, rank + end) * slab->factor;
        planes[end] = (int)(plane < whole ? plane : whole);
    }
}

int fc_slab_owner(const fc_lattice *lattice, int plane)
{
    for (int rank = 0;; rank++) {
        int planes[2];
        fc_slab_planes(lattice, rank, planes);
        if (plane < planes[1])
            return rank;
    }
}

int fc_slab_neighbour(const fc_lattice *lattice, int side)
{
    const int owners = lattice->slab.owners, rank = fc_comm_rank(lattice->comm);
    const int other = rank + (side ? 1 : -1);
    if (owners == 1 || rank >= owners)
        return -1;
    if (other >= 0 && other < owners)
        return other;
    return fc_lattice_periodic(lattice, lattice->slab.axis) ? (other + owners) % owners : -1;
}

fc_status fc_slab_cut(fc_lattice *lattice, fc_error *error)
{
    fc_slab *slab = &lattice->slab;
    /* A slab is at least as thick as a halo, so that only its two neighbours need it. */
    const int most =
        lattice->dims > 1 && slab->planes >= slab->halo ? slab->planes / slab->halo : 1;
    const int ranks = fc_comm_size(lattice->comm), a = slab->axis;
    slab->owners = ranks < most ? ranks : most;
    int planes[2];
    fc_slab_planes(lattice, fc_comm_rank(lattice->comm), planes);
    for (int b = 0; b < 3; b++) {
        lattice->n[b] = lattice->whole[b];
        lattice->wraps[b] = fc_lattice_periodic(lattice, b);
    }
    slab->own[0] = fc_slab_neighbour(lattice, 0) >= 0 ? slab->halo : 0;
    slab->own[1] = slab->own[0] + planes[1] - planes[0];
    lattice->offset[a] = planes[0] - slab->own[0];
    lattice->n[a] = slab->own[1] + (fc_slab_neighbour(lattice, 1) >= 0 ? slab->halo : 0);
    lattice->wraps[a] &= slab->owners == 1 && planes[1] > planes[0];
    /* A rank that owns nothing keeps two planes of solid, so that it has the same axes. */
    if (planes[1] == planes[0])
        lattice->n[a] = 2;

    if ((double)lattice->n[0] * lattice->n[1] * lattice->n[2] > MOST_POINTS)
        return FC_FAIL(error, FC_ERROR_MEMORY,
                       "There is not enough memory for a grid of %d x %d x %d nodes: the limit is "
                       "%d on each rank. Lower Refinement, or use a smaller grid.",
                       lattice->whole[0], lattice->whole[1], lattice->whole[2], MOST_POINTS);
    lattice->count = 1;
    for (int b = 0; b < 3; b++) {
        lattice->stride[b] = (ptrdiff_t)lattice->count;
        lattice->count *= (size_t)lattice->n[b];
    }
    lattice->begin = (size_t)(slab->own[0] * lattice->stride[a]);
    lattice->end = (size_t)(slab->own[1] * lattice->stride[a]);
    return FC_OK;
}

/* Two ranks round a periodic axis are each other's neighbours on both sides. What one sends first,
 * downwards, is what the other must receive first, from above. */
void fc_slab_exchange_halo(const fc_lattice *lattice, void *values, size_t size)
{
    if (lattice->slab.owners == 1)
        return;
    const size_t bytes = (size_t)(lattice->slab.halo * lattice->stride[lattice->slab.axis]) * size;
    char *begin = (char *)values + lattice->begin * size,
         *end = (char *)values + lattice->end * size;
    for (int side = 0; side < 2; side++) {
        const int to = fc_slab_neighbour(lattice, side), from = fc_slab_neighbour(lattice, !side);
        if (to >= 0)
            fc_comm_send(lattice->comm, to, side ? end - bytes : begin, bytes);
        if (from >= 0)
            fc_comm_receive(lattice->comm, from, side ? begin - bytes : end, bytes);
    }
    fc_comm_exchange(lattice->comm);
}

ptrdiff_t fc_slab_point(const fc_lattice *lattice, const int at[3])
{
    ptrdiff_t point = 0;
    for (int a = 0; a < 3; a++) {
        const int n = lattice->whole[a];
        if ((at[a] < 0 || at[a] >= n) && !fc_lattice_periodic(lattice, a))
            return FC_POINT_OUTSIDE;
        point += ((at[a] % n + n) % n - lattice->offset[a]) * lattice->stride[a];
    }
    return point >= 0 && fc_lattice_owns(lattice, (size_t)point) ? point : FC_POINT_ELSEWHERE;
}
