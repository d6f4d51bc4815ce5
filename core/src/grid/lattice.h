/* A checked grid with positive spacing, and how to walk on it. A "point" is the number of a grid
 * point, solid or not, in this rank's box. On several ranks each has its own box: a slab of the
 * grid across its last axis, and a halo of its neighbours' planes. */
#ifndef FC_GRID_LATTICE_H
#define FC_GRID_LATTICE_H

#include <stdbool.h>

#include <fc/grid.h>
#include <fc/options.h>

#include "comm/comm.h"

/* In cells: how far a node may be from its place on a uniform grid. It allows for coordinates that
 * were rounded to single precision, or printed with few digits. */
#define FC_GRID_TOLERANCE 0.01

/* World component `c` of the step from one node to the next along an axis. */
double fc_grid_step(const fc_grid *grid, int axis, int c);

/* Whether its axes are not at right angles. */
bool fc_grid_is_skewed(const fc_grid *grid);

typedef struct fc_slab {
    int axis;
    int halo;           /* planes on either side */
    int planes, factor; /* slabs start at planes of the unrefined grid, which has this many */
    const int *starts;  /* borrowed; the first of each slab, then `planes`; NULL for equal slabs */
    int owners;         /* the first ranks, which have slabs */
    int own[2];         /* this rank's planes in its box, from the first up to the second */
} fc_slab;

typedef struct fc_lattice {
    int n[3];
    ptrdiff_t stride[3];
    size_t count;
    bool wraps[3]; /* the box spans a periodic axis */

    fc_comm *comm; /* borrowed */
    fc_slab slab;
    int whole[3];      /* the nodes of the whole grid */
    int offset[3];     /* of the box in that */
    size_t begin, end; /* this rank's own points */

    int dims;
    int axis[3];      /* the first `dims` are the axes with more than one node */
    double origin[3]; /* of the whole grid, as are the faces and the radius */
    double h[3];
    double direction[3][3];
    bool reversed[3];       /* the grid's spacing was negative */
    fc_boundary face[3][2]; /* by axis, then low or high index */
    int radial;             /* the axis that is a radius, or -1 */
    double radius;          /* of that axis's first node, in cells; negative if it points inward */
    int axis_side;          /* the side whose nodes lie on the axis of symmetry, or -1 */
} fc_lattice;

/* `boundaries` has an fc_boundary for each face, or is NULL for all automatic. */
fc_status fc_lattice_init(fc_lattice *lattice, const fc_grid *grid, const int *boundaries,
                          bool axisymmetric, fc_comm *comm, int halo, fc_error *error);
fc_status fc_lattice_refine(const fc_lattice *coarse, int factor, fc_lattice *fine,
                            fc_error *error);
void fc_lattice_to_grid(const fc_lattice *lattice, fc_grid *grid);

void fc_lattice_position(const fc_lattice *lattice, size_t point, double position[3]);
/* The same from indices of the whole grid. */
void fc_lattice_place(const fc_lattice *lattice, const int at[3], double position[3]);
/* The fractional indices of a point's projection on the whole grid. */
void fc_lattice_locate(const fc_lattice *lattice, const double position[3], double index[3]);

static inline bool fc_lattice_periodic(const fc_lattice *lattice, int axis)
{
    return lattice->face[axis][0] == FC_BOUNDARY_PERIODIC;
}

/* Whether a side of the box lies on the axis of symmetry. */
static inline bool fc_lattice_on_axis(const fc_lattice *lattice, int axis, int side)
{
    return axis == lattice->radial && side == lattice->axis_side;
}

/* Of the side at the low (0) or high index, such as "x min". */
const char *fc_lattice_side_name(const fc_lattice *lattice, int axis, int side);

static inline bool fc_lattice_owns(const fc_lattice *lattice, size_t point)
{
    return point >= lattice->begin && point < lattice->end;
}

static inline void fc_lattice_indices(const fc_lattice *lattice, size_t point, int at[3])
{
    const unsigned row = (unsigned)point / (unsigned)lattice->n[0];
    at[0] = (int)((unsigned)point % (unsigned)lattice->n[0]);
    at[1] = (int)(row % (unsigned)lattice->n[1]);
    at[2] = (int)(row / (unsigned)lattice->n[1]);
}

static inline void fc_lattice_whole_indices(const fc_lattice *lattice, size_t point, int at[3])
{
    fc_lattice_indices(lattice, point, at);
    for (int a = 0; a < 3; a++)
        at[a] += lattice->offset[a];
}

/* An index along an axis, wrapped if that is periodic, or -1 outside the box. */
static inline int fc_lattice_wrap(const fc_lattice *lattice, int axis, int i)
{
    const int n = lattice->n[axis];
    if (i >= 0 && i < n)
        return i;
    return lattice->wraps[axis] ? (i % n + n) % n : -1;
}

/* The point `by` nodes along an axis from the point at indices `at`, or -1 outside the box. */
static inline ptrdiff_t fc_lattice_shift(const fc_lattice *lattice, size_t point, const int at[3],
                                         int axis, int by)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): an axis is under 3. */
    const int i = fc_lattice_wrap(lattice, axis, at[axis] + by);
    return i < 0 ? -1 : (ptrdiff_t)point + (i - at[axis]) * lattice->stride[axis];
}

/* Writes the points that share a face with `point`, and returns how many there are. */
int fc_lattice_neighbours(const fc_lattice *lattice, size_t point, size_t points[6]);

/* No stencil on the input reaches further than the halo. */
enum { FC_HALO = 2, FC_MOST_AROUND = 5 * 5 * 5 - 1 };

typedef struct fc_nearby {
    size_t point;
    int offset[3];
} fc_nearby;

/* Writes the other points within `radius` nodes on every axis, and returns how many there are. */
int fc_lattice_around(const fc_lattice *lattice, size_t point, int radius,
                      fc_nearby around[FC_MOST_AROUND]);

#endif
