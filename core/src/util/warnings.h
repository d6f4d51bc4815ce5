/* Warnings for the user, each kind at most once per run. */
#ifndef FC_UTIL_WARNINGS_H
#define FC_UTIL_WARNINGS_H

#include <stdbool.h>

#include <fc/options.h>

#include "util/error.h"

typedef enum fc_warning_kind {
    FC_WARNING_EMPTY_FRAME,
    FC_WARNING_WILD_VECTOR,
    FC_WARNING_THROUGH_PLANE,
    FC_WARNING_MISSING_COMPONENT,
    FC_WARNING_NO_INFLOW,
    FC_WARNING_NO_INJECTION,
    FC_WARNING_COURANT,
    FC_WARNING_LONG_RUN,
    FC_WARNING_FILLING,
    FC_WARNING_PROJECTION,
    FC_WARNING_CHECK,
    FC_WARNING_DYE_CHECK,
    FC_WARNING_FILL_VALUE,
    FC_WARNING_VELOCITY,
    FC_WARNING_MASK,
    FC_WARNING_AT_REST,
    FC_WARNING_SIDE,
    FC_WARNING_STRIP,
    FC_WARNING_WEAK_INLET,
    FC_WARNING_CLOSED_OFF,
    FC_WARNING_THIN_WALL,
    FC_WARNING_BEYOND_GRID,
    FC_WARNING_WEDGE,
    FC_WARNING_OVERLAP,
    FC_WARNING_UNITS
} fc_warning_kind;

typedef struct fc_warnings {
    fc_warning_function *function;
    void *user;
    const fc_error *failure; /* of any rank, after which there is nothing sound to warn of */
    unsigned given;          /* one bit per fc_warning_kind */
} fc_warnings;

/* Whether it is too late for one, or nobody listens. */
static inline bool fc_has_warned(const fc_warnings *warnings, fc_warning_kind kind)
{
    return !warnings->function || warnings->given & 1U << kind;
}

void fc_warn(fc_warnings *warnings, fc_warning_kind kind, const char *format, ...) FC_PRINTF(3, 4);

#endif
