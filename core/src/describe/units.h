/* Units of length, time and speed, as files spell them. */
#ifndef FC_DESCRIBE_UNITS_H
#define FC_DESCRIBE_UNITS_H

#include "util/text.h"

enum { FC_NAME_SIZE = 96 };

typedef enum fc_unit_kind {
    FC_NO_UNIT,
    FC_UNKNOWN_UNIT,
    FC_DURATION,
    FC_PIXELS,
    FC_METRIC
} fc_unit_kind;

/* A length, a time, or a length per time. */
typedef struct fc_unit {
    fc_unit_kind kind;
    double length;  /* in metres; 1 unless it is metric */
    double seconds; /* in the time, or in that which a length is divided by; 0 for a frame */
    bool rate;      /* it is divided by a time or by a frame */
    bool has_stray; /* it holds FC_STRAY */
} fc_unit;

fc_unit fc_parse_unit(fc_text text);

/* Whether it is a length or a speed. */
static inline bool fc_is_known(fc_unit unit)
{
    return unit.kind == FC_PIXELS || unit.kind == FC_METRIC;
}

/* The seconds in a unit of time, and 1 for any other. */
static inline double fc_time_scale(fc_unit unit)
{
    return unit.kind == FC_DURATION ? unit.seconds : 1;
}

/* Of its length, such as "mm". Empty if it is not known. */
const char *fc_symbol_of(fc_unit unit);

#endif
