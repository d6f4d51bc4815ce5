/* Warnings for the user, each kind at most once per solver. */
#ifndef FC_BASE_NOTICES_H
#define FC_BASE_NOTICES_H

#include <fc/options.h>

#include "ranks/party.h"

typedef enum fc_notice {
    FC_NOTICE_EMPTY_FRAME,
    FC_NOTICE_WILD_VECTOR,
    FC_NOTICE_THROUGH_PLANE,
    FC_NOTICE_MISSING_COMPONENT,
    FC_NOTICE_NO_INFLOW,
    FC_NOTICE_NO_INJECTION,
    FC_NOTICE_COURANT,
    FC_NOTICE_LONG_RUN
} fc_notice;

typedef struct fc_notices {
    fc_warning_function *function;
    void *user;
    const fc_party *party; /* once it has failed, there is nothing sound to warn of */
    unsigned given;        /* one bit per fc_notice */
} fc_notices;

void fc_warn(fc_notices *notices, fc_notice notice, const char *format, ...) FC_PRINTF(3, 4);

#endif
