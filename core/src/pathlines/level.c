#include "pathlines/level.h"

#include "util/numeric.h"

/* A level so near zero is on the wall but for rounding. */
static const double rounding = 1e-6;

/* A line along an axis, on which the level is linear between the planes of nodes. */
typedef struct line {
    const fc_path_grid *grid;
    const float *level; /* at the first plane of the box, and the first corner round the line */
    ptrdiff_t by[2];    /* to the other corners */
    double within[2];
    int d;
} line;

static inline int index_in_box(const fc_path_grid *grid, int d, int i, int last)
{
    const int index = fc_path_wrap(grid, d, i) - grid->first[d];
    return index < 0 ? 0 : index < last ? index : last;
}

static inline line line_through(const fc_path_grid *grid, const float *level, const double x[3],
                                int d)
{
    line l = {grid, level, .d = d};
    for (int e = 0, i = 0; e < grid->dims; e++)
        if (e != d) {
            const double below = floor(x[e]);
            l.level +=
                (ptrdiff_t)index_in_box(grid, e, (int)below, grid->n[e] - 2) * grid->stride[e];
            l.by[i] = grid->stride[e];
            l.within[i++] = x[e] - below;
        }
    return l;
}

static inline double level_on(const line *l, int plane)
{
    const fc_path_grid *grid = l->grid;
    const float *first = l->level + (ptrdiff_t)index_in_box(grid, l->d, plane, grid->n[l->d] - 1) *
                                        grid->stride[l->d];
    const float *second = first + l->by[1];
    return fc_lerp(fc_lerp(first[0], first[l->by[0]], l->within[0]),
                   fc_lerp(second[0], second[l->by[0]], l->within[0]), l->within[1]);
}

double fc_level_at(const fc_path_grid *grid, const float *level, const double x[3])
{
    const line l = line_through(grid, level, x, 0);
    const int below = (int)floor(x[0]);
    return fc_lerp(level_on(&l, below), level_on(&l, below + 1), x[0] - below);
}

bool fc_is_in_wall(const fc_path_grid *grid, const float *level, const double x[3])
{
    return level && fc_level_at(grid, level, x) < -rounding;
}

/* How far the line is free from x, where the level is `here`, in the direction `by` of 1 or −1. It
 * looks no further than `most`. */
static inline double free_way(const line *l, double x, double here, int by, double most)
{
    const double least = fc_min(here, 0);
    double way = 0;
    for (int plane = (int)floor(x) + (by > 0); way < most; plane += by) {
        const double next = level_on(l, plane), to_next = (plane - x) * by;
        if (next < least)
            return fc_lerp(way, to_next, (here - least) / (here - next));
        way = to_next;
        here = next;
    }
    return way;
}

double fc_reflect_along(const fc_path_grid *grid, const float *level, const double x[3], int d,
                        double move)
{
    const line l = line_through(grid, level, x, d);
    const int below = (int)floor(x[d]), by = move > 0 ? 1 : -1;
    const double here = fc_lerp(level_on(&l, below), level_on(&l, below + 1), x[d] - below);
    const double length = fabs(move), ahead = free_way(&l, x[d], here, by, length);
    if (ahead >= length)
        return move;
    const double width = ahead + free_way(&l, x[d], here, -by, length);
    const double back = width > 0 ? fmod(length - ahead, 2 * width) : 0;
    return by * (ahead - fc_min(back, 2 * width - back));
}
