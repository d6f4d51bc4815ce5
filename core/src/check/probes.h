/* Probe particles, whose ages a residence time is compared with. They are random walks if there is
 * diffusion. In a steady flow they go backward from a sample of the nodes, so each is an estimate
 * for its node. In a series that would take the earlier frames again. There they go forward with
 * the run, and those that leave come in again in proportion to the inflow.
 *
 * All functions that return a status are collective. */
#ifndef FC_CHECK_PROBES_H
#define FC_CHECK_PROBES_H

#include "check/frames.h"

/* A node where fluid comes in. */
typedef struct fc_probe_entry {
    int32_t at[3];
    double flow; /* through it and those before it */
} fc_probe_entry;

/* All but the probes' present state, which their user keeps: `count` paths. Starts as {0}. */
typedef struct fc_probes {
    fc_arena arena;
    const fc_check_frames *frames; /* borrowed */
    size_t count;
    double volume;  /* of the fluid at the first time, in cells */
    fc_path *seeds; /* the state at the first time */
} fc_probes;

/* Call for each frame that is added to the frames. The first sets the seeds. */
fc_status fc_probes_load(fc_probes *probes, const fc_check_frames *frames,
                         const fc_prepared *prepared, fc_check_frame *added, fc_error *error);
void fc_probes_clear(fc_probes *probes);

typedef enum fc_probe_goal {
    FC_TOWARDS_TIME, /* by whole steps, so that stopping there changes nothing later */
    FC_TO_TIME,
    FC_TO_NEXT_FRAME /* which the time is, and onto its mask */
} fc_probe_goal;

/* Within one interval, whose frames are loaded. */
fc_status fc_probes_advance(const fc_probes *probes, fc_path *paths, long long interval,
                            double time, fc_probe_goal goal, fc_error *error);

#endif
