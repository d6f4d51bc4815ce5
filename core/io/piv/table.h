/* A file's rows as numbers, in the order in which they were written. */
#ifndef FC_IO_PIV_TABLE_H
#define FC_IO_PIV_TABLE_H

#include "io/piv/source.h"

#include <stdint.h>

enum { PIV_MOST_NODES = 1 << 27 };

/* The bits of Dantec's Status. Where it is written in words, the table holds these. */
enum { PIV_STATUS_REJECTED = 1, PIV_STATUS_SUBSTITUTED = 16 };

/* Starts zeroed, apart from its width. */
typedef struct piv_table {
    size_t rows, width, capacity;
    double *values;                 /* row after row */
    uint32_t *lines;                /* NULL unless the file is text */
    bool is_text[PIV_MOST_COLUMNS]; /* such a column is passed over, and holds NaN */
    bool status_in_words;
} piv_table;

/* Makes room for this many rows, and for their lines if it is `of_text`. */
fc_status piv_reserve_rows(const piv_source *source, piv_table *table, size_t rows, bool of_text);

/* Adds `count` rows of another table, from the `first` on. */
fc_status piv_append_rows(const piv_source *source, piv_table *table, const piv_table *from,
                          size_t first, size_t count);
void piv_free_table(piv_table *table);

static inline double piv_cell(const piv_table *table, size_t row, int column)
{
    return table->values[row * table->width + (size_t)column];
}

static inline size_t piv_line_of(const piv_table *table, size_t row)
{
    return table->lines ? table->lines[row] : 0;
}

#endif
