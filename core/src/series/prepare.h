/* A frame as a scheme takes it. It is made from a raw flow and its findings in one pass, which
 * needs no other frame. All functions that return a status are collective. */
#ifndef FC_SERIES_PREPARE_H
#define FC_SERIES_PREPARE_H

#include "examine/findings.h"
#include "geometry/geometry.h"

typedef struct fc_prepared {
    fc_flow
        *flow; /* on the solution's lattice, in cells per unit of input time; it holds the rest */
    fc_geometry *geometry;
    float *inflow; /* per point: positive where flow enters the fluid, negative where it leaves */
    fc_fastest fastest;
    bool removes_divergence;
    bool has_found_openings, walls_have_moved;
    bool flows_into_inflow; /* as at a slice across a vessel, where the age then jumps to 0 */
} fc_prepared;

typedef struct fc_preparation {
    const fc_lattice *source, *lattice; /* of the raw flow, and of the prepared one */
    const fc_settings *settings;
    fc_warnings *warnings;
    fc_geometry *known; /* is shared if it is this frame's too; may be NULL */
} fc_preparation;

/* These take over the flow, even if they fail. On success the caller owns *prepared. */

fc_status fc_prepare(const fc_preparation *how, fc_flow *raw, const fc_findings *found,
                     fc_prepared **prepared, fc_error *error);
/* For a flow on other nodes than those examined, as after refining, so that the openings must be
 * placed anew. Those in the mask are left out unless it may `search`. */
fc_status fc_prepare_anew(const fc_preparation *how, fc_flow *flow, bool search,
                          fc_prepared **prepared, fc_error *error);

void fc_prepared_destroy(fc_prepared *prepared);

/* A speed across the boundary, or 0 if it is so slow that it is a wall's rounding noise. */
static inline float fc_boundary_speed(const fc_prepared *prepared, double speed)
{
    const bool flows = fabs(speed) > FC_AT_REST * prepared->fastest.sound_speed;
    return flows ? (float)fc_clamp(speed, -1e30, 1e30) : 0;
}

#endif
