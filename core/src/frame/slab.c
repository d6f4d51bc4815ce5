#include "frame/slab.h"

#include <stdint.h>

/* Nodes are numbered with 32 bits, which halves the index tables; some multiples must fit too. */
enum { MOST_SITES = INT32_MAX / 8 };

void fc_slab_planes(const fc_mesh *mesh, int rank, int planes[2])
{
    const fc_slab *slab = &mesh->slab;
    const long long whole = mesh->whole[slab->axis];
    for (int end = 0; end < 2; end++) {
        const long long plane =
            (long long)slab->planes * (rank + end) / slab->owners * slab->factor;
        planes[end] = (int)(plane < whole ? plane : whole);
    }
}

int fc_slab_neighbour(const fc_mesh *mesh, int side)
{
    const int owners = mesh->slab.owners, rank = fc_party_rank(mesh->party);
    const int other = rank + (side ? 1 : -1);
    if (owners == 1 || rank >= owners)
        return -1;
    if (other >= 0 && other < owners)
        return other;
    return fc_mesh_periodic(mesh, mesh->slab.axis) ? (other + owners) % owners : -1;
}

fc_status fc_slab_cut(fc_mesh *mesh, fc_error *error)
{
    fc_slab *slab = &mesh->slab;
    /* A slab is at least as thick as a halo, so that only its two neighbours need it. */
    const int most = mesh->dims > 1 && slab->planes >= slab->halo ? slab->planes / slab->halo : 1;
    const int ranks = fc_party_size(mesh->party), a = slab->axis;
    slab->owners = ranks < most ? ranks : most;
    int planes[2];
    fc_slab_planes(mesh, fc_party_rank(mesh->party), planes);
    for (int b = 0; b < 3; b++) {
        mesh->n[b] = mesh->whole[b];
        mesh->wraps[b] = fc_mesh_periodic(mesh, b);
    }
    slab->own[0] = fc_slab_neighbour(mesh, 0) >= 0 ? slab->halo : 0;
    slab->own[1] = slab->own[0] + planes[1] - planes[0];
    mesh->offset[a] = planes[0] - slab->own[0];
    mesh->n[a] = slab->own[1] + (fc_slab_neighbour(mesh, 1) >= 0 ? slab->halo : 0);
    mesh->wraps[a] &= slab->owners == 1 && planes[1] > planes[0];
    /* A rank that owns nothing keeps two planes of solid, so that it has the same axes. */
    if (planes[1] == planes[0])
        mesh->n[a] = 2;

    if ((double)mesh->n[0] * mesh->n[1] * mesh->n[2] > MOST_SITES)
        return FC_FAIL(error, FC_ERROR_MEMORY,
                       "There is not enough memory for a grid of %d x %d x %d nodes: the limit is "
                       "%d on each rank. Lower Refinement, or use a smaller grid.",
                       mesh->whole[0], mesh->whole[1], mesh->whole[2], MOST_SITES);
    mesh->count = 1;
    for (int b = 0; b < 3; b++) {
        mesh->stride[b] = (ptrdiff_t)mesh->count;
        mesh->count *= (size_t)mesh->n[b];
    }
    mesh->begin = (size_t)(slab->own[0] * mesh->stride[a]);
    mesh->end = (size_t)(slab->own[1] * mesh->stride[a]);
    return FC_OK;
}

/* Two ranks round a periodic axis are each other's neighbours on both sides. What one sends first,
 * downwards, is what the other must receive first, from above. */
void fc_slab_share(const fc_mesh *mesh, void *values, size_t size)
{
    if (mesh->slab.owners == 1)
        return;
    const size_t bytes = (size_t)(mesh->slab.halo * mesh->stride[mesh->slab.axis]) * size;
    char *begin = (char *)values + mesh->begin * size, *end = (char *)values + mesh->end * size;
    for (int side = 0; side < 2; side++) {
        const int to = fc_slab_neighbour(mesh, side), from = fc_slab_neighbour(mesh, !side);
        if (to >= 0)
            fc_party_send(mesh->party, to, side ? end - bytes : begin, bytes);
        if (from >= 0)
            fc_party_receive(mesh->party, from, side ? begin - bytes : end, bytes);
    }
    fc_party_trade(mesh->party);
}

ptrdiff_t fc_slab_site(const fc_mesh *mesh, const int at[3])
{
    ptrdiff_t site = 0;
    for (int a = 0; a < 3; a++) {
        const int n = mesh->whole[a];
        if ((at[a] < 0 || at[a] >= n) && !fc_mesh_periodic(mesh, a))
            return FC_SITE_OUTSIDE;
        site += ((at[a] % n + n) % n - mesh->offset[a]) * mesh->stride[a];
    }
    return site >= 0 && fc_mesh_owns(mesh, (size_t)site) ? site : FC_SITE_ELSEWHERE;
}
