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

#endif
