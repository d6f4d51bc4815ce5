/* What a table's numbers mean: which rows the vendor has rejected, and the units of the rest. */
#ifndef FC_IO_PIV_MEANING_H
#define FC_IO_PIV_MEANING_H

#include "io/piv/layout.h"
#include "io/piv/table.h"

typedef enum piv_flag_rule {
    PIV_NOT_A_FLAG,
    PIV_VALID_IF_POSITIVE,
    PIV_VALID_IF_ZERO,
    PIV_VALID_FROM_THREE,
    PIV_VALID_BY_STATUS,
    PIV_VALID_BY_BITS,
    PIV_VALID_FROM_HALF,
    PIV_VALID_UNLESS_NEGATIVE,
    PIV_VALID_IF_REPLACED /* where the flag is 1, which only the vectors round it can show */
} piv_flag_rule;

typedef struct piv_flags {
    size_t count;
    int column[PIV_MOST_COLUMNS];
    piv_flag_rule rule[PIV_MOST_COLUMNS];
    bool vouch; /* a vector that they accept was measured, even if it is zero */
} piv_flags;

enum { PIV_LARGEST_CODE = 5 };

/* Counts how often each of 0 to PIV_LARGEST_CODE occurs, and tells if there is nothing else. */
bool piv_count_codes(const piv_table *table, int column, size_t counts[PIV_LARGEST_CODE + 1]);

void piv_find_flags(const piv_source *source, const piv_layout *layout, const piv_table *table,
                    piv_flags *flags);
bool piv_flags_accept(const piv_flags *flags, const piv_table *table, size_t row);
/* Whether a row is valid only if it has been replaced. */
bool piv_flags_suspect(const piv_flags *flags, const piv_table *table, size_t row);

/* Brings all positions to the unit of the first, which it returns. */
fc_unit piv_unify_positions(const piv_columns *columns, piv_table *table);

typedef struct piv_scale {
    fc_unit length;   /* of the positions */
    double factor[3]; /* from the file's velocity components to that length per second */
    bool converted;   /* otherwise the factors are 1 for want of units */
    bool per_frame;   /* the results are displacements, as the pulse delay is not known */
} piv_scale;

piv_scale piv_find_scale(const piv_source *source, const piv_layout *layout, fc_unit length);

/* Whether the results of both are in the same units. */
bool piv_scales_agree(const piv_scale *a, const piv_scale *b);

/* Tells from the values what columns without names are, and which program wrote them. */
void piv_settle_unnamed_columns(const piv_source *source, const piv_table *table,
                                piv_layout *layout);

#endif
