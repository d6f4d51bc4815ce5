/* Cutting grid lines into segments of fluid nodes. */
#ifndef FC_DOMAIN_SEGMENTS_H
#define FC_DOMAIN_SEGMENTS_H

#include <stdint.h>

#include "grid/lattice.h"

typedef enum fc_end {
    FC_END_WALL,    /* nothing crosses the face beyond the last node */
    FC_END_OPEN,    /* the last node lies on an open boundary */
    FC_END_SHORT,   /* the same, on a segment with too few nodes for two polynomial fits */
    FC_END_PERIODIC /* a periodic line with no wall on it */
} fc_end;

/* Five nodes for the fit at each end. */
enum { FC_SHORTEST_FIT = 10 };

/* Where the axis of symmetry is, at a segment's end that meets it. */
typedef enum fc_mirror { FC_MIRROR_NONE, FC_MIRROR_ON_FACE, FC_MIRROR_ON_NODE } fc_mirror;

/* Consecutive fluid nodes on a grid line. */
typedef struct fc_segment {
    int32_t first;     /* unknown */
    int32_t n;         /* 0 for no segment at all */
    int32_t start;     /* the first node's index along the whole grid's axis */
    int32_t line;      /* the point at which its grid line starts */
    uint8_t end[2];    /* fc_end */
    uint8_t mirror[2]; /* fc_mirror */
    /* From the first unknown to each, or NULL for 0, 1, 2 and so on. Neighbours mostly
     * share them. */
    const int32_t *offsets;
} fc_segment;

typedef struct fc_segments {
    size_t count;
    fc_segment *list; /* in the order of their first points */
} fc_segments;

/* Finds the segments along an axis among the lattice's own points. `unknown_at` is per point, and
 * -1 in a solid. With `open_walls`, segments end at the mask as they do at the box. They live in
 * `arena`. */
fc_status fc_find_segments(const fc_lattice *lattice, const int32_t *unknown_at, int axis,
                           bool open_walls, fc_arena *arena, fc_segments *segments,
                           fc_error *error);

static inline bool fc_segment_ends_at_box(const fc_lattice *lattice, int axis,
                                          const fc_segment *segment, int side)
{
    return !fc_lattice_periodic(lattice, axis) &&
           (side ? segment->start + segment->n == lattice->whole[axis] : segment->start == 0);
}

static inline bool fc_segment_is_walled(const fc_segment *segment)
{
    return segment->end[0] == FC_END_WALL || segment->end[1] == FC_END_WALL;
}

static inline bool fc_end_is_open(fc_end kind)
{
    return kind == FC_END_OPEN || kind == FC_END_SHORT;
}

static inline int32_t fc_segment_unknown(const fc_segment *segment, int i)
{
    return segment->first + (segment->offsets ? segment->offsets[i] : i);
}

#endif
