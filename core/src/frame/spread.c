#include "frame/spread.h"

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

void fc_spread(const fc_mesh *mesh, uint8_t *state, double *values, size_t *queue)
{
    size_t begin = 0, end = 0;
    double mean;
    for (size_t site = 0; site < mesh->count; site++)
        if (state[site] == FC_SPREAD_WANTED && mean_of_known(mesh, state, values, site, &mean)) {
            state[site] = QUEUED;
            queue[end++] = site;
        }
    /* A whole layer is filled before any of it counts as known, so no direction is favoured. */
    while (begin < end) {
        const size_t layer_end = end;
        for (size_t q = begin; q < layer_end; q++)
            mean_of_known(mesh, state, values, queue[q], &values[queue[q]]);
        for (; begin < layer_end; begin++) {
            state[queue[begin]] = FC_SPREAD_KNOWN;
            size_t neighbours[6];
            for (int k = fc_mesh_neighbours(mesh, queue[begin], neighbours); k-- > 0;)
                if (state[neighbours[k]] == FC_SPREAD_WANTED) {
                    state[neighbours[k]] = QUEUED;
                    queue[end++] = neighbours[k];
                }
        }
    }
}
