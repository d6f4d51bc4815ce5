/* The velocity in an archive, and what each of its axes is. */
#ifndef FC_IO_BINARY_FIELD_H
#define FC_IO_BINARY_FIELD_H

#include "io/binary/archive.h"

/* What an axis can be, in the order of PIV_ROLE_LETTERS. */
enum { PIV_X, PIV_Y, PIV_Z, PIV_T, PIV_C, PIV_ROLES };
#define PIV_ROLE_LETTERS "xyztc"

typedef struct piv_field {
    piv_archive *archive;
    /* All are the same if they lie along an axis. One that is missing is NULL. */
    piv_variable *components[3];
    piv_variable *lead;  /* the first that there is */
    int axis[PIV_ROLES]; /* of those, or FC_ABSENT. Any other axis has one entry. */
} piv_field;

/* Sets the components, and their axis if they share an array. */
fc_status piv_find_velocity(piv_field *field);

/* Sets the other axes. If only the flow tells them, it writes their letters to `found`. */
fc_status piv_find_axes(piv_field *field, char found[PIV_MOST_AXES + 1]);

static inline size_t piv_length_along(const piv_field *field, int role)
{
    return field->axis[role] == FC_ABSENT ? 1 : field->lead->shape[field->axis[role]];
}

/* PIV_ROLES if it has none. */
static inline int piv_role_of_axis(const piv_field *field, int axis)
{
    int role = 0;
    while (role < PIV_ROLES && field->axis[role] != axis)
        role++;
    return role;
}

/* Between neighbours, where x is fastest. */
static inline size_t piv_step_along(const piv_field *field, int role)
{
    return (role > PIV_X ? piv_length_along(field, PIV_X) : 1) *
           (role > PIV_Y ? piv_length_along(field, PIV_Y) : 1);
}

static inline double piv_nodes_of(const piv_field *field)
{
    return (double)piv_length_along(field, PIV_X) * (double)piv_length_along(field, PIV_Y) *
           (double)piv_length_along(field, PIV_Z);
}

/* Whether a variable has a value at each node, for all times or for each. */
bool piv_lies_on_grid(const piv_field *field, const piv_variable *variable);

/* Writes such a variable's values at a time, x fastest and `stride` apart. */
fc_status piv_read_on_grid(const piv_field *field, const piv_variable *variable, size_t frame,
                           int component, size_t stride, double *values);

/* The array that gives the positions or times along an axis, or NULL. */
piv_variable *piv_coordinate_of(const piv_field *field, int role);

/* Whether the coordinate arrays that there are suit the axes as they are now set. */
fc_status piv_coordinates_fit(const piv_field *field, bool *fit);

typedef struct piv_positions {
    double *along[3];
    fc_unit unit[3];
    bool in_degrees[3];
    bool stated; /* or else they only count the nodes */
} piv_positions;

/* `positions` starts zeroed. Its lines live in the archive's arena. */
fc_status piv_find_positions(const piv_field *field, piv_positions *positions);

/* Adds a part for each frame, with its time. */
fc_status piv_list_frames(const piv_field *field, piv_contents *contents);

/* Root mean squares, in the middle frame. Both are NaN if it has too few vectors. */
typedef struct piv_divergence {
    double sum;   /* of the divergence */
    double terms; /* of what it would be if its terms were unrelated */
} piv_divergence;

fc_status piv_measure_divergence(const piv_field *field, piv_divergence *divergence);

#endif
