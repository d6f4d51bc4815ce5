/* The domain as a value: its fluid, where its walls lie, its cells' sizes, and its openings. It is
 * built from what was found, and guesses nothing. Frames that have the same domain share one. */
#ifndef FC_GEOMETRY_GEOMETRY_H
#define FC_GEOMETRY_GEOMETRY_H

#include "examine/openings.h"

typedef struct fc_opening {
    fc_opening_source source;
    double patch;
    const char *name; /* such as "x min", or NULL inside the box */
} fc_opening;

typedef struct fc_geometry {
    fc_arena arena;
    int users;
    const fc_lattice *lattice; /* borrowed */
    uint8_t *fluid;            /* per point, 1 or 0 */
    size_t fluid_count;        /* in the whole grid */

    /* Those of the whole grid. The sides of the box come first, and then the patches by their first
     * nodes. An opening's number is its index plus 1. */
    fc_opening *openings;
    size_t opening_count;
    fc_opening_node *nodes; /* this rank's */
    size_t node_count;
} fc_geometry;

/* Gives `known`, which may be NULL, if it is the domain of these tags and openings, and else a new
 * one. On success the caller releases *geometry. Collective. */
fc_status fc_geometry_of(const fc_lattice *lattice, const uint8_t *tags,
                         const fc_openings *openings, fc_geometry *known, fc_geometry **geometry,
                         fc_error *error);
fc_geometry *fc_geometry_retain(fc_geometry *geometry);
void fc_geometry_release(fc_geometry *geometry);

/* Whether two have the same fluid, whatever their openings. Collective. */
bool fc_same_fluid(const fc_geometry *one, const fc_geometry *other);

/* Among the points from `first` up to `beyond`. */
size_t fc_count_fluid(const fc_geometry *geometry, size_t first, size_t beyond);

int fc_opening_number(const fc_geometry *geometry, const fc_opening_node *node);

/* Each fluid node stands for a cell. That ends halfway to the next node, where any wall lies too,
 * or at the node itself on an open side of the box. `at` are the node's indices, and face 2 d is
 * its low one along axis d. */

typedef enum fc_beyond { FC_FLUID_NODE, FC_SOLID_NODE, FC_CLOSED_SIDE, FC_OPEN_SIDE } fc_beyond;

/* What lies beyond a face. Sets *other to the point there, or to -1. */
fc_beyond fc_beyond_face(const fc_geometry *geometry, size_t point, const int at[3], int face,
                         ptrdiff_t *other);

/* In the grid's unit of length. About an axis of symmetry, they are those of the whole ring. */
double fc_cell_volume(const fc_geometry *geometry, const int at[3]);
double fc_face_area(const fc_geometry *geometry, const int at[3], int face);

#endif
