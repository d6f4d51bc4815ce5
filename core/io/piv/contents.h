/* What a file holds: columns, and for each of its frames a table whose rows lie on a grid. */
#ifndef FC_IO_PIV_CONTENTS_H
#define FC_IO_PIV_CONTENTS_H

#include "io/piv/layout.h"

enum { PIV_MOST_NODES = 1 << 27 };

/* The bits of Dantec's Status. Where it is written in words, the table holds these. */
enum { PIV_STATUS_REJECTED = 1, PIV_STATUS_SUBSTITUTED = 16 };

/* Rows as numbers, in the order in which they were written. Starts zeroed, apart from its width. */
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

typedef struct piv_axis {
    int column; /* of the table, or FC_ABSENT */
    double first, last;
    double nodes;   /* a double, as stray coordinates can imply more than any integer holds */
    double spacing; /* 0 if there is one node */
    double slack;   /* how far a coordinate may lie from its line */
    double empty;   /* lines without any row */
} piv_axis;

/* With `noisy`, coordinates that lie far closer together than the rest count as one line. */
fc_status piv_fit_axis(const piv_source *source, const piv_table *table, char name, bool noisy,
                       piv_axis *axis);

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
void piv_locate(const piv_grid *grid, const piv_table *table, size_t row, size_t index[3]);

/* Whether the rows run through the grid line by line, from a corner and without a gap. */
bool piv_is_unbroken(const piv_grid *grid, const piv_table *table);

/* Whether `part` has the lines of `whole`, if extended. `offset` is where it starts, in nodes. */
bool piv_align(const piv_grid *whole, const piv_grid *part, double offset[3]);

/* Extends `whole` over `part`, if they align and the result is within the limits for `rows`. */
void piv_extend(piv_grid *whole, const piv_grid *part, size_t rows);

typedef struct piv_part {
    piv_table table;   /* has no rows if it was not asked for */
    fc_error *failure; /* if it cannot be read, though others can */
    piv_stated stated;
} piv_part;

/* In place of a part's number. Some formats give all parts whatever is asked for. */
#define PIV_NO_PART SIZE_MAX
#define PIV_ALL_IF_SMALL (SIZE_MAX - 1)

/* Starts zeroed, apart from the part that is wanted. */
typedef struct piv_contents {
    size_t wanted;
    piv_layout layout;
    fc_list parts; /* of piv_part */
} piv_contents;

/* On success there is at least one part. The caller clears them, also after a failure. */
fc_status piv_load(const piv_source *source, piv_contents *contents);
void piv_clear_contents(piv_contents *contents);

/* Adds an empty part. Others may move. */
fc_status piv_add_part(const piv_source *source, piv_contents *contents, double time);

static inline piv_part *piv_part_of(const piv_contents *contents, size_t number)
{
    return (piv_part *)contents->parts.items + number;
}

static inline piv_part *piv_last_part(const piv_contents *contents)
{
    return piv_part_of(contents, contents->parts.count - 1);
}

/* Reads to the end, or through one Tecplot `zone` unless that is NULL, and leaves `lines` there.
 * The columns that a zone leaves out are not set. `table` starts zeroed, and is freed by the caller
 * also after a failure. */
fc_status piv_read_rows(const piv_source *source, const piv_layout *layout, const piv_zone *zone,
                        piv_lines *lines, piv_table *table);

/* Reads the zones of a Tecplot file whose layout is known. A zone starts a new part if it has
 * another time, or starts where the first zone did. Others join, as the planes of a volume do. */
fc_status piv_read_zones(const piv_source *source, piv_contents *contents);

/* If the only table lists its grid again for each value of a time or frame column, makes each of
 * those a part. */
fc_status piv_split_by_time(const piv_source *source, piv_contents *contents);

/* Brings all positions to the unit of the first. */
void piv_unify_positions(const piv_columns *columns, piv_table *table);

#endif
