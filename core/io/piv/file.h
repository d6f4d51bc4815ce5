/* One frame of a file, checked and on its own grid, and the files of a series. */
#ifndef FC_IO_PIV_FILE_H
#define FC_IO_PIV_FILE_H

#include "io/piv/contents.h"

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

typedef struct piv_scale {
    fc_unit length;   /* of the positions */
    double factor[3]; /* from the file's velocity components to that length per second */
    bool converted;   /* otherwise the factors are 1 for want of units */
    bool per_frame;   /* the results are displacements, as the pulse delay is not known */
} piv_scale;

typedef struct piv_file {
    piv_contents own; /* it has only the layout if the part is borrowed */
    const piv_part *part;
    piv_grid grid;
    struct {
        int column;
        piv_flag_rule rule;
    } flags[PIV_MOST_COLUMNS];
    size_t flag_count;
    bool flags_vouch; /* a vector that they accept was measured, even if it is zero */
    piv_scale scale;
} piv_file;

void piv_clear_file(piv_file *file);
#define PIV_SCRATCH_FILE(name) FC_CLEARED_BY(piv_clear_file) piv_file name = {.part = NULL}

/* Reads a part into a zeroed `file`. It is borrowed from `held` if that has it, and is not NULL. A
 * file that is to be `alone` may have no other parts. */
fc_status piv_read_file(const piv_source *source, const piv_contents *held, size_t number,
                        bool alone, piv_file *file);

/* The time that a file states, from its header alone. NaN if it has none. */
fc_status piv_peek_time(const piv_source *source, double *time);

/* What the numbers mean */

enum { PIV_LARGEST_CODE = 5 };

/* How often a column holds each of 0 to PIV_LARGEST_CODE. All is zero if it holds anything else. */
typedef struct piv_codes {
    size_t count[PIV_LARGEST_CODE + 1];
    bool only_codes, only_bits; /* the second if those are 0 and 1 */
} piv_codes;

piv_codes piv_count_codes(const piv_table *table, int column);

/* Tells from the values what columns without names are, and which program wrote them. */
void piv_settle_unnamed_columns(const piv_source *source, const piv_table *table,
                                piv_layout *layout);
void piv_find_flags(const piv_source *source, piv_file *file);
piv_scale piv_find_scale(const piv_source *source, const piv_layout *layout);

/* A suspect vector is valid only if it has been replaced. */
enum { PIV_INVALID, PIV_VALID, PIV_SUSPECT };

/* Which of those a row's flags make it. */
unsigned char piv_judge_flags(const piv_file *file, size_t row);

/* Makes each suspect node valid or invalid, and zeroes the velocity of the invalid ones. */
void piv_settle_suspects(const size_t nodes[3], unsigned char *valid, double *velocity);

/* Spreads a file over the grid of its series, in which it starts at `offset`. */
fc_status piv_make_frame(const piv_source *source, const piv_file *file, const piv_grid *grid,
                         const double offset[3], fc_piv_frame **result);

/* The series */

/* Whether the velocity is known to be in the length unit per second. */
bool piv_is_per_second(const fc_piv_series *series);

typedef struct piv_entry {
    const char *path;
    double time;
    size_t part;              /* of the file */
    const piv_contents *held; /* or NULL */
} piv_entry;

/* Adds an entry for each file to an empty list, in the order of the numbers in their names. Their
 * paths live in `arena`. */
fc_status piv_list_files(const piv_source *source, const char *const *paths, size_t count,
                         fc_arena *arena, fc_list *listing);

/* The first entry whose number is not one usual step after the one before, or 0. */
size_t piv_find_skip(const piv_entry *entries, size_t count);

#endif
