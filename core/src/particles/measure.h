/* What is taken from a path: the fields of a group, or where and when it ends. */
#ifndef FC_PARTICLES_MEASURE_H
#define FC_PARTICLES_MEASURE_H

#include "pathlines/path.h"

/* The first kinds are the fc_groups. */
enum { FC_ORIGINS = FC_GROUPS, FC_EXITS, FC_FLOW_MAP, FC_MEASURE_KINDS };

/* Each row of fields, a dye for each bit of a path's `dyes`, and how long the path lasts. */
enum { FC_MOST_VALUES = FC_FIELD_ROWS + 64 + 1 };

/* What the first flow says, for all measures. */
typedef struct fc_beginning {
    const fc_problem *problem; /* borrowed, as is the next */
    const fc_path_grid *grid;
    fc_path_sources sources;
    bool has_region;
    double *initial_dye;        /* per node, or NULL */
    double least_dye, most_dye; /* of that, inflow and the sources */
    double speed;               /* the fastest */
    double diffusivity;         /* the largest, per input time */
} fc_beginning;

/* Its arrays live in `arena`. */
fc_status fc_beginning_init(fc_beginning *beginning, const fc_problem *problem,
                            const fc_path_grid *grid, const fc_prepared *first, fc_arena *arena,
                            fc_error *error);

/* A path gives `count` values, of which the last is how long it lasts, with the run's duration as
 * the range. One that reaches the data's end counts for a duration more, so that the front of such
 * fluid is a jump, whichever fields are asked for. Before that are:
 *
 *     a group               its fields
 *     origins, a flow map   how far it has moved along each axis, in cells; 1 if it has ended
 *     exits                 how long it lasts; 1 if it has left
 */
typedef struct fc_measure {
    const fc_beginning *from; /* borrowed */
    int kind;
    double direction;
    int count;
    int judged;   /* the first so many decide where paths are spent */
    double range; /* of those, against which their errors count */
    int fields[FC_MOST_VALUES];
    bool grows;    /* the first of them does, and its errors count against its own size */
    bool injected; /* one of them is */
    bool walks;    /* the paths diffuse */
} fc_measure;

fc_measure fc_measure_of(const fc_beginning *beginning, int kind, double direction);

/* Whether one path from a node is not enough. */
static inline bool fc_measure_is_sampled(const fc_measure *m)
{
    return m->walks || m->kind == FC_CELL_FIELDS;
}

/* For its paths from `time`, in one of the timeline's intervals. */
fc_tracing fc_measure_tracing(const fc_measure *m, double time, long long interval,
                              fc_path_frames frames);

/* The values of a path from the node `start`, which is now on `mask`. `further` are the values at
 * the place and time that it has reached, or NULL if it has ended, or reached the data's end. */
void fc_measure_path(const fc_measure *m, const fc_tracing *t, const fc_path_mask *mask,
                     const int32_t start[3], const fc_path *path, const double *further,
                     double *values);

#endif
