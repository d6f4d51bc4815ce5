#include "domain/multigrid.h"

#include "util/threads.h"

/* Of two Jacobi sweeps. They are the inverse roots of the Chebyshev polynomial on [1/2, 2], where
 * the waves that a coarser level cannot hold have most of their eigenvalues. */
static const double factors[2] = {1.39, 0.56};

typedef enum result { PRODUCT, RESIDUAL, SMOOTHED } result;

typedef struct pass {
    const fc_level *level;
    double *x;
    result wanted;
    double factor;
} pass;

/* Inlining with a constant `faces` unrolls the inner loop. */
FC_ALWAYS_INLINE void do_rows(const pass *p, size_t faces, size_t begin, size_t end)
{
    const fc_level *level = p->level;
    const double *x = p->x, *diagonal = level->diagonal, *rhs = level->rhs, factor = p->factor;
    double *restrict out = level->spare;
    const size_t step = !level->finest;
    for (size_t i = level->begin + begin; i < level->begin + end; i++) {
        const double *weights = level->couplings[i * step].face;
        double product = diagonal[i] * x[i];
        for (size_t f = 0; f < faces; f++)
            product -= weights[f] * x[level->neighbours[i * faces + f]];
        out[i] = p->wanted == PRODUCT    ? product
                 : p->wanted == RESIDUAL ? rhs[i] - product
                                         : x[i] + factor * (rhs[i] - product) / diagonal[i];
    }
}

static void do_some_rows(const void *context, int thread, size_t begin, size_t end)
{
    (void)thread;
    const pass *p = context;
    if (p->level->lattice->dims == 3)
        do_rows(p, 6, begin, end);
    else if (p->level->lattice->dims == 2)
        do_rows(p, 4, begin, end);
    else
        do_rows(p, 2, begin, end);
}

static void run(const pass *p, int threads)
{
    const size_t count = p->level->end - p->level->begin;
    fc_level_exchange_halo(p->level, p->x);
    fc_parallel_for(fc_thread_count(threads, count), count, do_some_rows, p);
}

void fc_multigrid_multiply(const fc_level *level, double *values, int threads)
{
    run(&(pass){level, values, PRODUCT, 0}, threads);
}

static void smooth(fc_level *level, double factor, int threads)
{
    double *old = level->x;
    run(&(pass){level, old, SMOOTHED, factor}, threads);
    level->x = level->spare;
    level->spare = old;
}

void fc_multigrid_cycle(fc_level *level, int threads)
{
    /* The first sweep starts from zero. The coarsest level has one node, and is solved by it. */
    const double first = level->coarser ? factors[0] : 1;
    for (size_t i = level->begin; i < level->end; i++)
        level->x[i] = first * level->rhs[i] / level->diagonal[i];
    if (!level->coarser)
        return;
    smooth(level, factors[1], threads);
    run(&(pass){level, level->x, RESIDUAL, 0}, threads);
    fc_level_restrict(level, level->spare);
    fc_multigrid_cycle(level->coarser, threads);
    fc_level_prolong(level);
    smooth(level, factors[1], threads);
    smooth(level, factors[0], threads);
}
