/* The public structs, as a layer over the settings. */
#ifndef FC_OPTIONS_STRUCTS_H
#define FC_OPTIONS_STRUCTS_H

#include "options/settings.h"

/* Completes the caller's options, and gives the settings that they stand for. Those borrow the
 * caller's points. */
fc_status fc_accept_options(const fc_options *given, fc_options *options, fc_settings *settings,
                            fc_error *error);

#endif
