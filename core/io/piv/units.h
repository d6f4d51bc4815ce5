#ifndef FC_IO_PIV_UNITS_H
#define FC_IO_PIV_UNITS_H

#include "io/piv/scan.h"

typedef enum piv_unit_kind { PIV_NO_UNIT, PIV_UNKNOWN_UNIT, PIV_PIXELS, PIV_METRIC } piv_unit_kind;

/* A length, or a length per time. */
typedef struct piv_unit {
    piv_unit_kind kind;
    double length;  /* in metres, or 1 for pixels */
    double seconds; /* the time that it is divided by; 0 for a length or a displacement per frame */
    bool rate;      /* it is divided by a time or by a frame */
} piv_unit;

piv_unit piv_parse_unit(piv_span text);

static inline bool piv_is_known(piv_unit unit)
{
    return unit.kind == PIV_PIXELS || unit.kind == PIV_METRIC;
}

/* Of a length, such as "mm". Empty if it is not known. */
const char *piv_symbol_of(piv_unit length);

/* The seconds in a unit of time, or 0 if the text is none. */
double piv_seconds(piv_span text);

#endif
