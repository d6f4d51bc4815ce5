/* The filters and the reader of a pipeline such as VTK's, less all that needs its classes. A filter
 * decides when to open and configure, which frame to ask for, and what to tell the user.
 *
 * After any change the pipeline calls fc_filter_describe. For an output it then calls
 * fc_filter_request, updates the input, and calls fc_filter_execute, until that is done. On several
 * ranks these calls are collective, but for the reader's.
 *
 * It serves the two ParaView plugins, and may change with them from one release to the next. */
#ifndef FC_FILTER_H
#define FC_FILTER_H

#include <fc/piv.h>
#include <fc/solver.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fc_filter fc_filter;

/* What is wanted of the output, or of the input. */
typedef struct fc_request {
    double time;   /* NaN for none */
    int piece[3];  /* its number, of how many, and its layers of ghosts */
    int extent[6]; /* the first and last node along each axis; an input is asked for all */
} fc_request;

/* What only the pipeline can do. All are required. `ask` and `take` return 0 on success. */
typedef struct fc_host {
    void *user;
    /* A request starts. A wish to cancel that came too late for the last is not meant for this. */
    void (*begin)(void *user, const char *label);
    /* Passes a request to the inputs, and with `now` updates them there and then. */
    int (*ask)(void *user, const fc_request *request, int now);
    /* Makes a dataset of the input as it is. With `selects`, that marks the user's selection. */
    int (*take)(void *user, int selects, fc_dataset **dataset);
    void (*progress)(void *user, double fraction, const char *text);
    int (*cancelled)(void *user);
    void (*say)(void *user, int is_error, const char *message);
    /* After a failure. If its cause was in the host's own code, this rewrites the message. */
    void (*explain)(void *user, fc_error *error);
} fc_host;

/* What the pipeline knows before it has any data. A stamp is the time of the latest change. */
typedef struct fc_pipeline {
    const fc_ranks *ranks; /* may be NULL */
    const double *times;   /* these three as in fc_solver_open */
    int time_count, continuous;
    int in_memory;               /* the input may have been edited in place, with no new stamp */
    uint64_t stamp, own_stamp;   /* of the filter and all before it, and of the filter alone */
    uint64_t input_stamps[2][2]; /* for the input and the selection: all before, and the link */
} fc_pipeline;

/* Of the whole output. It lasts until the filter is described again. */
typedef struct fc_description {
    const fc_layout *layout; /* NULL if it is the input's */
    const double *times;
    int time_count; /* -1 if they are the input's */
} fc_description;

typedef enum fc_timing { FC_TIMING_STEADY, FC_TIMING_SERIES, FC_TIMING_CONTINUOUS } fc_timing;

/* x, y and z of a point that the filter is to pick. Nobody types it. */
#define FC_NOT_PLACED 1e30

/* A line of text that the reader adds to its units. A saved copy with it may have been rescaled. */
#define FC_UNITS_FROM_ARRAY "UnitsFrom"

/* The host is copied. The caller owns the filter, which is NULL if there is no memory. */
FC_API fc_filter *fc_filter_new(fc_component component, const fc_host *host);
FC_API void fc_filter_destroy(fc_filter *filter);

/* Settings, which count from the next fc_filter_describe */

/* The filter's own, for all options but those below. */
FC_API fc_settings *fc_filter_settings(fc_filter *filter);
FC_API void fc_filter_set_array(fc_filter *filter, int slot, const char *array, fc_place place);
/* The next x, y or z of the Injection Points. Until one of these two is called, one is picked. */
FC_API void fc_filter_add_coordinate(fc_filter *filter, double next);
FC_API void fc_filter_clear_coordinates(fc_filter *filter);
/* The next of the Boundaries, or of the reader's files. */
FC_API void fc_filter_add_name(fc_filter *filter, const char *next);
FC_API void fc_filter_clear_names(fc_filter *filter);

/* The passes of the pipeline */

/* Errors and warnings wait for fc_filter_execute, as settings may be described and not applied. */
FC_API void fc_filter_describe(fc_filter *filter, const fc_pipeline *pipeline,
                               fc_description *output);
FC_API void fc_filter_request(fc_filter *filter, const fc_request *wanted);
/* FC_NEED_FRAME asks for another pass. After any other status but FC_OK, the host empties the
 * output; the user has been told why. *time is the output's, or NaN if it has none of its own. */
FC_API fc_status fc_filter_execute(fc_filter *filter, const fc_request *wanted,
                                   const fc_writer *writer, double *time);

/* Questions, once it has been described */

/* Why the output is empty, or "". */
FC_API const char *fc_filter_failure(const fc_filter *filter);
FC_API fc_timing fc_filter_timing(const fc_filter *filter);
/* NULL if the filter is of another kind, or its settings or its input are at fault. */
FC_API fc_solver *fc_filter_solver(const fc_filter *filter);
FC_API const fc_piv_series *fc_filter_series(const fc_filter *filter);
/* As fc_solver_suggest and fc_preview_load, but these read the frames, and tell the user nothing.
 */
FC_API fc_status fc_filter_suggest(fc_filter *filter, double injection[4]);
FC_API fc_status fc_filter_load_preview(fc_filter *filter, int *complete);

#ifdef __cplusplus
}
#endif

#endif
