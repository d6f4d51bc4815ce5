/* What the columns are called, and which of them hold the positions and the velocity. */
#ifndef FC_IO_PIV_COLUMNS_H
#define FC_IO_PIV_COLUMNS_H

#include "describe/labels.h"
#include "io/piv/scan.h"

typedef struct piv_columns {
    size_t count;
    fc_label at[PIV_MOST_COLUMNS];
    int position[3], velocity[3]; /* indices into `at`, or FC_ABSENT */
    int rival;                    /* a column with as good a claim as a chosen one, or FC_ABSENT */
} piv_columns;

/* Fills in `position`, `velocity` and `rival`, and tells if there are two or more of both. */
bool piv_assign_roles(piv_columns *columns);
void piv_set_role_units(piv_columns *columns, const char *length, const char *velocity);

/* Whether a line can be split into this many words that are no numbers. */
bool piv_could_be_names(fc_text line, size_t count);

/* Splits a line of names in whichever way yields positions and velocities, if possible into
 * `wanted` columns, and tells if there was such a way. */
bool piv_parse_names(fc_text line, size_t wanted, piv_columns *columns);

bool piv_has_role(const piv_columns *columns, size_t column);
int piv_find_column(const piv_columns *columns, const char *key);

#endif
