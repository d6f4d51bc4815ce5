/* What a table's numbers mean: which rows the vendor has rejected, and the units of the rest. */
#ifndef FC_PIV_MEANING_H
#define FC_PIV_MEANING_H

#include "piv/table.h"

typedef enum piv_flag_rule {
    PIV_NOT_A_FLAG,
    PIV_VALID_IF_POSITIVE,
    PIV_VALID_IF_ZERO,
    PIV_VALID_FROM_THREE,
    PIV_VALID_BY_STATUS
} piv_flag_rule;

typedef struct piv_flags {
    size_t count;
    int column[PIV_MOST_COLUMNS];
    piv_flag_rule rule[PIV_MOST_COLUMNS];
} piv_flags;

void piv_find_flags(const piv_source *source, const piv_layout *layout, const piv_table *table,
                    piv_flags *flags);
bool piv_flags_accept(const piv_flags *flags, const piv_table *table, size_t row);

/* Brings all positions to the unit of the first, which it returns. */
piv_unit piv_unify_positions(const piv_columns *columns, piv_table *table);

/* The factors from the file's velocity components to `length` per second. Tells if they remain
 * displacements per frame. */
bool piv_velocity_factors(const piv_source *source, const piv_layout *layout, piv_unit length,
                          double factor[3]);

#endif
