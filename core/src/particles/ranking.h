/* Spending a budget on the worst errors first. Errors are put in bins and costs are whole numbers,
 * so the outcome is the same however the work is divided among ranks. */
#ifndef FC_PARTICLES_RANKING_H
#define FC_PARTICLES_RANKING_H

#include "comm/comm.h"
#include "util/numeric.h"

enum { FC_BINS_PER_OCTAVE = 4, FC_ERROR_BINS = 24 * FC_BINS_PER_OCTAVE };

/* Starts as {0}. */
typedef struct fc_ranking {
    double costs[FC_ERROR_BINS];
} fc_ranking;

/* Of an error in units of the one that may be left. It is 0 for those up to that. */
static inline uint8_t fc_error_bin(double error)
{
    if (!(error > 1))
        return 0;
    int octave;
    const double within = 2 * frexp(fc_min(error, 1e30), &octave) - 1;
    return (uint8_t)fc_min(1 + FC_BINS_PER_OCTAVE * (octave - 1 + within), FC_ERROR_BINS - 1);
}

static inline void fc_rank_error(fc_ranking *ranking, uint8_t bin, double cost)
{
    ranking->costs[bin] += ceil(cost);
}

/* Returns the lowest bin, above 0, that the budget reaches to, and takes the cost of that and those
 * above it out of the budget. Collective. */
static inline int fc_spend(fc_ranking *ranking, fc_comm *comm, double *budget)
{
    fc_comm_reduce(comm, FC_SUM, ranking->costs, FC_ERROR_BINS);
    int bin = FC_ERROR_BINS;
    for (; bin > 1 && ranking->costs[bin - 1] <= *budget; bin--)
        *budget -= ranking->costs[bin - 1];
    return bin;
}

#endif
