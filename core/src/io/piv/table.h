/* A file's rows as numbers, in the order in which they were written. */
#ifndef FC_IO_PIV_TABLE_H
#define FC_IO_PIV_TABLE_H

#include "io/piv/layout.h"

#include <stdint.h>

/* The bits of Dantec's Status. Where it is written in words, the table holds these. */
enum { PIV_STATUS_REJECTED = 1, PIV_STATUS_SUBSTITUTED = 16 };

typedef struct piv_table {
    size_t rows, width;
    double *values; /* row after row */
    uint32_t *lines;
    bool is_text[PIV_MOST_COLUMNS]; /* such a column is passed over, and holds NaN */
    bool status_in_words;
} piv_table;

/* `table` starts zeroed, and is freed by the caller also after a failure. */
fc_status piv_read_table(const piv_source *source, piv_layout *layout, piv_table *table);
void piv_free_table(piv_table *table);

static inline double piv_cell(const piv_table *table, size_t row, int column)
{
    return table->values[row * table->width + (size_t)column];
}

#endif
