/* Running a kernel along every grid line. The kernel sees one pair of segments at a time, in
 * buffers; the sweep moves the values between those and the fields, on several threads and ranks.
 * Lines of one axis share no unknown, so the result does not depend on the number of threads. */
#ifndef FC_SWEEP_SWEEP_H
#define FC_SWEEP_SWEEP_H

#include "sweep/batch.h"

enum { FC_OPERANDS = 10, FC_LINE_SCRATCH = 6, FC_HINTS = 5 };

/* How a kernel's result gets into its field. */
typedef enum fc_update {
    FC_ADDS,    /* to what is there */
    FC_SUMS,    /* over the axes: the first replaces what is there, and the others add */
    FC_REPLACES /* what is there */
} fc_update;

/* One buffer of a kernel. With neither field, the pass does without it. */
typedef struct fc_operand {
    fc_real *from; /* fills the buffer before the kernel runs */
    fc_real *to;   /* gets what the buffer holds afterwards */
    fc_update update;
    bool transposed; /* `from` is known to be up to date at the pencil's unknowns */
} fc_operand;

/* An array on nodes or faces that is kept in the order in which each axis is swept. */
typedef fc_real *fc_line_array[3];

/* What a kernel sees. */
typedef struct fc_line {
    const fc_pair *pair;
    int d; /* the axis, among those in use */
    fc_real *operand[FC_OPERANDS];
    fc_real *const *scratch; /* FC_LINE_SCRATCH more buffers */
    /* A buffer that stands in for an absent one. A load that is only masked off is very slow. */
    const fc_real *zeros;
    const fc_fft_work *fft;
} fc_line;

static inline fc_real *fc_on_line(const fc_line *line, fc_real *const *array)
{
    return array[line->d] + line->pair->offset;
}

typedef void fc_line_kernel(const void *context, const fc_line *line);

typedef struct fc_pass {
    const void *context;
    /* Work on single unknowns that comes before or after all the axes. It is done along with the
     * first axis, while they are in cache. A pass may have one of the two. */
    fc_range_kernel *before, *after;
    fc_line_kernel *along;
    fc_operand operands[FC_OPERANDS];

    /* Only for prefetching: the other fields that `before` or `after` reads, and the fc_line_arrays
     * that `along` does. Unused places are NULL. */
    const fc_real *other_fields[FC_HINTS];
    fc_real *const *line_arrays[FC_HINTS];
} fc_pass;

/* One thread's memory. */
typedef struct fc_workspace {
    fc_real *tile[FC_OPERANDS];
    fc_real *scratch[FC_LINE_SCRATCH]; /* each holds a pair, or a row of the box, with margins */
    const fc_real *zeros;
    fc_fft_work fft;
} fc_workspace;

typedef struct fc_sweeper {
    fc_arena arena;
    const fc_domain *domain; /* borrowed, as is the next */
    fc_transforms *transforms;
    fc_lines lines[3];
    ptrdiff_t pitch;
    int threads; /* in use, which may be lowered between steps */
    int most_threads;
    fc_workspace *workspaces;
} fc_sweeper;

/* Clear the sweeper even if this fails. */
fc_status fc_sweeper_init(fc_sweeper *sweeper, const fc_domain *domain, fc_transforms *transforms,
                          int threads, fc_error *error);
void fc_sweeper_clear(fc_sweeper *sweeper);

/* The array lives in `arena`. */
void fc_line_array_init(fc_line_array array, const fc_sweeper *sweeper, fc_arena *arena);

/* Along one axis, and along all. */
void fc_sweep_axis(const fc_sweeper *sweeper, int d, const fc_pass *pass);
void fc_sweep(const fc_sweeper *sweeper, const fc_pass *pass);

#endif
