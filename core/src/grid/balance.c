#include "grid/balance.h"

#include "grid/slab.h"
#include "util/numeric.h"

/* Solid nodes take memory and time in every frame. So however empty a slab is, it is at most this
 * many times as thick as the mean. */
enum { MOST_THICKNESS = 4 };

/* Less does not repay importing a frame again. */
static const double least_gain = 1.01;

/* Gives each rank in turn as many planes as keep it within both limits, but no fewer than a halo
 * has. Returns whether none are left over. */
static bool fill_slabs(const fc_slab *slab, const double *fluid, double most_fluid, int most_planes,
                       int *starts)
{
    int plane = starts[0] = 0;
    for (int rank = 0; rank < slab->owners; rank++) {
        const int end = slab->planes - slab->halo * (slab->owners - 1 - rank);
        for (double held = 0; plane < end && plane - starts[rank] < most_planes; plane++) {
            held += fluid[plane];
            if (held > most_fluid && plane - starts[rank] >= slab->halo)
                break;
        }
        starts[rank + 1] = plane;
    }
    return plane == slab->planes;
}

static double fullest(const fc_slab *slab, const double *fluid)
{
    double most = 0;
    for (int rank = 0; rank < slab->owners; rank++) {
        double held = 0;
        for (int plane = fc_slab_start(slab, rank); plane < fc_slab_start(slab, rank + 1); plane++)
            held += fluid[plane];
        most = fc_max(most, held);
    }
    return most;
}

bool fc_balance_slabs(const fc_lattice *lattice, const double *fluid, int *starts)
{
    fc_slab slab = lattice->slab;
    const int most_planes = (int)fc_min((double)MOST_THICKNESS * slab.planes / slab.owners,
                                        fc_slab_most_planes(lattice));
    const double before = fullest(&slab, fluid);
    double too_little = 0, enough = before;
    while (enough - too_little > 1) {
        const double middle = floor((too_little + enough) / 2);
        *(fill_slabs(&slab, fluid, middle, most_planes, starts) ? &enough : &too_little) = middle;
    }
    slab.starts = starts;
    return fill_slabs(&slab, fluid, enough, most_planes, starts) &&
           least_gain * fullest(&slab, fluid) < before;
}
