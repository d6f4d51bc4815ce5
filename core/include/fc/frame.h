/* The input at one time. Start from fc_empty_frame(); only the velocity is required. */
#ifndef FC_FRAME_H
#define FC_FRAME_H

#include <string.h>

#include <fc/ranks.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Fields are only ever appended; `size` tells the library which ones the caller knows. */
typedef struct fc_frame {
    size_t size;
    /* Along x, y and z; an absent one is zero. On an xz or yz plane, the first two alone are
     * taken as the two components in the plane. A vector that is not finite is missing. */
    fc_array velocity[3];
    fc_array valid;         /* zero where the vector is missing */
    fc_array fluid_mask;    /* a wall where it is under the fluid threshold */
    fc_array hidden_points; /* a wall where non-zero */
    fc_array hidden_cells;
    fc_array inlet_mask;  /* non-zero where dye is injected, for FC_SOURCE_INLET_MASK */
    fc_array inflow_mask; /* non-zero at more inflow nodes; replaces the search for openings */
    fc_array region_mask; /* residence time grows only where it is non-zero */
    fc_array diffusivity;
    fc_array initial_dye;  /* read from the first frame */
    const fc_piece *piece; /* what the arrays cover on one of several ranks; NULL is everything */
} fc_frame;

/* What fc_empty_frame does, for languages that cannot call an inline function. */
FC_API void fc_frame_init(fc_frame *frame, size_t size);

static inline fc_frame fc_empty_frame(void)
{
    fc_frame frame;
    memset(&frame, 0, sizeof frame);
    frame.size = sizeof frame;
    return frame;
}

#ifdef __cplusplus
}
#endif

#endif
