#include "sweep/neighbourhood.h"

#include "util/numeric.h"
#include "util/threads.h"

typedef struct job {
    const fc_sweeper *sweeper;
    const double *values;
    fc_bounds_visitor *visit;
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

static inline void include(const double *restrict values, ptrdiff_t count, double *restrict least,
                           double *restrict most)
{
    for (ptrdiff_t i = 0; i < count; i++) {
        least[i] = fc_min(least[i], values[i]);
        most[i] = fc_max(most[i], values[i]);
    }
}

/* The range across the rows, at each place from `begin` - 1 to `end`. */
static inline void range_across(const job *j, size_t row, ptrdiff_t begin, ptrdiff_t end,
                                double *least, double *most)
{
    const fc_domain *domain = j->sweeper->domain;
    for (ptrdiff_t i = begin - 1; i <= end; i++) {
        least[i] = INFINITY;
        most[i] = -INFINITY;
    }
    size_t rows[9];
    for (int r = rows_around(domain->lattice, row, rows); r-- > 0;)
        for (size_t s = domain->row_spans[rows[r]]; s < domain->row_spans[rows[r] + 1]; s++) {
            const fc_span span = domain->spans[s];
            include(j->values + span.first, span.n, least + span.start, most + span.start);
        }
}

static inline void range_along(const double *restrict least, const double *restrict most,
                               ptrdiff_t count, double *restrict low, double *restrict high)
{
    for (ptrdiff_t i = 0; i < count; i++) {
        low[i] = fc_min(fc_min(least[i - 1], least[i + 1]), least[i]);
        high[i] = fc_max(fc_max(most[i - 1], most[i + 1]), most[i]);
    }
}

FC_VECTORIZED static void visit_rows(const void *context, int thread, size_t begin, size_t end)
{
    const job *j = context;
    const fc_domain *domain = j->sweeper->domain;
    const int axis = domain->lattice->axis[0], width = domain->lattice->n[axis];
    const bool periodic = fc_lattice_periodic(domain->lattice, axis);
    double *const *buffer = j->sweeper->benches[thread].buffer;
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
            j->visit(j->context, (size_t)span->first, (size_t)span->n, buffer[2], buffer[3]);
        }
    }
}

void fc_visit_bounds(const fc_sweeper *sweeper, double *values, fc_bounds_visitor *visit,
                     const void *context)
{
    const job j = {sweeper, values, visit, context};
    const fc_lattice *lattice = sweeper->domain->lattice;
    fc_domain_exchange_halo(sweeper->domain, values, sizeof *values, 1);
    fc_parallel_for(sweeper->threads,
                    (lattice->end - lattice->begin) / (size_t)lattice->n[lattice->axis[0]],
                    visit_rows, &j);
}
