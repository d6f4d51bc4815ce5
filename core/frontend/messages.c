/* What a filter tells the user: progress, warnings and errors. */
#include <math.h>
#include <stdio.h>

#include "frontend/filter.h"
#include "util/system.h"

/* Of the reader's. A long series may have the same flaw in every file. */
enum { MOST_WARNINGS = 10 };

void fc_begin_progress(fc_filter *filter)
{
    filter->started = filter->progress_at = fc_seconds();
    filter->fraction = 0;
    filter->host.begin(filter->host.user, filter->kind->label);
}

/* While a filter runs, this text is all that ParaView's window repaints. */
static void write_time_left(const char *label, double spent, double fraction, char *text,
                            size_t size)
{
    const double left = fmin(spent * (1 - fraction) / fraction, 1e9);
    if (spent <= 2 || fraction <= 0)
        snprintf(text, size, "%s", label);
    else if (left < 90)
        snprintf(text, size, "%s: about %.0f s left", label, ceil(left));
    else
        snprintf(text, size, "%s: about %.0f min left", label, left / 60);
}

int fc_show_progress(void *user, double fraction)
{
    fc_filter *filter = user;
    const double now = fc_seconds();
    if (fabs(fraction - filter->fraction) >= 0.005 || now - filter->progress_at >= 0.1) {
        char text[80];
        write_time_left(filter->kind->label, now - filter->started, fraction, text, sizeof text);
        filter->progress_at = now;
        filter->fraction = fraction;
        filter->host.progress(filter->host.user, fraction, text);
    }
    return filter->host.cancelled(filter->host.user);
}

/* All ranks have the same warnings, so only the first shows them. */
void fc_hear_warning(void *user, const char *message)
{
    fc_filter *filter = user;
    const fc_error *heard = filter->warnings.items;
    const size_t most = filter->component == FC_PIV_READER ? MOST_WARNINGS : SIZE_MAX;
    bool is_new = filter->ranks.rank == 0 && filter->warnings.count < most;
    for (size_t i = 0; is_new && i < filter->warnings.count; i++)
        is_new = strcmp(heard[i].message, message) != 0;
    fc_error *room = is_new ? FC_APPEND(&filter->warnings, fc_error) : NULL;
    if (room)
        fc_set_error(room, FC_OK, "%s%s", message,
                     filter->warnings.count == most ? " Further warnings are not shown." : "");
    if (filter->warns_at_once)
        fc_show_warnings(filter);
}

void fc_show_warnings(fc_filter *filter)
{
    while (filter->warnings_shown < filter->warnings.count) {
        const fc_error *heard = filter->warnings.items;
        filter->host.say(filter->host.user, false, heard[filter->warnings_shown++].message);
    }
}

void fc_note_outcome(fc_filter *filter, fc_status status, fc_error *error)
{
    filter->failure.status = FC_OK;
    filter->failure.message[0] = 0;
    if (status == FC_OK || status == FC_NEED_FRAME || status == FC_CANCELLED)
        return;
    filter->host.explain(filter->host.user, error);
    fc_error_name_tool(error, FC_REMEDY_RESAMPLE, "Resample To Image");
    fc_error_name_tool(error, FC_REMEDY_CROP, "Extract Subset");
    fc_error_name_tool(error, FC_REMEDY_SHIFT_TIMES, "Temporal Shift Scale");
    fc_set_error(&filter->failure, status, "%s", error->message);
}

/* Only in reading can one rank fail alone. */
void fc_show_failure(fc_filter *filter)
{
    const char *message = filter->failure.message;
    if (!*message || strcmp(message, filter->reported.message) == 0)
        return;
    filter->reported = filter->failure;
    if (filter->ranks.rank == 0 || filter->component == FC_PIV_READER)
        filter->host.say(filter->host.user, true, message);
}
