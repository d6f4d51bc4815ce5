#include "sweep/neighbourhood.h"

#include "util/threads.h"

typedef struct job {
    const fc_sweeper *sweeper;
    const fc_real *values;
    fc_neighbourhood_kernel *kernel;
    const void *context;
} job;

/* Writes a row and the rows next to it, diagonals included, and returns how many there are. */
static int rows_around(const fc_lattice *lattice, size_t row, size_t rows[9])
{
    int count = 1;
    size_t stride = 1;
    rows[0] = row;
    for (int d = 1; d < lattice->dims; d++) {
        const int axis = lattice->axis[d], at = (int)(row / stride % (size_t)lattice->n[axis]);
        const int before = count;
        for (int by = -1; by <= 1; by += 2) {
            const int to = fc_lattice_wrap(lattice, axis, at + by);
            for (int r = 0; to >= 0 && r < before; r++)
                rows[count++] = rows[r] + (size_t)to * stride - (size_t)at * stride;
        }
        stride *= (size_t)lattice->n[axis];
    }
    return count;
}

/* The loops below are over whole vectors, as a vessel's rows are too short for any remainder. */

/* `least` and `most` are by place in the row, and their vectors start at its multiples. */
FC_ALWAYS_INLINE void include(const fc_real *restrict values, fc_span span, fc_real *restrict least,
                              fc_real *restrict most)
{
    const ptrdiff_t shift = span.first - span.start;
    for (int x = span.start & -FC_VECTOR; x < span.start + span.n; x += FC_VECTOR)
        if (x >= span.start && x + FC_VECTOR <= span.start + span.n)
#pragma omp simd
            for (int i = x; i < x + FC_VECTOR; i++) {
                least[i] = fc_min(least[i], values[shift + i]);
                most[i] = fc_max(most[i], values[shift + i]);
            }
        else
#pragma omp simd
            for (int i = x; i < x + FC_VECTOR; i++) {
                /* With NaN first, fc_min and fc_max give the other. */
                const fc_real value =
                    (unsigned)(i - span.start) < (unsigned)span.n ? values[shift + i] : NAN;
                least[i] = fc_min(value, least[i]);
                most[i] = fc_max(value, most[i]);
            }
}

/* Whether all the rows' fluid is one span like the first's, and at least a vector long. */
static bool are_alike(const fc_domain *domain, const size_t *rows, int count)
{
    const fc_span *own = domain->spans + domain->row_spans[rows[0]];
    for (int r = 0; r < count; r++) {
        const size_t s = domain->row_spans[rows[r]];
        if (domain->row_spans[rows[r] + 1] != s + 1 || domain->spans[s].start != own->start ||
            domain->spans[s].n != own->n)
            return false;
    }
    return own->n >= FC_VECTOR;
}

/* Such rows need no masks, and go three at a time. The last vector overlaps the one before. */
FC_ALWAYS_INLINE void include_alike(const bool first, const fc_real *const rows[3], ptrdiff_t n,
                                    fc_real *restrict least, fc_real *restrict most)
{
    const fc_real *a = rows[0], *b = rows[1], *c = rows[2];
#pragma GCC unroll 1
    for (ptrdiff_t done = 0; done < n; done += FC_VECTOR) {
        const ptrdiff_t x = done + FC_VECTOR <= n ? done : n - FC_VECTOR;
#pragma omp simd
        for (ptrdiff_t i = 0; i < FC_VECTOR; i++) {
            const fc_real low = fc_min(fc_min(a[x + i], b[x + i]), c[x + i]);
            const fc_real high = fc_max(fc_max(a[x + i], b[x + i]), c[x + i]);
            least[x + i] = first ? low : fc_min(least[x + i], low);
            most[x + i] = first ? high : fc_max(most[x + i], high);
        }
    }
}

FC_ALWAYS_INLINE void range_across_alike(const job *j, const size_t *rows, int count,
                                         fc_real *restrict least, fc_real *restrict most)
{
    const fc_domain *domain = j->sweeper->domain;
    const fc_span own = domain->spans[domain->row_spans[rows[0]]];
    least += own.start;
    most += own.start;
    least[-1] = least[own.n] = INFINITY;
    most[-1] = most[own.n] = -INFINITY;
    for (int r = 0; r < count; r += 3) {
        const fc_real *three[3];
        for (int k = 0; k < 3; k++)
            three[k] =
                j->values + domain->spans[domain->row_spans[rows[r + k < count ? r + k : r]]].first;
        if (r == 0)
            include_alike(true, three, own.n, least, most);
        else
            include_alike(false, three, own.n, least, most);
    }
}

/* The range across the rows, at each place from `begin` - 1 to `end`. */
FC_ALWAYS_INLINE void range_across(const job *j, size_t row, int begin, int end,
                                   fc_real *restrict least, fc_real *restrict most)
{
    const fc_domain *domain = j->sweeper->domain;
    size_t rows[9];
    const int count = rows_around(domain->lattice, row, rows);
    const fc_span *own = domain->spans + domain->row_spans[row];
    if (own->n == end - begin && are_alike(domain, rows, count)) {
        range_across_alike(j, rows, count, least, most);
        return;
    }
    for (int x = (begin - 1) & -FC_VECTOR; x <= end; x += FC_VECTOR)
#pragma omp simd
        for (int i = x; i < x + FC_VECTOR; i++) {
            least[i] = INFINITY;
            most[i] = -INFINITY;
        }
    for (int r = 0; r < count; r++)
        for (size_t s = domain->row_spans[rows[r]]; s < domain->row_spans[rows[r] + 1]; s++)
            include(j->values, domain->spans[s], least, most);
}

FC_ALWAYS_INLINE void range_along(const fc_real *restrict least, const fc_real *restrict most,
                                  int count, fc_real *restrict low, fc_real *restrict high)
{
    for (int x = 0; x < count; x += FC_VECTOR)
#pragma omp simd
        for (int i = x; i < x + FC_VECTOR; i++) {
            low[i] = fc_min(fc_min(least[i - 1], least[i + 1]), least[i]);
            high[i] = fc_max(fc_max(most[i - 1], most[i + 1]), most[i]);
        }
}

/* The fluid of the rows is a stretch of unknowns, which the kernel gets at once. */
FC_VECTORIZED static void sweep_rows(const job *j, fc_real *const buffer[4], size_t begin,
                                     size_t end)
{
    const fc_domain *domain = j->sweeper->domain;
    const int axis = domain->lattice->axis[0], width = domain->lattice->n[axis];
    const bool periodic = fc_lattice_periodic(domain->lattice, axis);
    size_t count = 0;
    for (size_t row = begin; row < end; row++) {
        const fc_span *first = domain->spans + domain->row_spans[row];
        const fc_span *beyond = domain->spans + domain->row_spans[row + 1];
        if (first == beyond)
            continue;
        range_across(j, row, periodic ? 0 : first->start,
                     periodic ? width : beyond[-1].start + beyond[-1].n, buffer[0], buffer[1]);
        for (int b = 0; periodic && b < 2; b++) {
            buffer[b][-1] = buffer[b][width - 1];
            buffer[b][width] = buffer[b][0];
        }
        for (const fc_span *span = first; span < beyond; count += (size_t)span++->n)
            range_along(buffer[0] + span->start, buffer[1] + span->start, span->n,
                        buffer[2] + count, buffer[3] + count);
    }
    if (count > 0)
        j->kernel(j->context, (size_t)domain->spans[domain->row_spans[begin]].first, count,
                  buffer[2], buffer[3]);
}

/* Rows go in blocks that are the same on any number of threads. A thread takes those that start
 * among its unknowns. */
static void sweep_blocks(const void *context, int thread, size_t begin, size_t end)
{
    const job *j = context;
    const fc_domain *domain = j->sweeper->domain;
    const fc_lattice *lattice = domain->lattice;
    const size_t width = (size_t)lattice->n[lattice->axis[0]], rows = FC_RANGE_NODES / width + 1;
    const size_t own = lattice->begin / width, beyond = lattice->end / width;
    size_t block[2] = {begin, end};
    for (int k = 0; k < 2; k++)
        if (block[k] > 0)
            block[k] = ((size_t)domain->point_of[block[k] - 1] / width - own) / rows + 1;
    for (size_t row = own + block[0] * rows; row < own + block[1] * rows; row += rows)
        sweep_rows(j, j->sweeper->workspaces[thread].ranges, row,
                   row + rows < beyond ? row + rows : beyond);
}

void fc_sweep_neighbourhoods(const fc_sweeper *sweeper, fc_real *values,
                             fc_neighbourhood_kernel *kernel, const void *context)
{
    fc_domain_exchange_halo(sweeper->domain, values, sizeof *values, 1);
    fc_parallel_for(sweeper->threads, sweeper->domain->count, sweep_blocks,
                    &(job){sweeper, values, kernel, context});
}
