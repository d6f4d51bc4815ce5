/* What the columns are called, and which of them hold the positions and the velocity. */
#ifndef FC_IO_PIV_COLUMNS_H
#define FC_IO_PIV_COLUMNS_H

#include "io/piv/units.h"

enum { PIV_ABSENT = -1 };

typedef struct piv_column {
    char name[PIV_NAME_SIZE]; /* as written */
    char key[PIV_NAME_SIZE];  /* in lower case, without the unit, spaces and punctuation */
    piv_unit unit;
    double seconds; /* in its unit, if that is one of time; otherwise 0 */
} piv_column;

typedef struct piv_columns {
    size_t count;
    piv_column at[PIV_MOST_COLUMNS];
    int position[3], velocity[3]; /* indices into `at`, or PIV_ABSENT */
    int rival;                    /* a column with as good a claim as a chosen one, or PIV_ABSENT */
} piv_columns;

void piv_name_column(piv_column *column, piv_span name);
void piv_set_unit(piv_column *column, piv_span unit);

/* Fills in `position`, `velocity` and `rival`, and tells if there are two or more of both. */
bool piv_assign_roles(piv_columns *columns);
/* The same for the velocity alone. */
bool piv_assign_velocity(piv_columns *columns);
void piv_set_role_units(piv_columns *columns, const char *length, const char *velocity);

/* Whether a line can be split into this many words that are no numbers. */
bool piv_could_be_names(piv_span line, size_t count);

/* Splits a line of names in whichever way yields positions and velocities, if possible into
 * `wanted` columns, and tells if there was such a way. */
bool piv_parse_names(piv_span line, size_t wanted, piv_columns *columns);

/* Whether the name is one that a position or a velocity could have. */
bool piv_is_role_name(piv_span name);
bool piv_has_role(const piv_columns *columns, size_t column);
int piv_find_column(const piv_columns *columns, const char *key);

#endif
