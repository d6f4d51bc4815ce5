/* Running a kernel along every grid line. The kernel sees one bundle of segments at a time, in
 * buffers; the sweep moves the values between those and the fields, on several threads and ranks.
 * Lines of one axis share no unknown, so the result does not depend on the number of threads. */
#ifndef FC_SWEEP_SWEEP_H
#define FC_SWEEP_SWEEP_H

#include "sweep/lines.h"

enum { FC_OPERANDS = 10, FC_LINE_SCRATCH = 6 };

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

/* One thread's memory. */
typedef struct fc_workspace {
    fc_real *operand[FC_OPERANDS];
    fc_real *scratch[FC_LINE_SCRATCH];
    const fc_real *zeros;
    fc_real *ranges[4];               /* for fc_sweep_neighbourhoods */
    fc_real *rows;                    /* for fc_multiply */
    double *pair, *spectrum, *result; /* of a transform */
} fc_workspace;

/* What a kernel sees. */
typedef struct fc_line {
    const fc_bundle *bundle;
    int d; /* the axis, among those in use */
    fc_real *operand[FC_OPERANDS];
    fc_real *const *scratch; /* FC_LINE_SCRATCH more buffers */
    /* A buffer that stands in for an absent one. A load that is only masked off is very slow. */
    const fc_real *zeros;
    const fc_workspace *workspace;
} fc_line;

static inline fc_real *fc_on_line(const fc_line *line, fc_real *const *array)
{
    return array[line->d] + line->bundle->offset;
}

/* One of the FC operators along the bundle. Only the filter's `out` may be `values`. */
void fc_apply(const fc_line *line, fc_operator which, const fc_real *values, fc_real *out);

typedef void fc_line_kernel(const void *context, const fc_line *line);
/* Works on the unknowns from `begin` up to `end`, each by itself. */
typedef void fc_range_kernel(const void *context, size_t begin, size_t end);

typedef struct fc_pass {
    const void *context;
    /* Work on single unknowns that comes before or after all the axes. It is done along with the
     * first axis, while they are in cache. A pass may have one of the two. */
    fc_range_kernel *before, *after;
    fc_line_kernel *along;
    fc_operand operands[FC_OPERANDS];
    /* Whether `before` or an axis writes to a field that the last axis then reads. */
    bool changes_input;
} fc_pass;

typedef struct fc_sweeper {
    fc_arena arena;
    const fc_domain *domain; /* borrowed, as is the next */
    fc_operators *operators;
    fc_lines lines[3];
    int threads; /* in use, which may be lowered between steps */
    int most_threads;
    fc_workspace *workspaces;
} fc_sweeper;

/* Clear the sweeper even if this fails. */
fc_status fc_sweeper_init(fc_sweeper *sweeper, const fc_domain *domain, fc_operators *operators,
                          int threads, fc_error *error);
void fc_sweeper_clear(fc_sweeper *sweeper);

/* The array lives in `arena`. */
void fc_line_array_init(fc_line_array array, const fc_sweeper *sweeper, fc_arena *arena);

/* Along one axis, without `before` or `after`. */
void fc_sweep_axis(const fc_sweeper *sweeper, int d, const fc_pass *pass);
/* Along all. */
void fc_sweep(const fc_sweeper *sweeper, const fc_pass *pass);
/* Along none. */
void fc_sweep_unknowns(const fc_sweeper *sweeper, fc_range_kernel *kernel, const void *context);
/* The same on the unknowns of the pencil that other ranks own. */
void fc_sweep_pencil(const fc_sweeper *sweeper, fc_range_kernel *kernel, const void *context);

#endif
