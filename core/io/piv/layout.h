/* Where a file's vectors start, how they are separated, and what their columns are. */
#ifndef FC_IO_PIV_LAYOUT_H
#define FC_IO_PIV_LAYOUT_H

#include "io/piv/header.h"

typedef struct piv_layout {
    piv_header header;
    piv_columns columns;
    bool named;         /* by the file or the user; otherwise x y u v is assumed */
    bool odd_names;     /* a line above the vectors may name the columns, in unknown words */
    size_t odd_numbers; /* a line above unnamed vectors with too few numbers for one, or 0 */
    char separator;     /* as for piv_split */
    bool row_names;     /* the first column has no heading, and only names the rows */
    piv_lines data;     /* points into the text */
    size_t first_line;  /* of the data */
    int time_column;    /* or FC_ABSENT */
} piv_layout;

/* `layout` starts zeroed. After a failure it holds what was found up to then. */
fc_status piv_find_layout(const piv_source *source, fc_text text, piv_layout *layout);

/* Names the columns from the start of `names`, and numbers the rest up to `width`. */
void piv_assume_columns(piv_columns *columns, const char *names, size_t width);

#endif
