/* FFTW's plans and the operators' multipliers: one set for each length of transform. */
#ifndef FC_FOURIER_TRANSFORM_H
#define FC_FOURIER_TRANSFORM_H

#include "util/memory.h"

/* Lengths are in cells. δ is the difference of a node's two faces. */
typedef enum fc_operator {
    FC_SLOPE,   /* the derivative at the nodes */
    FC_FACES,   /* H: values on the faces, whose δ is that derivative */
    FC_DAMPING, /* values on the faces, whose δ is the part of the input in the shortest waves */
    FC_FILTER,  /* the paper's exponential filter, as set by fc_transforms_set_filter */
    FC_OPERATORS
} fc_operator;

static inline bool fc_gives_faces(fc_operator which)
{
    return which == FC_FACES || which == FC_DAMPING;
}

typedef struct fc_transform {
    struct fc_transform *next;
    int length;
    int period;  /* the same, but for a periodic line that is padded with zeros */
    bool walled; /* for segments that end at a wall, whose FC_FACES and FC_DAMPING reach less far */
    double filter_strength;
    struct fftw_plan_s *forward, *backward;
    struct fftw_plan_s *unfold; /* for such a line: from a multiplier to its kernel */
    double *kernel;
    double *multiplier[FC_OPERATORS]; /* complex, divided by the length */
} fc_transform;

/* Starts as {0}, apart from `exact`. */
typedef struct fc_transforms {
    fc_arena arena;
    fc_transform *first;
    double filter_strength;
    bool exact; /* for the spectral scheme, in which walls make no difference to the multipliers */
} fc_transforms;

/* The shortest length that holds n nodes and a blend, and that FFTW is fast at. */
int fc_padded_length(int n);

/* The length that serves a periodic line of n nodes. If FFTW is slow at n, it is at least 2 n - 1:
 * the line is padded with zeros and convolved with its operator's kernel, to the same result. */
int fc_periodic_length(int n);

/* *transform belongs to `transforms`. */
fc_status fc_transforms_get(fc_transforms *transforms, int length, int period, bool walled,
                            const fc_transform **transform, fc_error *error);
/* Reports a failure to take memory from the arena, and lets it be tried again. */
fc_status fc_transforms_check(fc_transforms *transforms, fc_error *error);
void fc_transforms_set_filter(fc_transforms *transforms, double strength);
void fc_transforms_clear(fc_transforms *transforms);

/* Transforms `length` complex numbers, multiplies them and transforms them back. All arrays start
 * on a cache line, and `out` may be `in`. */
void fc_convolve(const fc_transform *transform, fc_operator which, double *in, double *spectrum,
                 double *out);

#endif
