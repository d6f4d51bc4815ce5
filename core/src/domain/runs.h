/* Cutting grid lines into runs of fluid nodes. */
#ifndef FC_DOMAIN_RUNS_H
#define FC_DOMAIN_RUNS_H

#include <stdint.h>

#include "frame/mesh.h"

typedef enum fc_end {
    FC_END_WALL,  /* nothing crosses the face beyond the last node */
    FC_END_OPEN,  /* the last node lies on an open boundary */
    FC_END_SHORT, /* the same, on a run with too few nodes for two polynomial fits */
    FC_END_LOOP   /* a periodic line with no wall on it */
} fc_end;

enum { FC_SHORTEST_FIT = 10 };

/* Where the axis of symmetry is, at a run's end that meets it. */
typedef enum fc_mirror { FC_MIRROR_NONE, FC_MIRROR_ON_FACE, FC_MIRROR_ON_NODE } fc_mirror;

/* Consecutive fluid nodes on a grid line. */
typedef struct fc_run {
    int32_t first;     /* node */
    int32_t n;         /* 0 for no run at all */
    int32_t start;     /* the first node's index along the whole grid's axis */
    int32_t line;      /* the site at which its grid line starts */
    uint8_t end[2];    /* fc_end */
    uint8_t mirror[2]; /* fc_mirror */
    /* From the first node to each. Neighbouring runs mostly share them. NULL stands for 0, 1, ...
     */
    const int32_t *offsets;
} fc_run;

typedef struct fc_runs {
    size_t count;
    fc_run *list; /* in the order of their first sites */
} fc_runs;

/* Finds the runs along an axis among the mesh's own sites. `node_at` is per site, and -1 in a
 * solid. With `open_walls`, runs end at the mask as they do at the box. They live in `arena`. */
fc_status fc_find_runs(const fc_mesh *mesh, const int32_t *node_at, int axis, bool open_walls,
                       fc_arena *arena, fc_runs *runs, fc_error *error);

static inline bool fc_run_ends_at_box(const fc_mesh *mesh, int axis, const fc_run *run, int side)
{
    return !fc_mesh_periodic(mesh, axis) &&
           (side ? run->start + run->n == mesh->whole[axis] : run->start == 0);
}

static inline bool fc_end_is_open(const fc_run *run, int side)
{
    return run->end[side] == FC_END_OPEN || run->end[side] == FC_END_SHORT;
}

static inline int32_t fc_run_node(const fc_run *run, int i)
{
    return run->first + (run->offsets ? run->offsets[i] : i);
}

#endif
