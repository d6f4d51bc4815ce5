/* The input in time, as prepared flows, which any scheme can sample. */
#ifndef FC_SERIES_SERIES_H
#define FC_SERIES_SERIES_H

#include "examine/examiner.h"
#include "series/prepare.h"

/* Starts as {0}. */
typedef struct fc_series {
    fc_prepared *latest, *before; /* either may be NULL */
    fc_geometry *geometry;        /* of the latest that was prepared */
} fc_series;

/* Gives FC_NEED_FRAME until the examiner has what it needs for this frame. *prepared lasts until it
 * is released, or two other frames have been requested. Collective. */
fc_status fc_series_request(fc_series *series, fc_examiner *examiner, int frame,
                            const fc_prepared **prepared, fc_error *error);

/* Frees the latest, which is not needed again soon. */
void fc_series_release(fc_series *series);

/* Call whenever the examiner is configured, or forgets. */
void fc_series_clear(fc_series *series);

#endif
