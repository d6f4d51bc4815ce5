/* A mixed-radix fast Fourier transform in place: decimation in frequency on the way there, and in
 * time on the way back. The modes stay in digit-reversed order, and so do their factors. Half of
 * the lanes are the real parts, and the others the imaginary ones. */
#include "sweep/convolution.h"

#include <string.h>

enum { MOST_RADIX = 7, MOST_PASSES = 32 };

typedef fc_real part FC_VECTOR_OF(32);
typedef int32_t part_bits FC_VECTOR_OF(32);
enum { PART = FC_VECTOR / 2 };

typedef struct row {
    part re, im;
} row;

typedef struct factor {
    fc_real re, im;
} factor;

/* It splits each transform of length radix × span into `radix` of length `span`. */
typedef struct pass {
    int radix, span;
    factor roots[MOST_RADIX];
    const factor *twiddles; /* radix - 1 for each place in the span */
} pass;

struct fc_convolution {
    int length, pass_count;
    pass passes[MOST_PASSES];
    const factor *modes[FC_FILTER];
};

/* Building */

/* A radix of 2 only comes just before the innermost pass, and is done with it. Returns 0 if none
 * divides. */
static int next_radix(int length)
{
    static const int radices[] = {4, 3, 7, 5};
    if (length == 6 || length == 8 || length == 10 || length == 14)
        return 2;
    for (size_t i = 0; i < FC_COUNT(radices); i++)
        if (length % radices[i] == 0)
            return radices[i];
    return 0;
}

bool fc_convolution_exists(int length)
{
    if (length % 4 != 0 || length <= 8)
        return false;
    while (next_radix(length))
        length /= next_radix(length);
    return length == 1;
}

static factor root_of_unity(int power, int order)
{
    const double angle = -2 * FC_PI * power / order;
    return (factor){(fc_real)cos(angle), (fc_real)sin(angle)};
}

static pass make_pass(int length, fc_arena *arena)
{
    pass made = {.radix = next_radix(length)};
    made.span = length / made.radix;
    for (int k = 0; k < made.radix; k++)
        made.roots[k] = root_of_unity(k, made.radix);
    factor *twiddle = FC_ALLOC(arena, (size_t)length, factor);
    made.twiddles = twiddle;
    for (int j = 0; twiddle && j < made.span; j++)
        for (int k = 1; k < made.radix; k++)
            *twiddle++ = root_of_unity(j * k, length);
    return made;
}

static ptrdiff_t mode_at(const fc_convolution *c, int place)
{
    ptrdiff_t mode = 0;
    for (const pass *p = c->passes + c->pass_count; p-- > c->passes; place /= p->radix)
        mode = mode * p->radix + place % p->radix;
    return mode;
}

const fc_convolution *fc_convolution_new(const fc_transform *transform, fc_arena *arena)
{
    fc_convolution c = {.length = transform->length};
    for (int length = c.length; length > 1; length = c.passes[c.pass_count++].span)
        c.passes[c.pass_count] = make_pass(length, arena);
    for (fc_operator which = 0; which < FC_FILTER; which++) {
        factor *modes = FC_ALLOC(arena, (size_t)c.length, factor);
        for (int place = 0; modes && place < c.length; place++) {
            const double *multiplier = transform->multiplier[which] + 2 * mode_at(&c, place);
            modes[place] = (factor){(fc_real)multiplier[0], (fc_real)multiplier[1]};
        }
        c.modes[which] = modes;
    }
    return arena->failed ? NULL : fc_duplicate(arena, &c, sizeof c);
}

/* Transforming. Each `radix` is a constant, so that its loops unroll and its rows stay in
 * registers. */

FC_ALWAYS_INLINE void multiply(row *x, factor by)
{
    *x = (row){x->re * by.re - x->im * by.im, x->re * by.im + x->im * by.re};
}

/* Replaces a and b with a + b and a - b. */
FC_ALWAYS_INLINE void add_and_subtract(row *a, row *b)
{
    const row sum = {a->re + b->re, a->im + b->im};
    *b = (row){a->re - b->re, a->im - b->im};
    *a = sum;
}

/* Gives a - i b and a + i b. */
FC_ALWAYS_INLINE void add_turned(const row *a, const row *b, row *minus, row *plus)
{
    *minus = (row){a->re + b->im, a->im - b->re};
    *plus = (row){a->re - b->im, a->im + b->re};
}

FC_ALWAYS_INLINE void transform_odd(const int radix, const factor *roots, row *x, row *y)
{
    y[0] = x[0];
#pragma GCC unroll 3
    for (int j = 1; 2 * j < radix; j++) {
        add_and_subtract(&x[j], &x[radix - j]);
        y[0] = (row){y[0].re + x[j].re, y[0].im + x[j].im};
    }
#pragma GCC unroll 3
    for (int k = 1; 2 * k < radix; k++) {
        row even = {x[0].re + x[1].re * roots[k].re, x[0].im + x[1].im * roots[k].re};
        row odd = {x[radix - 1].re * roots[k].im, x[radix - 1].im * roots[k].im};
#pragma GCC unroll 2
        for (int j = 2; 2 * j < radix; j++) {
            const factor root = roots[j * k % radix];
            even = (row){even.re + x[j].re * root.re, even.im + x[j].im * root.re};
            odd = (row){odd.re + x[radix - j].re * root.im, odd.im + x[radix - j].im * root.im};
        }
        add_turned(&even, &odd, &y[radix - k], &y[k]);
    }
}

/* The discrete Fourier transform y of x, which is overwritten. */
FC_ALWAYS_INLINE void transform(const int radix, const factor *roots, row *x, row *y)
{
    if (radix % 2) {
        transform_odd(radix, roots, x, y);
        return;
    }
    if (radix == 4) {
        add_and_subtract(&x[0], &x[2]);
        add_and_subtract(&x[1], &x[3]);
        add_turned(&x[2], &x[3], &y[1], &y[3]);
    }
    add_and_subtract(&x[0], &x[1]);
    y[0] = x[0];
    y[radix / 2] = x[1];
}

/* The inverse transform is the forward one with the real and imaginary parts exchanged. So the
 * innermost pass exchanges them, and they stay so until the last. The first pass reads the bundle,
 * and the last adds to it. */
typedef enum role { FIRST, FORWARD, INNERMOST, BACKWARD, LAST } role;

typedef struct convolver {
    fc_product job;
    int length;
    const factor *modes;
    /* Set for the lanes that the bundle has. The others must be zero, as their rounding error
     * reaches the other part. */
    part_bits used[2];
} convolver;

FC_ALWAYS_INLINE void load(role is, const convolver *c, ptrdiff_t j, row *x)
{
    const row *rows = (const row *)c->job.work;
    if (is != FIRST) {
        *x = (row){rows[j].re, rows[j].im};
    } else if (j < c->job.nodes) {
        part_bits re, im;
        memcpy(&re, c->job.values + j * c->job.lanes, sizeof re);
        memcpy(&im, c->job.values + j * c->job.lanes + PART, sizeof im);
        *x = (row){(part)(re & c->used[0]), (part)(im & c->used[1])};
    } else {
        *x = (row){{0}, {0}};
    }
}

FC_ALWAYS_INLINE void store(role is, const convolver *c, ptrdiff_t j, const row *y)
{
    row *rows = (row *)c->job.work;
    if (is != LAST) {
        rows[j].re = y->re;
        rows[j].im = y->im;
    } else if (j < c->job.results) {
        fc_real *out = c->job.out + j * c->job.lanes;
        part re, im;
        memcpy(&re, out, sizeof re);
        memcpy(&im, out + PART, sizeof im);
        re += (part)((part_bits)y->im & c->used[0]);
        im += (part)((part_bits)y->re & c->used[1]);
        memcpy(out, &re, sizeof re);
        memcpy(out + PART, &im, sizeof im);
    }
}

/* Transforms x, multiplies it by the operator's factors, and transforms it back into y. */
FC_ALWAYS_INLINE void convolve(const int radix, const factor *roots, const factor *modes, row *x,
                               row *y)
{
    transform(radix, roots, x, y);
#pragma GCC unroll 7
    for (int k = 0; k < radix; k++) {
        multiply(&y[k], modes[k]);
        x[k] = (row){y[k].im, y[k].re};
    }
    transform(radix, roots, x, y);
}

/* Of the rows from `first` on. `by` has the twiddles, or the operator's factors. */
FC_ALWAYS_INLINE void butterfly(const int radix, role is, const convolver *c, const factor *roots,
                                const factor *by, ptrdiff_t first, ptrdiff_t span)
{
    row x[MOST_RADIX], y[MOST_RADIX];
#pragma GCC unroll 7
    for (int k = 0; k < radix; k++) {
        load(is, c, first + k * span, &x[k]);
        if (is > INNERMOST && k > 0)
            multiply(&x[k], by[k - 1]);
    }
    if (is == INNERMOST)
        convolve(radix, roots, by, x, y);
    else
        transform(radix, roots, x, y);
#pragma GCC unroll 7
    for (int k = 0; k < radix; k++) {
        if (is < INNERMOST && k > 0)
            multiply(&y[k], by[k - 1]);
        store(is, c, first + k * span, &y[k]);
    }
}

FC_ALWAYS_INLINE void run_radix(const int radix, role is, const convolver *c, const pass *p)
{
    const ptrdiff_t span = is == INNERMOST ? 1 : p->span;
    const factor *twiddles = p->twiddles;
    factor roots[MOST_RADIX];
    memcpy(roots, p->roots, sizeof roots);
#pragma GCC unroll 1
    for (ptrdiff_t first = 0; first < c->length; first += radix * span)
#pragma GCC unroll 1
        for (ptrdiff_t j = 0; j < span; j++)
            butterfly(radix, is, c, roots,
                      is == INNERMOST ? c->modes + first : twiddles + j * (radix - 1), first + j,
                      span);
}

FC_ALWAYS_INLINE void run_pass(role is, const convolver *c, const pass *p)
{
    if (is == FIRST || is == LAST || p->radix == 4)
        run_radix(4, is, c, p);
    else if (p->radix == 3)
        run_radix(3, is, c, p);
    else if (p->radix == 5)
        run_radix(5, is, c, p);
    else
        run_radix(7, is, c, p);
}

/* The innermost pass with one of radix 2 on either side. */
FC_ALWAYS_INLINE void run_halves_of(const int radix, const convolver *c, const pass *halving)
{
    const factor *twiddles = halving->twiddles;
    factor roots[MOST_RADIX];
    memcpy(roots, halving[1].roots, sizeof roots);
#pragma GCC unroll 1
    for (ptrdiff_t first = 0; first < c->length; first += 2 * radix) {
        row x[2][MOST_RADIX], y[2][MOST_RADIX];
#pragma GCC unroll 7
        for (int k = 0; k < radix; k++) {
            load(INNERMOST, c, first + k, &x[0][k]);
            load(INNERMOST, c, first + radix + k, &x[1][k]);
            add_and_subtract(&x[0][k], &x[1][k]);
            if (k > 0)
                multiply(&x[1][k], twiddles[k]);
        }
        convolve(radix, roots, c->modes + first + radix, x[1], y[1]);
        convolve(radix, roots, c->modes + first, x[0], y[0]);
#pragma GCC unroll 7
        for (int k = 0; k < radix; k++) {
            if (k > 0)
                multiply(&y[1][k], twiddles[k]);
            add_and_subtract(&y[0][k], &y[1][k]);
            store(INNERMOST, c, first + k, &y[0][k]);
            store(INNERMOST, c, first + radix + k, &y[1][k]);
        }
    }
}

FC_ALWAYS_INLINE void run_halves(const convolver *c, const pass *halving)
{
    if (halving->span == 4)
        run_halves_of(4, c, halving);
    else if (halving->span == 3)
        run_halves_of(3, c, halving);
    else if (halving->span == 5)
        run_halves_of(5, c, halving);
    else
        run_halves_of(7, c, halving);
}

FC_VECTORIZED void fc_add_convolution(const fc_convolution *convolution, fc_operator which,
                                      const fc_product *job)
{
    convolver c = {.job = *job, .length = convolution->length, .modes = convolution->modes[which]};
    const part_bits words = {0, 1, 2, 3, 4, 5, 6, 7};
    const int32_t used = job->lanes * (int32_t)(sizeof(fc_real) / sizeof used);
    c.used[0] = words < used;
    c.used[1] = words + 8 < used;

    const pass *first = convolution->passes, *inner = first + convolution->pass_count - 1;
    inner -= inner[-1].radix == 2;
    run_pass(FIRST, &c, first);
    for (const pass *p = first + 1; p < inner; p++)
        run_pass(FORWARD, &c, p);
    if (inner->radix == 2)
        run_halves(&c, inner);
    else
        run_pass(INNERMOST, &c, inner);
    for (const pass *p = inner - 1; p > first; p--)
        run_pass(BACKWARD, &c, p);
    run_pass(LAST, &c, first);
}
