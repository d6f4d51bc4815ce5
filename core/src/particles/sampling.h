/* How many paths start from each node, and where in its cell. A first round has the fewest, from
 * every node. Later ones have ever more, from the nodes whose mean is least certain. */
#ifndef FC_PARTICLES_SAMPLING_H
#define FC_PARTICLES_SAMPLING_H

#include "particles/nodes.h"
#include "particles/slices.h"

enum { FC_ROUNDS = 6 };

/* What a node's paths have shown. */
typedef struct fc_node_sample {
    float paths;   /* since the first round */
    float elapsed; /* their mean */
    float pace;    /* its speed over the fastest */
    uint8_t round; /* the latest that it was in */
    uint8_t bin;   /* of its error */
} fc_node_sample;

/* Starts as {0}. */
typedef struct fc_sampling {
    fc_arena arena;
    const fc_measure *measure; /* borrowed, as is the next */
    fc_snapshot *result;
    fc_start_nodes nodes;

    bool passed_on; /* the result will be read by other paths */
    int round, repeats;
    double mean;     /* of the first value, after the first round */
    int32_t *chosen; /* the nodes of this round, by their place in the list */
    size_t chosen_count;

    /* Only if the measure is sampled. */
    fc_node_sample *samples;
    float *variance; /* of the mean of two paths, laid out as the values; if judged, in ranges */
    float *spread;   /* per node: the largest standard deviation of those, over what it may be */
    float *dye;      /* per node: the share that the later rounds have found, if it is injected */
    /* Of the first round, laid out as the values, over the range. */
    float *apart;       /* half the difference between its two walks */
    float *blur;        /* as from fc_path_reader */
    fc_slicing slicing; /* if it is passed on */
} fc_sampling;

/* What steps cost, for the paths of one time. */
typedef struct fc_step_costs {
    double budget;     /* in steps, for all rounds but the first */
    double per_pace;   /* in a unit of time, at the fastest speed */
    double least_rate; /* the same for fluid at rest */
} fc_step_costs;

/* Begins the first round, for a tracing at its anchor. A result that is passed on has
 * `slices` in each rough cell, and any other has 0. Clear it even if this fails. */
fc_status fc_sampling_start(fc_sampling *s, const fc_measure *m, const fc_tracing *t, int slices,
                            fc_snapshot *result, fc_error *error);
void fc_sampling_clear(fc_sampling *s);

/* Whether the later rounds give the mean over each cell, and not the value at its node. */
static inline bool fc_sampling_is_over_cell(const fc_sampling *s)
{
    return s->measure->kind == FC_CELL_FIELDS || s->passed_on;
}

/* For each chosen node, in this round. */
size_t fc_sampling_paths(const fc_sampling *s);

/* Path `k` of the node at `place` in the list. It depends on nothing but these and the `seed`. */
fc_path fc_sampling_path(const fc_sampling *s, const fc_tracing *t, uint64_t seed, size_t place,
                         size_t k);

/* Sets the values of a node's path `k`, and returns that path. If it is to stand for its whole
 * cell, `blur` is not NULL, and is set to what blurring the snapshot at its end would add to them.
 */
typedef const fc_path *fc_path_reader(const void *context, size_t k, double *values, double *blur);

/* Takes in all of a node's paths of this round. Threads may do this for different nodes. */
void fc_sampling_add(const fc_sampling *s, size_t place, fc_path_reader *read, const void *context);

/* Call when all chosen nodes have been added. Sets *more if there is another round. If not, the
 * result is complete. Collective. */
fc_status fc_sampling_next(fc_sampling *s, fc_step_costs *costs, bool *more, fc_error *error);

#endif
