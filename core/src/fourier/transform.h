/* FFT plans and Fourier multipliers, one set per padded length, shared by every segment of that
 * length.
 */
#ifndef FC_FOURIER_TRANSFORM_H
#define FC_FOURIER_TRANSFORM_H

#include "util/memory.h"
#include "util/prefetch.h"

/* In units of the cell. "Face j" lies between nodes j - 1 and j. */
typedef enum fc_operator {
    FC_SLOPE,   /* the derivative at the nodes */
    FC_FACES,   /* values on the faces whose differences are that derivative */
    FC_DAMPING, /* a flux on the faces whose differences are the shortest waves */
    FC_FILTER,  /* the paper's exponential filter, as set by fc_transforms_set_filter */
    FC_OPERATORS
} fc_operator;

typedef struct fc_transform {
    struct fc_transform *next;
    int length;
    int period;  /* the same, but for a loop that is zero-padded */
    bool walled; /* for segments that end at a wall, whose FC_FACES and FC_DAMPING reach less far */
    struct fftw_plan_s *forward, *backward;
    struct fftw_plan_s *unfold; /* for such a loop: from a multiplier to its kernel */
    double *kernel;
    double *multiplier[FC_OPERATORS]; /* complex, divided by the length */
} fc_transform;

enum { FC_LONGEST_DENSE = 31 };

/* Starts as {0}, apart from `exact`. */
typedef struct fc_transforms {
    fc_arena arena;
    fc_transform *first;
    double filter_strength;
    bool exact; /* for the spectral scheme: walls make no difference, and every segment is
                   transformed */
    const double
        *dense[FC_LONGEST_DENSE + 1][3][3]; /* by a segment's length and ends; see dense.h */
} fc_transforms;

/* The shortest length that holds n nodes and a blend, and that FFTW is fast at. */
int fc_padded_length(int n);

/* The length that serves a loop of n nodes. If FFTW is slow at n, it is at least 2 n - 1: the loop
 * is padded with zeros and convolved with its operator's kernel, which gives the same result. */
int fc_loop_length(int n);

/* *transform belongs to `transforms`. */
fc_status fc_transforms_get(fc_transforms *transforms, int length, int period, bool walled,
                            const fc_transform **transform, fc_error *error);
/* Reports a failure to take memory from the arena, and lets it be tried again. */
fc_status fc_transforms_check(fc_transforms *transforms, fc_error *error);
void fc_transforms_set_filter(fc_transforms *transforms, double strength);
void fc_transforms_clear(fc_transforms *transforms);

/* What a thread needs for transforms. */
typedef struct fc_workspace {
    double *spectrum;
    fc_prefetch *prefetch; /* may be NULL */
} fc_workspace;

/* Applies an operator to `length` complex numbers. All arrays start on a cache line; `in` is kept.
 */
void fc_convolve(const fc_transform *transform, fc_operator which, double *in,
                 const fc_workspace *work, double *out);

#endif
