/* Prints core/src/fourier/blend_table.c, the FC(Gram) blend-to-zero operator.
 *
 * A trigonometric polynomial is fitted to a polynomial on the matching points and to zero on the
 * zero points; its values in between are the blend (doi:10.1016/j.jcp.2023.112472, section 2.2).
 * The fit is linear, so any basis of the matching polynomials gives the same operator as the Gram
 * basis. We use Newton's, whose coefficients are backward differences: they vanish exactly for a
 * constant, and the first blend is the one that walls need. */
#include <stdio.h>
#include <stdlib.h>

#include <mpfr.h>

enum {
    MATCH = 5,
    BLEND = 25,
    ZERO = 12,
    FREE = 25,
    OVERSAMPLING = 20,
    PRECISION = 1024, /* bits */
    PERIOD = MATCH + BLEND + ZERO + FREE,
    MODES = PERIOD - 12, /* without the six highest wavenumbers the blends are smoother */
    MATCH_ROWS = (MATCH - 1) * OVERSAMPLING + 1,
    FIT_ROWS = MATCH_ROWS + (ZERO - 1) * OVERSAMPLING + 1,
    ROWS = FIT_ROWS + BLEND, /* the blend points ride along, outside the inner product */
    COLUMNS = MODES + MATCH  /* the modes, then the polynomials to fit */
};

typedef mpfr_t column[ROWS];

/* A row's position in oversampled steps, from the last matching point. */
static long position(int row)
{
    if (row < MATCH_ROWS)
        return -row;
    if (row < FIT_ROWS)
        return (BLEND + 1) * OVERSAMPLING + row - MATCH_ROWS;
    return (long)(row - FIT_ROWS + 1) * OVERSAMPLING;
}

static void set_mode(mpfr_t value, int mode, int row)
{
    const long wavenumber = (mode + 1) / 2;
    mpfr_const_pi(value, MPFR_RNDN);
    mpfr_mul_si(value, value, 2 * wavenumber * position(row), MPFR_RNDN);
    mpfr_div_si(value, value, (long)PERIOD * OVERSAMPLING, MPFR_RNDN);
    if (mode % 2)
        mpfr_sin(value, value, MPFR_RNDN);
    else
        mpfr_cos(value, value, MPFR_RNDN);
}

/* x (x + 1) ... (x + degree - 1) / degree! on the matching rows, and zero on the others. */
static void set_newton(mpfr_t value, int degree, int row)
{
    mpfr_set_si(value, row < MATCH_ROWS, MPFR_RNDN);
    for (long k = 0; k < degree; k++) {
        mpfr_mul_si(value, value, position(row) + k * OVERSAMPLING, MPFR_RNDN);
        mpfr_div_si(value, value, (k + 1) * OVERSAMPLING, MPFR_RNDN);
    }
}

static void dot(mpfr_t sum, column a, column b)
{
    mpfr_set_zero(sum, 1);
    for (int row = 0; row < FIT_ROWS; row++)
        mpfr_fma(sum, a[row], b[row], sum, MPFR_RNDN);
}

/* Modified Gram-Schmidt. The modes have full rank at this precision, so the fit is the SVD's.
 * It leaves each polynomial minus its fit, which is minus the blend on the blend rows. */
static void subtract_fits(column *columns)
{
    mpfr_t norm, share;
    mpfr_inits2(PRECISION, norm, share, (mpfr_ptr)NULL);
    for (int mode = 0; mode < MODES; mode++) {
        dot(norm, columns[mode], columns[mode]);
        mpfr_neg(norm, norm, MPFR_RNDN);
        for (int later = mode + 1; later < COLUMNS; later++) {
            dot(share, columns[mode], columns[later]);
            mpfr_div(share, share, norm, MPFR_RNDN);
            for (int row = 0; row < ROWS; row++)
                mpfr_fma(columns[later][row], share, columns[mode][row], columns[later][row],
                         MPFR_RNDN);
        }
    }
    mpfr_clears(norm, share, (mpfr_ptr)NULL);
}

static void print_table(column *residuals)
{
    puts("/* Written by core/tools/blend_table.c. Do not edit. */\n"
         "#include \"fourier/blend_table.h\"\n\n"
         "/* clang-format off */\n"
         "const double fc_blend_table[FC_MATCH][FC_BLEND] = {");
    for (int degree = 0; degree < MATCH; degree++) {
        printf("    {");
        for (int j = 0; j < BLEND; j++)
            printf("%s% .17e,", j % 3 ? " " : "\n        ",
                   -mpfr_get_d(residuals[degree][FIT_ROWS + j], MPFR_RNDN));
        puts("\n    },");
    }
    puts("};");
}

int main(void)
{
    column *columns = malloc(COLUMNS * sizeof *columns);
    if (!columns)
        return EXIT_FAILURE;
    for (int c = 0; c < COLUMNS; c++)
        for (int row = 0; row < ROWS; row++) {
            mpfr_init2(columns[c][row], PRECISION);
            if (c < MODES)
                set_mode(columns[c][row], c, row);
            else
                set_newton(columns[c][row], c - MODES, row);
        }
    subtract_fits(columns);
    print_table(columns + MODES);

    for (int c = 0; c < COLUMNS; c++)
        for (int row = 0; row < ROWS; row++)
            mpfr_clear(columns[c][row]);
    free(columns);
    mpfr_free_cache();
    return EXIT_SUCCESS;
}
