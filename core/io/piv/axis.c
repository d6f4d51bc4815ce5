/* Recovers evenly spaced grid lines from the rounded coordinates of rows in any order. */
#include "io/piv/contents.h"

/* In cells: what any coordinate may be off by, and what one with few digits may. */
static const double usual_slack = 0.05, rounding_slack = 0.25;

static int ascending(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* A grid has few distinct coordinates. A small cache of those seen drops nearly all repeats, which
 * leaves next to nothing to sort. */
static size_t collect(const piv_table *table, int column, double *values)
{
    enum { BITS = 12 };
    double seen[1 << BITS][2];
    for (size_t i = 0; i < FC_COUNT(seen); i++)
        seen[i][0] = seen[i][1] = NAN;
    size_t count = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const double value = piv_cell(table, row, column);
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        double *slot = seen[(bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> (64 - BITS)];
        if (slot[0] != value && slot[1] != value) {
            slot[1] = slot[0];
            slot[0] = values[count++] = value;
        }
    }
    qsort(values, count, sizeof *values, ascending);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (!kept || values[i] != values[kept - 1])
            values[kept++] = values[i];
    return kept;
}

static void sort_gaps(const double *values, size_t count, double *gaps)
{
    for (size_t i = 0; i + 1 < count; i++)
        gaps[i] = values[i + 1] - values[i];
    qsort(gaps, count - 1, sizeof *gaps, ascending);
}

/* Noise and true steps are parted by the last tenfold jump among the sorted gaps. */
static size_t merge_noise(double *values, size_t count, double *gaps)
{
    sort_gaps(values, count, gaps);
    double noise = 0;
    for (size_t i = 0; i + 2 < count; i++)
        if (gaps[i + 1] >= 10 * gaps[i])
            noise = gaps[i];
    size_t kept = 0;
    for (size_t start = 0, i = 0; i < count; i++)
        if (i + 1 == count || values[i + 1] - values[i] > noise) {
            values[kept++] = values[start] + (values[i] - values[start]) / 2;
            start = i + 1;
        }
    return kept;
}

/* The place of the last printed digit in the largest coordinate, up to 1. */
static double last_digit(const double *values, size_t count)
{
    int digits = 1;
    double top = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (fabs(values[i]) < 1e-100)
            continue;
        const double decade = floor(log10(fabs(values[i])));
        top = fmax(top, decade);
        for (; digits < 9; digits++) {
            const double scaled = values[i] * pow(10, digits - 1 - decade);
            if (fabs(scaled - round(scaled)) < 1e-5)
                break;
        }
    }
    return fmin(1, pow(10, top - digits + 1));
}

/* Tells if most steps are single ones. Otherwise 0, 1, 3, 7 would pass for a grid with gaps. */
static bool count_lines(const double *values, size_t count, double *gaps, piv_axis *axis)
{
    sort_gaps(values, count, gaps);
    const double median = gaps[(count - 2) / 2];
    double sum = 0, singles = 0;
    for (size_t i = 0; i + 1 < count; i++)
        if (gaps[i] >= median / 1.501 && gaps[i] <= median * 1.501) {
            sum += gaps[i];
            singles++;
        }
    for (size_t i = 0; i + 1 < count; i++)
        axis->nodes += fmax(1, round(gaps[i] / (sum / singles)));
    axis->spacing = (axis->last - axis->first) / (axis->nodes - 1);
    axis->empty = axis->nodes - (double)count;
    axis->slack = fmax(usual_slack * axis->spacing,
                       fmin(rounding_slack * axis->spacing, 1.001 * last_digit(values, count)));
    return isfinite(axis->nodes) && (count <= 3 || 2 * singles > (double)(count - 1));
}

static fc_status check_rows(const piv_source *source, const piv_table *table, char name,
                            const piv_axis *axis, bool even)
{
    size_t worst = 0;
    double largest = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const double cells = (piv_cell(table, row, axis->column) - axis->first) / axis->spacing;
        const double off = fabs(cells - fmin(fmax(rint(cells), 0), axis->nodes - 1));
        if (off > largest) {
            largest = off;
            worst = row;
        }
    }
    if (even && largest * axis->spacing <= axis->slack)
        return FC_OK;
    return PIV_FAIL(
        source, FC_ERROR_DATA, piv_line_of(table, worst),
        "The %c values, such as %g here, are not evenly spaced from %g to %g. Export on a uniform "
        "grid with more digits, or open the file with a reader for stretched grids or tables.",
        name, piv_cell(table, worst, axis->column), axis->first, axis->last);
}

fc_status piv_fit_axis(const piv_source *source, const piv_table *table, char name, bool noisy,
                       piv_axis *axis)
{
    FC_SCRATCH(arena);
    double *values = FC_ALLOC(&arena, 2 * table->rows, double);
    if (!values)
        return PIV_NO_MEMORY(source);
    double *gaps = values + table->rows;
    size_t count = collect(table, axis->column, values);
    if (noisy && count > 2)
        count = merge_noise(values, count, gaps);
    *axis = (piv_axis){axis->column, values[0], values[count - 1], .nodes = 1};
    if (count == 1)
        return FC_OK;
    return check_rows(source, table, name, axis, count_lines(values, count, gaps, axis));
}
