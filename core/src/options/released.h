/* Between the public structs of release 1.0 and settings. Later options are not in those structs,
 * so nothing here grows. */
#ifndef FC_OPTIONS_RELEASED_H
#define FC_OPTIONS_RELEASED_H

#include "options/settings.h"

/* Completes the caller's struct with defaults, as `options`. The pointers in both results stay the
 * caller's. */
fc_status fc_accept_options(const fc_options *given, fc_options *options, fc_settings *settings,
                            fc_error *error);

#endif
