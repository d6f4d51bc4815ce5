#include "fourier/pair.h"

#include <string.h>

void fc_copy_ghosts(const fc_pair *pair, fc_real *values)
{
    const bool periodic = fc_pair_is_periodic(pair);
    for (int lane = 0; lane < FC_LANES && pair->segment[lane].n > 0; lane++) {
        fc_real *first = values + lane, *last = values + fc_index(pair->segment[lane].n - 1, lane);
        first[-FC_LANES] = periodic ? *last : *first;
        last[FC_LANES] = periodic ? *first : *last;
    }
}

void fc_set_ghosts(const fc_pair *pair, fc_real outside, fc_real *values)
{
    if (fc_pair_is_periodic(pair)) {
        fc_copy_ghosts(pair, values);
        return;
    }
    for (int lane = 0; lane < FC_LANES; lane++)
        values[fc_index(-1, lane)] = values[fc_index(pair->segment[lane].n, lane)] = outside;
}

void fc_store_pair(const fc_pair *pair, const fc_real *values, bool faces, fc_real *stored)
{
    memcpy(stored, values, (size_t)pair->size * sizeof *stored);
    for (int lane = 0; lane < FC_LANES; lane++)
        for (ptrdiff_t i = fc_index(pair->segment[lane].n + faces, lane); i < pair->size;
             i += FC_LANES)
            stored[i] = 0;
}
