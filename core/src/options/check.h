#ifndef FC_OPTIONS_CHECK_H
#define FC_OPTIONS_CHECK_H

#include <stdbool.h>

#include <fc/error.h>
#include <fc/options.h>

#include "comm/comm.h"

/* Completes the caller's options with defaults and checks them. Their pointers stay the caller's.
 */
fc_status fc_options_accept(const fc_options *given, fc_options *options, fc_error *error);

/* Ranks that set out to solve different problems would wait for each other for ever. */
fc_status fc_options_compare(fc_comm *comm, const fc_grid *grid, const fc_options *options,
                             fc_error *error);

static inline bool fc_solves_dye(const fc_options *options)
{
    return options->mode != FC_MODE_RESIDENCE_TIME;
}

static inline bool fc_solves_age(const fc_options *options)
{
    return options->mode != FC_MODE_DYE;
}

static inline bool fc_injects(const fc_options *options, fc_dye_source source)
{
    return fc_solves_dye(options) && options->dye_source == source;
}

#endif
