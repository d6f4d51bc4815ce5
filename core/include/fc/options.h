/* What to solve, and how. Start from fc_default_options(). This struct has the most used of the
 * options, with the same defaults as in settings.h, where all are set by name.
 *
 * Times are in the input's time unit unless they are called physical; time_scale converts. */
#ifndef FC_OPTIONS_H
#define FC_OPTIONS_H

#include <fc/ranks.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum fc_mode { FC_MODE_DYE, FC_MODE_RESIDENCE_TIME, FC_MODE_BOTH } fc_mode;

typedef enum fc_dye_source {
    FC_SOURCE_POINTS,
    FC_SOURCE_INLET_MASK,
    FC_SOURCE_WHOLE_INFLOW,
    FC_SOURCE_NONE
} fc_dye_source;

typedef enum fc_boundary {
    FC_BOUNDARY_AUTOMATIC, /* inflow wherever and whenever flow enters, else zero gradient */
    FC_BOUNDARY_WALL,      /* nothing crosses the face, half a cell outside the last node */
    FC_BOUNDARY_INFLOW,
    FC_BOUNDARY_OUTFLOW,
    FC_BOUNDARY_PERIODIC /* on both faces of an axis; the end node is not repeated */
} fc_boundary;

typedef enum fc_scheme {
    FC_SCHEME_BOUNDED,
    FC_SCHEME_SPECTRAL,
    FC_SCHEME_PATHLINES,
    FC_SCHEME_AUTOMATIC /* the default; with a source or boundary function it is Bounded */
} fc_scheme;

typedef enum fc_integrator { FC_INTEGRATOR_RK4, FC_INTEGRATOR_AB4 } fc_integrator;

typedef enum fc_precision {
    FC_PRECISION_AUTOMATIC,
    FC_PRECISION_SINGLE,
    FC_PRECISION_DOUBLE
} fc_precision;

typedef enum fc_condition {
    FC_CONDITION_DEFAULT,   /* whatever `boundaries` says */
    FC_CONDITION_DIRICHLET, /* the value is c */
    FC_CONDITION_NEUMANN    /* the value is the derivative of c along the outward normal */
} fc_condition;

enum { FC_AUTOMATIC = -1 };

/* Callbacks run on the calling thread, and must not throw or jump out. */

/* `fraction` is of the current fc_solver_advance. Return non-zero to cancel. */
typedef int fc_progress_function(void *user, double fraction);
typedef void fc_warning_function(void *user, const char *message);
/* Writes h at a physical time to `values`, one per node of the solver's grid. */
typedef void fc_source_function(void *user, double time, double *values);
/* Gives the condition at a boundary node at a physical time. `face` is twice the grid axis, plus 1
 * at the end with the higher index. Within a step, the kind is the one given for its middle. */
typedef fc_condition fc_boundary_function(void *user, const double position[3], int face,
                                          double time, double *value);

/* Fields are only ever appended; `size` tells the library which ones the caller knows. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is by meaning, and fixed. */
typedef struct fc_options {
    size_t size;

    fc_mode mode;
    double diffusivity; /* length² per physical time; a frame's own array replaces it */

    fc_dye_source dye_source;
    const double *points; /* x, y, z of each point; copied */
    int point_count;      /* FC_AUTOMATIC picks one point */
    double radius;        /* 0 picks one to suit the grid */
    int separate_dyes;    /* also solve one dye per point */
    double injection_start, injection_duration, injection_period;

    const double *times; /* of the frames, increasing; copied */
    int frame_count;     /* under 2 is a steady flow, whose clock starts at 0 */
    double time_scale;   /* physical time per unit of input time */
    double velocity_scale;
    int cycles;
    double period;    /* 0 is the span of the series plus one frame */
    double duration;  /* of a steady flow; 0 picks three flow-through times */
    int output_steps; /* of a steady flow */

    double fluid_threshold;
    fc_boundary boundaries[6]; /* the low and high end of each grid axis */
    int axisymmetric;          /* the second of two axes is the radius */
    int fill_gaps;
    int gap_frames; /* a compact patch that is missing for longer is a moving body */
    int replace_outliers;
    double outlier_threshold;
    int find_openings;
    int remove_divergence; /* so that dye is conserved; for a whole, incompressible flow */
    int refinement;

    fc_scheme scheme;
    fc_integrator integrator;
    double courant;
    double maximum_time_step; /* 0 leaves it to the Courant number */
    double maximum_steps;     /* a run that is projected to need more is refused */
    int threads;              /* 0 is all cores, or one on each of several ranks */
    double cache_size;        /* MiB of checkpoints or paths' frames, on each rank */

    /* The general equation, for the dye. With either of these it has no fixed range. With
     * `boundary`, the last fluid node before a mask's wall is a boundary node like the box's. */
    fc_source_function *source;
    fc_boundary_function *boundary;

    fc_progress_function *progress;
    fc_warning_function *warning;
    void *user; /* handed to every callback */

    const fc_ranks *ranks; /* NULL for one; copied. Several take no `source` or `boundary`. */

    fc_precision precision;
} fc_options;

FC_API void fc_options_init(fc_options *options, size_t size);

static inline fc_options fc_default_options(void)
{
    fc_options options;
    fc_options_init(&options, sizeof options);
    return options;
}

#ifdef __cplusplus
}
#endif

#endif
