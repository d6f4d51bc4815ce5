/* Dye and residence time in a steady or time-dependent flow. The solver asks for frames as it
 * needs them:
 *
 *     while ((status = fc_solver_advance(solver, time, &error)) == FC_NEED_FRAME) {
 *         fc_frame frame = load(fc_solver_wanted_frame(solver));
 *         if ((status = fc_solver_supply(solver, &frame, &error)) != FC_OK)
 *             break;
 *     }
 *
 * One thread at a time may use a solver; different solvers are independent. */
#ifndef FC_SOLVER_H
#define FC_SOLVER_H

#include <fc/dataset.h>
#include <fc/frame.h>
#include <fc/settings.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fc_solver fc_solver;

/* What fc_solver_read writes for each node. Solid nodes get zeros. */
typedef enum fc_output {
    FC_OUTPUT_DYE,            /* double */
    FC_OUTPUT_RESIDENCE_TIME, /* double, in physical time */
    FC_OUTPUT_SEPARATE_DYE,   /* double, the dye of point `index` */
    FC_OUTPUT_DYE_COLOR,      /* 3 unsigned char, the separate dyes mixed like inks on white */
    FC_OUTPUT_VELOCITY,       /* 3 float, the velocity that was used, per physical time */
    FC_OUTPUT_FLUID,          /* unsigned char, 1 in the fluid */
    FC_OUTPUT_NODE_KIND,      /* unsigned char, an fc_node_kind */
    FC_OUTPUT_FILLED,         /* unsigned char, an fc_filled */
    FC_OUTPUT_EXIT_TIME,      /* double, in physical time; NaN where the fluid stays */
    FC_OUTPUT_ORIGIN,         /* 3 double */
    FC_OUTPUT_FTLE,           /* double, per physical time */
    FC_OUTPUT_STARTING_FLUID  /* double, the share that has been there since the first time */
} fc_output;

typedef enum fc_node_kind {
    FC_NODE_SOLID,
    FC_NODE_FLUID,
    FC_NODE_INFLOW,
    FC_NODE_OUTFLOW
} fc_node_kind;

typedef enum fc_filled { FC_FILLED_NO, FC_FILLED_GAP, FC_FILLED_OUTLIER } fc_filled;

/* Those but the first and the last are known once an fc_solver_advance has returned FC_OK. */
typedef enum fc_quantity {
    FC_QUANTITY_STEPS_TAKEN, /* the work done so far, partial and repeated steps included */
    FC_QUANTITY_TIME_STEP,   /* of the latest whole step; NaN if particles give all */
    FC_QUANTITY_DURATION,    /* from the first output time to the last */
    FC_QUANTITY_FLUID_NODES,
    FC_QUANTITY_RADIUS,
    FC_QUANTITY_POINT_X, /* of the first injection point */
    FC_QUANTITY_POINT_Y,
    FC_QUANTITY_POINT_Z,
    FC_QUANTITY_PATHLINE_DIFFERENCE, /* from the check of residence time */
    /* After FC_CANCELLED, the time to show: as far as the steps have come. Paths leave nothing
     * halfway, so with those it is the time of the latest result. */
    FC_QUANTITY_TIME_KEPT
} fc_quantity;

/* Create and destroy */

/* On success the caller owns *solver. */
FC_API fc_status fc_solver_new(const fc_grid *grid, const fc_options *options, fc_solver **solver,
                               fc_error *error);
FC_API void fc_solver_destroy(fc_solver *solver);

/* Run */

/* Brings the solver to `time`, earlier or later than before, with a result that does not depend on
 * earlier calls. A time outside a series is taken as its nearer end. After FC_NEED_FRAME,
 * FC_CANCELLED or a failure there is nothing to read, and the solver can be advanced again. */
FC_API fc_status fc_solver_advance(fc_solver *solver, double time, fc_error *error);
/* An index into options.times, or 0 for a steady flow. */
FC_API int fc_solver_wanted_frame(const fc_solver *solver);
FC_API fc_status fc_solver_supply(fc_solver *solver, const fc_frame *frame, fc_error *error);

/* Results */

/* The grid of the results: the input's, refined. */
FC_API void fc_solver_grid(const fc_solver *solver, fc_grid *grid);
/* `values` is the caller's, with room for every node of that grid. */
FC_API fc_status fc_solver_read(const fc_solver *solver, fc_output output, int index, void *values,
                                fc_error *error);
/* The same for one piece of that grid, which is all that `values` needs room for. */
FC_API fc_status fc_solver_read_piece(const fc_solver *solver, fc_output output, int index,
                                      const fc_piece *piece, void *values, fc_error *error);
/* Sets *text to a few lines on what was used and decided. It lasts until the next such call. */
FC_API fc_status fc_solver_report(fc_solver *solver, const char **text, fc_error *error);
/* What was chosen for an option, such as "Velocity", that is left automatic. NULL if it is not, or
 * there is no result. The text lasts until the next such call. */
FC_API const char *fc_solver_choice(fc_solver *solver, const char *option);
/* NaN if it is not known. */
FC_API double fc_solver_quantity(const fc_solver *solver, fc_quantity quantity);

/* The same with named arrays, for front ends
 *
 * Open a solver for each input, and configure it for each choice of settings. Whenever a call gives
 * FC_NEED_FRAME, supply the wanted frame as a dataset and call again. The solver finds the grid and
 * chooses the arrays itself. */

/* `times` are the frames', and fewer than two is a steady flow. If the input is `continuous` in
 * time, they are its first and last. `ranks` may be NULL. On success the caller owns *solver. */
FC_API fc_status fc_solver_open(const fc_ranks *ranks, const double *times, int count,
                                int continuous, fc_solver **solver, fc_error *error);
/* Starts afresh with a copy of these settings. What is known of the input stays, as far as they
 * leave it valid. After a failure, the solver can only be configured again. */
FC_API fc_status fc_solver_configure(fc_solver *solver, const fc_settings *settings,
                                     fc_error *error);

/* The input's time of a frame. NaN if the input has no times. */
FC_API double fc_solver_frame_time(const fc_solver *solver, int frame);
/* Takes over the dataset, even if it fails, and keeps it for as long as it may be needed. */
FC_API fc_status fc_solver_supply_dataset(fc_solver *solver, fc_dataset *dataset, fc_error *error);
/* Releases all datasets, so that they are asked for again, as when a rank's piece changes. */
FC_API void fc_solver_release_datasets(fc_solver *solver);

/* Finds the whole output's layout, and its times. Those last until the solver is configured. */
FC_API fc_status fc_solver_describe(fc_solver *solver, fc_layout *layout, const double **times,
                                    size_t *count, fc_error *error);
/* Finds x, y, z and the radius of the injection that the solver would pick. */
FC_API fc_status fc_solver_suggest(fc_solver *solver, double injection[4], fc_error *error);
/* Says ahead of fc_solver_advance a frame that it will need, which is then wanted, or gives -1. */
FC_API int fc_solver_expect(fc_solver *solver, double time);
/* Writes every output that the settings ask for, on the piece that this rank's dataset covers. */
FC_API fc_status fc_solver_write(const fc_solver *solver, const fc_writer *writer, fc_error *error);

#ifdef __cplusplus
}
#endif

#endif
