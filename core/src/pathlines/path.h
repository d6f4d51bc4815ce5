/* A path, and the rules that it is traced by. */
#ifndef FC_PATHLINES_PATH_H
#define FC_PATHLINES_PATH_H

#include "pathlines/frame.h"

typedef enum fc_path_state {
    FC_PATH_INSIDE,
    FC_PATH_LEFT, /* at outflow, or at inflow if it is traced backward */
    FC_PATH_LOST  /* it could not be followed further */
} fc_path_state;

typedef struct fc_path {
    double x[3];
    double elapsed;    /* the input time that it has been traced for, as are the next two */
    double age;        /* the part of that in the region */
    double step;       /* the longest that its error allows */
    uint64_t dyes;     /* a bit for each source that it has met */
    uint64_t random;   /* a walk's state */
    double undiffused; /* a walk's latest step, until its random move has been made */
    union {
        double expansion; /* if it carries age: the logarithm of its recent growth in volume */
        double dyed;      /* if it has `dyes`: the elapsed time at which it met the first */
    };
    /* The fluid node that it belongs to: the nearest, unless that is solid or behind a wall. It
     * only ever changes to a fluid node that edges join it to, so no path crosses a wall. */
    int32_t at[3];
    uint8_t state; /* an fc_path_state */
    bool mirrored; /* a walk's moves are the opposite of those that its state gives */
} fc_path;

/* The two frames round a time. The first has the mask. */
typedef struct fc_path_frames {
    const fc_path_frame *from, *to;
} fc_path_frames;

typedef struct fc_tracing {
    const fc_path_grid *grid;
    double anchor;    /* the time at which the paths started */
    double direction; /* 1 is forward in time, and -1 backward */

    fc_path_frames frames;
    double theta, theta_rate; /* at the anchor, and per unit of elapsed time */

    double until;       /* in elapsed time */
    bool whole_steps;   /* stop short of it, where any later `until` would also have a step end */
    double cells;       /* the most that a step may cover, along any axis */
    double longest;     /* the most that it may last */
    bool in_proportion; /* errors must be small beside the step too, as paths' distances count */

    bool has_region;
    bool ends_outside_region;
    const fc_path_sources *sources; /* NULL for no dye */
    bool carries_age;   /* forward: inflow resets the age, and a dead end loses a path */
    double diffusivity; /* the largest, per input time; above 0 it is a random walk */
} fc_tracing;

static inline double fc_path_theta(const fc_tracing *t, double elapsed)
{
    return t->theta + t->theta_rate * elapsed;
}

static inline const uint8_t *fc_path_flags(const fc_tracing *t)
{
    return t->frames.from->mask->flags;
}

static inline bool fc_path_is_sealed(fc_path_frames frames)
{
    return frames.from->sealed && frames.to->sealed;
}

static inline double fc_path_inflow(fc_path_frames frames, double theta, size_t node)
{
    const double first = frames.from->inflow[node];
    return theta > 0 ? first + theta * (frames.to->inflow[node] - first) : first;
}

/* In cells per unit of input time. */
static inline double fc_path_velocity(const fc_path_grid *grid, fc_path_frames frames, double theta,
                                      size_t node, int d)
{
    const size_t i = (size_t)fc_array_width(grid->dims, grid->multilinear, 0) * node + (size_t)d;
    const double first = frames.from->values[0][i];
    return (first + theta * (frames.to->values[0][i] - first)) / grid->time_unit;
}

#endif
