/* Where the nodes of a field lie, and when its frames are. */
#ifndef FC_IO_BINARY_COORDINATES_H
#define FC_IO_BINARY_COORDINATES_H

#include "io/binary/field.h"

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

/* `positions` starts zeroed, and is freed by the caller also after a failure. */
fc_status piv_find_positions(const piv_field *field, piv_positions *positions);
void piv_free_positions(piv_positions *positions);

/* Adds a part for each frame, with its time. */
fc_status piv_list_frames(const piv_field *field, piv_contents *contents);

#endif
