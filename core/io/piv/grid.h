/* The uniform grid that rows lie on, and the one that the files of a series share. */
#ifndef FC_IO_PIV_GRID_H
#define FC_IO_PIV_GRID_H

#include "io/piv/columns.h"
#include "io/piv/table.h"

typedef struct piv_axis {
    double first, last;
    double nodes;   /* a double, as stray coordinates can imply more than any integer holds */
    double spacing; /* 0 if there is one node */
    double slack;   /* how far a coordinate may lie from its line */
    double empty;   /* lines without any row */
} piv_axis;

/* With `noisy`, coordinates that lie far closer together than the rest count as one line. */
fc_status piv_fit_axis(const piv_source *source, const piv_table *table, int column, char name,
                       bool noisy, piv_axis *axis);

typedef struct piv_grid {
    piv_axis axis[3];
} piv_grid;

static inline double piv_node_count(const piv_grid *grid)
{
    return grid->axis[0].nodes * grid->axis[1].nodes * grid->axis[2].nodes;
}

/* Succeeds only if every row has a node of its own, and the grid is within the limits. */
fc_status piv_fit_grid(const piv_source *source, const piv_table *table, const int position[3],
                       piv_grid *grid);
bool piv_is_on_grid(const piv_source *source, const piv_table *table, const int position[3]);

/* The indices of a row's node, in the grid that was fitted to its table. */
void piv_locate(const piv_grid *grid, const piv_table *table, const int position[3], size_t row,
                size_t index[3]);

/* Whether the rows run through the grid line by line, from a corner and without a gap. */
bool piv_is_unbroken(const piv_grid *grid, const piv_table *table, const int position[3]);

/* Whether `part` has the lines of `whole`, if extended. `offset` is where it starts, in nodes. */
bool piv_align(const piv_grid *whole, const piv_grid *part, double offset[3]);

/* Extends `whole` over `part`, if they align and the result is within the limits for `rows`. */
void piv_extend(piv_grid *whole, const piv_grid *part, size_t rows);

#endif
