/* What the kinds of filter share. */
#ifndef FC_FRONTEND_FILTER_H
#define FC_FRONTEND_FILTER_H

#include <fc/filter.h>
#include <fc/metrics.h>

#include "util/error.h"
#include "util/list.h"

typedef struct fc_filter_kind {
    const char *label;
    /* It keeps its work while the pipeline stays the same, and does not repeat a run that failed.
     */
    bool costly;
    /* Optional. Changes the filter's `output`, which starts as the input's. */
    fc_status (*describe)(fc_filter *filter, const fc_pipeline *pipeline, fc_error *error);
    /* Optional. Turns what is wanted of the output into what to ask of the input. */
    void (*request)(fc_filter *filter, fc_request *request);
    fc_status (*execute)(fc_filter *filter, const fc_writer *writer, fc_error *error);
} fc_filter_kind;

extern const fc_filter_kind fc_transport_filter, fc_metrics_filter, fc_reader_filter,
    fc_flow_view_filter;

struct fc_filter {
    const fc_filter_kind *kind;
    fc_component component;
    fc_host host;
    fc_ranks ranks;
    fc_settings *settings;
    fc_list coordinates, names; /* of double, and of the texts in `arena` */
    fc_arena arena;
    bool has_points, lacks_memory;

    uint64_t stamp; /* the pipeline's, when it was last described */
    bool described; /* and whether that has worked */
    bool refused;   /* the settings are at fault, whatever the frames hold */
    fc_timing timing;
    fc_description output;
    fc_layout layout;
    fc_list times; /* of double: the reader's, or those of the metrics' rows */

    fc_request wanted;
    bool waits;  /* for another pass of the same request */
    double time; /* of the output */
    /* An empty output never covers the extent that was asked for, so the pipeline keeps asking. */
    fc_error failure, reported;
    double failed_at;
    fc_list warnings; /* of fc_error */
    size_t warnings_shown;
    bool warns_at_once;
    double started, progress_at, fraction;

    fc_solver *solver;
    uint64_t input_stamps[2][2]; /* when that was opened */
    bool selects;
    int piece[3], frame; /* that were last asked for */
    fc_metrics *metrics;
    size_t row; /* the next to add */
    fc_piv_series *series;
};

/* These are collective. */
bool fc_on_any_rank(const fc_filter *filter, bool own);
fc_status fc_take_input(fc_filter *filter, fc_dataset **dataset, fc_error *error);
fc_status fc_check_cancelled(const fc_filter *filter, fc_error *error);

fc_status fc_append_number(fc_list *list, double value, fc_error *error);

/* messages.c. The first two are the callbacks of the settings. */
int fc_show_progress(void *user, double fraction);
void fc_hear_warning(void *user, const char *message);
void fc_show_warnings(fc_filter *filter);
void fc_begin_progress(fc_filter *filter);
/* Records the outcome of a pass, in the host's words. */
void fc_note_outcome(fc_filter *filter, fc_status status, fc_error *error);
void fc_show_failure(fc_filter *filter);

#endif
