#include "fourier/transform.h"

#include <fftw3.h>

#include "fourier/blend_table.h"
#include "fourier/fc_gram.h"
#include "util/error.h"
#include "util/numeric.h"

/* Measuring plans takes longer than most runs of the solver do, and FFTW's unmeasured plans are
 * slow for most lengths with a factor of three. */
static int fast_length(int least)
{
    for (int length = (least + 7) / 8 * 8;; length += 8) {
        int odd = length;
        while (odd % 2 == 0)
            odd /= 2;
        if (odd == 1 || odd == 5 || odd == 7 || odd == 25 || odd == 35 ||
            (odd == 3 && length < 100))
            return length;
    }
}

/* Zeros between the blends are free. */
int fc_padded_length(int n)
{
    return fast_length(n + FC_BLEND);
}

/* FFTW has code of its own for factors up to 13, and is several times slower with any other. */
int fc_periodic_length(int n)
{
    int rest = n;
    for (int factor = 2; factor <= 13; factor++)
        while (rest % factor == 0)
            rest /= factor;
    return rest == 1 ? n : fast_length(2 * n - 1);
}

/* Turns a multiplier for the period into one for the length. */
static void pad(fc_transform *transform, fc_operator which)
{
    if (!transform->unfold)
        return;
    fftw_complex *kernel = (fftw_complex *)transform->kernel;
    fftw_complex *multiplier = (fftw_complex *)transform->multiplier[which];
    const int period = transform->period, length = transform->length;
    fftw_execute_dft(transform->unfold, multiplier, kernel);
    for (int j = length - 1; j >= 0; j--) {
        const int image = j < period ? j : j - length + period;
        kernel[j][0] = image > 0 || j == 0 ? kernel[image][0] / length : 0;
        kernel[j][1] = 0;
    }
    fftw_execute_dft(transform->forward, kernel, multiplier);
}

static void set_multiplier(fc_transform *transform, fc_operator which)
{
    for (int mode = 0; mode < transform->period; mode++) {
        double factor[2];
        fc_gram_multiplier(transform, which, mode, factor);
        for (int part = 0; part < 2; part++)
            transform->multiplier[which][2 * mode + part] = factor[part] / transform->period;
    }
    pad(transform, which);
}

static void destroy_plans(fc_transform *transform)
{
    if (transform->forward)
        fftw_destroy_plan(transform->forward);
    if (transform->backward)
        fftw_destroy_plan(transform->backward);
    if (transform->unfold)
        fftw_destroy_plan(transform->unfold);
}

fc_status fc_transforms_check(fc_transforms *transforms, fc_error *error)
{
    const fc_status status = fc_arena_check(&transforms->arena, error);
    transforms->arena.failed = false;
    return status;
}

fc_status fc_transforms_get(fc_transforms *transforms, int length, int period, bool walled,
                            const fc_transform **transform, fc_error *error)
{
    walled &= !transforms->exact;
    for (*transform = transforms->first; *transform; *transform = (*transform)->next)
        if ((*transform)->length == length && (*transform)->period == period &&
            (*transform)->walled == walled)
            return FC_OK;

    fc_transform made = {.next = transforms->first,
                         .length = length,
                         .period = period,
                         .walled = walled,
                         .filter_strength = transforms->filter_strength};
    fc_transform *place = FC_ALLOC(&transforms->arena, 1, fc_transform);
    for (int which = 0; which < FC_OPERATORS; which++)
        made.multiplier[which] = FC_ALLOC(&transforms->arena, 2 * (size_t)length, double);
    made.kernel = FC_ALLOC(&transforms->arena, period < length ? 2 * (size_t)length : 0, double);
    FC_TRY(fc_transforms_check(transforms, error));

    /* An estimated plan does not touch its arrays, so any two with the right alignment serve.
     * Buffered plans would allocate each time they run. */
    fftw_complex *a = (fftw_complex *)made.multiplier[0], *b = (fftw_complex *)made.multiplier[1];
    const unsigned flags = FFTW_ESTIMATE | FFTW_NO_BUFFERING;
    fftw_make_planner_thread_safe();
    made.forward = fftw_plan_dft_1d(length, a, b, FFTW_FORWARD, flags);
    made.backward = fftw_plan_dft_1d(length, a, b, FFTW_BACKWARD, flags | FFTW_DESTROY_INPUT);
    if (period < length)
        made.unfold = fftw_plan_dft_1d(period, a, b, FFTW_BACKWARD, FFTW_ESTIMATE);
    if (!made.forward || !made.backward || (period < length && !made.unfold)) {
        destroy_plans(&made);
        return FC_FAIL(error, FC_ERROR_LIMIT,
                       "FFTW cannot plan a transform of length %d. Use another grid size.", length);
    }
    for (fc_operator which = 0; which < FC_OPERATORS; which++)
        set_multiplier(&made, which);
    *place = made;
    *transform = transforms->first = place;
    return FC_OK;
}

void fc_transforms_set_filter(fc_transforms *transforms, double strength)
{
    if (strength == transforms->filter_strength)
        return;
    transforms->filter_strength = strength;
    for (fc_transform *transform = transforms->first; transform; transform = transform->next) {
        transform->filter_strength = strength;
        set_multiplier(transform, FC_FILTER);
    }
}

void fc_transforms_clear(fc_transforms *transforms)
{
    for (fc_transform *transform = transforms->first; transform; transform = transform->next)
        destroy_plans(transform);
    fc_arena_free(&transforms->arena);
    *transforms = (fc_transforms){0};
}

FC_VECTORIZED static void multiply(double *restrict z, const double *restrict m, ptrdiff_t length)
{
    for (ptrdiff_t k = 0; k < length; k++) {
        const double real = z[2 * k], imaginary = z[2 * k + 1];
        z[2 * k] = real * m[2 * k] - imaginary * m[2 * k + 1];
        z[2 * k + 1] = real * m[2 * k + 1] + imaginary * m[2 * k];
    }
}

void fc_convolve(const fc_transform *transform, fc_operator which, double *in, double *spectrum,
                 double *out)
{
    fftw_execute_dft(transform->forward, (fftw_complex *)in, (fftw_complex *)spectrum);
    multiply(spectrum, transform->multiplier[which], transform->length);
    fftw_execute_dft(transform->backward, (fftw_complex *)spectrum, (fftw_complex *)out);
}
