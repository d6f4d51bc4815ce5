/* Probe particles, whose ages a residence time is compared with. They are random walks if there is
 * diffusion. In a steady flow they go backward from a sample of the nodes, so each is an estimate
 * for its node. In a series that would take the earlier frames again. There they go forward with
 * the run, and those that leave come in again in proportion to the inflow.
 *
 * Every rank has all of them, and moves those that are in its slab. All functions are collective.
 */
#ifndef FC_PATHLINES_PROBES_H
#define FC_PATHLINES_PROBES_H

#include "pathlines/path.h"

/* A node where fluid comes in. */
typedef struct fc_probe_entry {
    int32_t at[3];
    double flow; /* through it and those before it */
} fc_probe_entry;

typedef struct fc_probe_frame {
    fc_path_frame *frame; /* or NULL; its arena holds the entries */
    fc_probe_entry *entries;
    size_t entry_count;
    double diffusivity; /* the largest, per input time */
} fc_probe_frame;

/* All but the probes' present state, which their user keeps: `count` paths. Starts as {0}. */
typedef struct fc_probes {
    fc_arena arena;
    const fc_problem *problem; /* borrowed */
    fc_path_grid grid;
    bool has_region;
    fc_probe_frame frames[2];
    size_t count;
    double volume;  /* of the fluid at the first time, in cells */
    fc_path *seeds; /* the state at the first time */
} fc_probes;

/* The first flow to be loaded must be frame 0, which sets the seeds. The frame `kept` stays too. */
fc_status fc_probes_load(fc_probes *probes, const fc_problem *problem, const fc_prepared *prepared,
                         int kept, fc_error *error);
/* Keeps the seeds. */
void fc_probes_forget_frames(fc_probes *probes);
void fc_probes_clear(fc_probes *probes);

/* NULL unless the frame at the start of this interval is loaded. */
const fc_probe_frame *fc_probes_frame(const fc_probes *probes, long long interval);

typedef enum fc_probe_goal {
    FC_TOWARDS_TIME, /* by whole steps, so that stopping there changes nothing later */
    FC_TO_TIME,
    FC_TO_NEXT_FRAME /* which the time is, and onto its mask */
} fc_probe_goal;

/* Within one interval, whose frames are loaded. */
fc_status fc_probes_advance(const fc_probes *probes, fc_path *paths, long long interval,
                            double time, fc_probe_goal goal, fc_error *error);

#endif
