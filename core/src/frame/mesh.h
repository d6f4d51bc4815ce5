/* A checked grid with positive spacing, and how to walk on it. A "site" is a node of the whole box,
 * solid or not. On several ranks each has its own box: a slab of the grid across its last axis, and
 * a halo of its neighbours' planes. */
#ifndef FC_FRAME_MESH_H
#define FC_FRAME_MESH_H

#include <stdbool.h>

#include <fc/grid.h>
#include <fc/options.h>

#include "ranks/party.h"

typedef struct fc_slab {
    int axis;
    int halo;           /* planes on either side */
    int planes, factor; /* slabs start at planes of the unrefined grid, which has this many */
    int owners;         /* the first ranks, which have slabs */
    int own[2];         /* this rank's planes in its box, from the first up to the second */
} fc_slab;

typedef struct fc_mesh {
    int n[3];
    ptrdiff_t stride[3];
    size_t count;
    bool wraps[3]; /* the box spans a periodic axis */

    fc_party *party; /* borrowed */
    fc_slab slab;
    int whole[3];      /* the nodes of the whole grid */
    int offset[3];     /* of the box in that */
    size_t begin, end; /* this rank's own sites */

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
} fc_mesh;

/* `boundaries` may be NULL for all automatic. */
fc_status fc_mesh_init(fc_mesh *mesh, const fc_grid *grid, const fc_boundary *boundaries,
                       bool axisymmetric, fc_party *party, int halo, fc_error *error);
fc_status fc_mesh_refine(const fc_mesh *coarse, int factor, fc_mesh *fine, fc_error *error);
void fc_mesh_to_grid(const fc_mesh *mesh, fc_grid *grid);

void fc_mesh_position(const fc_mesh *mesh, size_t site, double position[3]);
/* The same from indices of the whole grid. */
void fc_mesh_place(const fc_mesh *mesh, const int at[3], double position[3]);
/* The fractional indices of a point's projection on the whole grid. */
void fc_mesh_locate(const fc_mesh *mesh, const double position[3], double index[3]);

static inline bool fc_mesh_periodic(const fc_mesh *mesh, int axis)
{
    return mesh->face[axis][0] == FC_BOUNDARY_PERIODIC;
}

static inline bool fc_mesh_owns(const fc_mesh *mesh, size_t site)
{
    return site >= mesh->begin && site < mesh->end;
}

static inline void fc_mesh_indices(const fc_mesh *mesh, size_t site, int at[3])
{
    const unsigned row = (unsigned)site / (unsigned)mesh->n[0];
    at[0] = (int)((unsigned)site % (unsigned)mesh->n[0]);
    at[1] = (int)(row % (unsigned)mesh->n[1]);
    at[2] = (int)(row / (unsigned)mesh->n[1]);
}

static inline void fc_mesh_whole_indices(const fc_mesh *mesh, size_t site, int at[3])
{
    fc_mesh_indices(mesh, site, at);
    for (int a = 0; a < 3; a++)
        at[a] += mesh->offset[a];
}

/* An index along an axis, wrapped if that is periodic, or -1 outside the box. */
static inline int fc_mesh_wrap(const fc_mesh *mesh, int axis, int i)
{
    const int n = mesh->n[axis];
    if (i >= 0 && i < n)
        return i;
    return mesh->wraps[axis] ? (i % n + n) % n : -1;
}

/* The site `by` nodes along an axis from the site at indices `at`, or -1 outside the box. */
static inline ptrdiff_t fc_mesh_shift(const fc_mesh *mesh, size_t site, const int at[3], int axis,
                                      int by)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): an axis is under 3. */
    const int i = fc_mesh_wrap(mesh, axis, at[axis] + by);
    return i < 0 ? -1 : (ptrdiff_t)site + (i - at[axis]) * mesh->stride[axis];
}

/* Writes the sites that share a face with `site`, and returns how many there are. */
int fc_mesh_neighbours(const fc_mesh *mesh, size_t site, size_t sites[6]);

enum { FC_MOST_REACH = 2, FC_MOST_AROUND = 124 };

typedef struct fc_nearby {
    size_t site;
    int offset[3];
} fc_nearby;

/* Writes the other sites within `reach` nodes on every axis, and returns how many there are. */
int fc_mesh_around(const fc_mesh *mesh, size_t site, int reach, fc_nearby around[FC_MOST_AROUND]);

#endif
