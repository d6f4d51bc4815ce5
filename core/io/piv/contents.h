/* What a file holds: columns, and a table for each of its frames. */
#ifndef FC_IO_PIV_CONTENTS_H
#define FC_IO_PIV_CONTENTS_H

#include "io/piv/layout.h"
#include "io/piv/table.h"
#include "util/list.h"

typedef struct piv_part {
    piv_table table;   /* has no rows if it was not asked for */
    fc_error *failure; /* if it cannot be read, though others can */
    double time, rows; /* as in piv_header, as is the next */
    bool rows_are_grid;
} piv_part;

typedef struct piv_contents {
    piv_layout layout; /* its `data` is not to be used: the text is gone */
    fc_list parts;     /* of piv_part */
} piv_contents;

/* In place of a part's number. Some formats give all parts whatever is asked for. */
#define PIV_NO_PART SIZE_MAX
#define PIV_ALL_IF_SMALL (SIZE_MAX - 1)

/* On success there is at least one part. The caller frees `*contents`, also after a failure. */
fc_status piv_load(const piv_source *source, size_t wanted, piv_contents **contents);
void piv_free_contents(piv_contents *contents);

/* Adds an empty part. Others may move. */
fc_status piv_add_part(const piv_source *source, piv_contents *contents, double time,
                       piv_part **part);

static inline piv_part *piv_part_of(const piv_contents *contents, size_t number)
{
    return (piv_part *)contents->parts.items + number;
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

#endif
