/* One frame of a file, parsed and checked, on its own grid. */
#ifndef FC_IO_PIV_FILE_H
#define FC_IO_PIV_FILE_H

#include "io/piv/contents.h"
#include "io/piv/grid.h"
#include "io/piv/meaning.h"

typedef struct piv_file {
    piv_layout layout; /* its `data` is not to be used: the text is gone */
    piv_table table;
    piv_grid grid;
    piv_flags flags;
    piv_scale scale;
} piv_file;

/* Reads a part of the file. It is taken from `held` if that has it, and is not NULL. A file that is
 * to be `alone` may have no other parts. The caller frees `*result`, also after a failure. */
fc_status piv_read_file(const piv_source *source, const piv_contents *held, size_t part, bool alone,
                        piv_file **result);
void piv_free_file(piv_file *file);

/* The time that a file states, from its header alone. NaN if it has none. */
fc_status piv_peek_time(const piv_source *source, double *time);

/* Spreads a file over the grid of its series, in which it starts at `offset`. */
fc_status piv_make_frame(const piv_source *source, const piv_file *file, const piv_grid *grid,
                         const double offset[3], fc_piv_frame **result);

/* Whether the velocity is known to be in the length unit per second. */
bool piv_is_per_second(const fc_piv_series *series);

enum { PIV_INVALID, PIV_VALID, PIV_SUSPECT };

/* Makes each suspect node valid or invalid, and zeroes the velocity of the invalid ones. */
void piv_settle_suspects(const size_t nodes[3], unsigned char *valid, double *velocity);

#endif
