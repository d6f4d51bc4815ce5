#include "grid/extrapolate.h"

#include "grid/slab.h"

enum { QUEUED = FC_VALUE_WANTED + 1 };

/* Returns how many neighbours are known. */
static int mean_of_known(const fc_lattice *lattice, const uint8_t *state, const double *values,
                         size_t point, double *mean)
{
    size_t neighbours[6];
    const int count = fc_lattice_neighbours(lattice, point, neighbours);
    int known = 0;
    double sum = 0;
    for (int k = 0; k < count; k++)
        if (state[neighbours[k]] == FC_VALUE_KNOWN) {
            sum += values[neighbours[k]];
            known++;
        }
    *mean = known ? sum / known : 0;
    return known;
}

/* Adds to the queue the wanted points of a range that have a known neighbour. */
static size_t enqueue(const fc_lattice *lattice, uint8_t *state, const double *values, size_t first,
                      size_t beyond, size_t *queue, size_t size)
{
    double mean;
    for (size_t point = first; point < beyond; point++)
        if (state[point] == FC_VALUE_WANTED &&
            mean_of_known(lattice, state, values, point, &mean)) {
            state[point] = QUEUED;
            queue[size++] = point;
        }
    return size;
}

static void exchange_halos(const fc_lattice *lattice, uint8_t *state, double *values)
{
    fc_slab_exchange_halo(lattice, state, sizeof *state);
    fc_slab_exchange_halo(lattice, values, sizeof *values);
}

void fc_extrapolate(const fc_lattice *lattice, uint8_t *state, double *values, size_t *queue)
{
    /* What becomes known on another rank reaches this one through its outermost planes. */
    const bool has_halo = lattice->slab.owners > 1 && lattice->end > lattice->begin;
    const size_t plane = has_halo ? (size_t)lattice->stride[lattice->slab.axis] : 0;
    exchange_halos(lattice, state, values);
    size_t begin = 0, end = enqueue(lattice, state, values, lattice->begin, lattice->end, queue, 0);
    /* A whole layer is filled before any of it counts as known, so no direction is favoured. */
    while (fc_comm_any(lattice->comm, begin < end)) {
        const size_t layer_end = end;
        for (size_t q = begin; q < layer_end; q++)
            mean_of_known(lattice, state, values, queue[q], &values[queue[q]]);
        for (; begin < layer_end; begin++) {
            state[queue[begin]] = FC_VALUE_KNOWN;
            size_t neighbours[6];
            for (int k = fc_lattice_neighbours(lattice, queue[begin], neighbours); k-- > 0;)
                if (state[neighbours[k]] == FC_VALUE_WANTED &&
                    fc_lattice_owns(lattice, neighbours[k])) {
                    state[neighbours[k]] = QUEUED;
                    queue[end++] = neighbours[k];
                }
        }
        exchange_halos(lattice, state, values);
        end = enqueue(lattice, state, values, lattice->begin, lattice->begin + plane, queue, end);
        end = enqueue(lattice, state, values, lattice->end - plane, lattice->end, queue, end);
    }
}
