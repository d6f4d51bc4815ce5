#include "sweep/neighbourhood.h"

#include "util/numeric.h"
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

static inline void include(const fc_real *restrict values, ptrdiff_t count, fc_real *restrict least,
                           fc_real *restrict most)
{
    for (ptrdiff_t i = 0; i < count; i++) {
        least[i] = fc_min(least[i], values[i]);
        most[i] = fc_max(most[i], values[i]);
    }
}

/* Whether rows come in threes, and each is one span with the same ends. Most are. */
static inline bool are_alike(const fc_domain *domain, const size_t *rows, int count)
{
    const fc_span *own = &domain->spans[domain->row_spans[rows[0]]];
    for (int r = 0; r < count; r++) {
        const size_t *spans = &domain->row_spans[rows[r]];
        if (spans[1] != spans[0] + 1 || domain->spans[spans[0]].start != own->start ||
            domain->spans[spans[0]].n != own->n)
            return false;
    }
    return count % 3 == 0;
}

FC_ALWAYS_INLINE void include_three(const job *j, const size_t rows[3], bool first,
                                    fc_real *restrict least, fc_real *restrict most)
{
    const fc_domain *domain = j->sweeper->domain;
    const fc_span *spans = domain->spans, own = spans[domain->row_spans[rows[0]]];
    const fc_real *a = j->values + own.first,
                  *b = j->values + spans[domain->row_spans[rows[1]]].first;
    const fc_real *c = j->values + spans[domain->row_spans[rows[2]]].first;
    least += own.start;
    most += own.start;
    for (ptrdiff_t i = 0; i < own.n; i++) {
        const fc_real low = fc_min(fc_min(a[i], b[i]), c[i]),
                      high = fc_max(fc_max(a[i], b[i]), c[i]);
        least[i] = first ? low : fc_min(least[i], low);
        most[i] = first ? high : fc_max(most[i], high);
    }
}

static inline void clear_range(ptrdiff_t first, ptrdiff_t last, fc_real *least, fc_real *most)
{
    for (ptrdiff_t i = first; i <= last; i++) {
        least[i] = INFINITY;
        most[i] = -INFINITY;
    }
}

/* The range across the rows, at each place from `begin` - 1 to `end`. */
FC_ALWAYS_INLINE void range_across(const job *j, size_t row, ptrdiff_t begin, ptrdiff_t end,
                                   fc_real *least, fc_real *most)
{
    const fc_domain *domain = j->sweeper->domain;
    size_t rows[9];
    const int count = rows_around(domain->lattice, row, rows);
    if (are_alike(domain, rows, count)) {
        const fc_span own = domain->spans[domain->row_spans[row]];
        clear_range(begin - 1, own.start - 1, least, most);
        clear_range(own.start + own.n, end, least, most);
        include_three(j, rows, true, least, most);
        for (int r = 3; r < count; r += 3)
            include_three(j, rows + r, false, least, most);
        return;
    }
    clear_range(begin - 1, end, least, most);
    for (int r = 0; r < count; r++)
        for (size_t s = domain->row_spans[rows[r]]; s < domain->row_spans[rows[r] + 1]; s++) {
            const fc_span span = domain->spans[s];
            include(j->values + span.first, span.n, least + span.start, most + span.start);
        }
}

static inline void range_along(const fc_real *restrict least, const fc_real *restrict most,
                               ptrdiff_t count, fc_real *restrict low, fc_real *restrict high)
{
    for (ptrdiff_t i = 0; i < count; i++) {
        low[i] = fc_min(fc_min(least[i - 1], least[i + 1]), least[i]);
        high[i] = fc_max(fc_max(most[i - 1], most[i + 1]), most[i]);
    }
}

FC_VECTORIZED static void sweep_rows(const void *context, int thread, size_t begin, size_t end)
{
    const job *j = context;
    const fc_domain *domain = j->sweeper->domain;
    const int axis = domain->lattice->axis[0], width = domain->lattice->n[axis];
    const bool periodic = fc_lattice_periodic(domain->lattice, axis);
    fc_real *const *buffer = j->sweeper->workspaces[thread].scratch;
    const size_t own = domain->lattice->begin / (size_t)width;
    for (size_t row = own + begin; row < own + end; row++) {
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
        for (const fc_span *span = first; span < beyond; span++) {
            range_along(buffer[0] + span->start, buffer[1] + span->start, span->n, buffer[2],
                        buffer[3]);
            j->kernel(j->context, (size_t)span->first, (size_t)span->n, buffer[2], buffer[3]);
        }
    }
}

void fc_sweep_neighbourhoods(const fc_sweeper *sweeper, fc_real *values,
                             fc_neighbourhood_kernel *kernel, const void *context)
{
    const job j = {sweeper, values, kernel, context};
    const fc_lattice *lattice = sweeper->domain->lattice;
    fc_domain_exchange_halo(sweeper->domain, values, sizeof *values, 1);
    fc_parallel_for(sweeper->threads,
                    (lattice->end - lattice->begin) / (size_t)lattice->n[lattice->axis[0]],
                    sweep_rows, &j);
}
