#include "frame/spread.h"

#include "frame/slab.h"

enum { QUEUED = FC_SPREAD_WANTED + 1 };

/* Returns how many neighbours are known. */
static int mean_of_known(const fc_mesh *mesh, const uint8_t *state, const double *values,
                         size_t site, double *mean)
{
    size_t neighbours[6];
    const int count = fc_mesh_neighbours(mesh, site, neighbours);
    int known = 0;
    double sum = 0;
    for (int k = 0; k < count; k++)
        if (state[neighbours[k]] == FC_SPREAD_KNOWN) {
            sum += values[neighbours[k]];
            known++;
        }
    *mean = known ? sum / known : 0;
    return known;
}

/* Adds to the queue the wanted sites of a range that have a known neighbour. */
static size_t enqueue(const fc_mesh *mesh, uint8_t *state, const double *values, size_t first,
                      size_t beyond, size_t *queue, size_t size)
{
    double mean;
    for (size_t site = first; site < beyond; site++)
        if (state[site] == FC_SPREAD_WANTED && mean_of_known(mesh, state, values, site, &mean)) {
            state[site] = QUEUED;
            queue[size++] = site;
        }
    return size;
}

static void share(const fc_mesh *mesh, uint8_t *state, double *values)
{
    fc_slab_share(mesh, state, sizeof *state);
    fc_slab_share(mesh, values, sizeof *values);
}

void fc_spread(const fc_mesh *mesh, uint8_t *state, double *values, size_t *queue)
{
    /* What becomes known on another rank reaches this one through its outermost planes. */
    const bool has_halo = mesh->slab.owners > 1 && mesh->end > mesh->begin;
    const size_t plane = has_halo ? (size_t)mesh->stride[mesh->slab.axis] : 0;
    share(mesh, state, values);
    size_t begin = 0, end = enqueue(mesh, state, values, mesh->begin, mesh->end, queue, 0);
    /* A whole layer is filled before any of it counts as known, so no direction is favoured. */
    while (fc_party_any(mesh->party, begin < end)) {
        const size_t layer_end = end;
        for (size_t q = begin; q < layer_end; q++)
            mean_of_known(mesh, state, values, queue[q], &values[queue[q]]);
        for (; begin < layer_end; begin++) {
            state[queue[begin]] = FC_SPREAD_KNOWN;
            size_t neighbours[6];
            for (int k = fc_mesh_neighbours(mesh, queue[begin], neighbours); k-- > 0;)
                if (state[neighbours[k]] == FC_SPREAD_WANTED && fc_mesh_owns(mesh, neighbours[k])) {
                    state[neighbours[k]] = QUEUED;
                    queue[end++] = neighbours[k];
                }
        }
        share(mesh, state, values);
        end = enqueue(mesh, state, values, mesh->begin, mesh->begin + plane, queue, end);
        end = enqueue(mesh, state, values, mesh->end - plane, mesh->end, queue, end);
    }
}
