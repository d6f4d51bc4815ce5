/* How far from free of divergence a field is, which shows the order of its axes. */

#include "io/binary/field.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_NODES = 50 };

/* u, v, w, and a mask that is 1 if there is none. */
typedef double sample[4];

static fc_status load(const piv_field *field, sample *samples)
{
    const size_t frame = piv_length_along(field, PIV_T) / 2, nodes = (size_t)piv_nodes_of(field);
    piv_variable *mask = piv_find_variable(field->archive, field->lead, "mask");
    piv_variable *variables[4] = {field->components[0], field->components[1], field->components[2],
                                  mask && piv_lies_on_grid(field, mask) ? mask : NULL};
    for (int c = 0; c < 4; c++) {
        for (size_t node = 0; node < nodes; node++)
            samples[node][c] = c == 3;
        if (!variables[c])
            continue;
        FC_TRY(piv_keep_values(field->archive, variables[c]));
        FC_TRY(piv_read_on_grid(field, variables[c], frame, c, 4, &samples[0][c]));
    }
    return FC_OK;
}

/* By central differences, which are NaN at the edge of the grid or of the mask. */
static double derivative(const piv_field *field, const piv_positions *p, sample *at, size_t node,
                         int role)
{
    const size_t step = piv_step_along(field, role);
    const size_t n = piv_length_along(field, role), i = node / step % n;
    if (n == 1)
        return 0;
    if (i == 0 || i + 1 == n || !(at[node - step][3] >= 0.5 && at[node + step][3] >= 0.5))
        return NAN;
    return (at[node + step][role] - at[node - step][role]) /
           (p->along[role][i + 1] - p->along[role][i - 1]);
}

static piv_divergence measure(const piv_field *field, const piv_positions *p, sample *samples)
{
    double count = 0, sums = 0, terms = 0;
    for (size_t node = 0, nodes = (size_t)piv_nodes_of(field); node < nodes; node++) {
        double sum = 0, squares = 0;
        for (int role = PIV_X; role <= PIV_Z && samples[node][3] >= 0.5; role++) {
            const double term = derivative(field, p, samples, node, role);
            sum += term;
            squares += term * term;
        }
        if (samples[node][3] >= 0.5 && isfinite(squares)) {
            count++;
            sums += sum * sum;
            terms += squares;
        }
    }
    return count < FEWEST_NODES ? (piv_divergence){NAN, NAN}
                                : (piv_divergence){sqrt(sums / count), sqrt(terms / count)};
}

fc_status piv_measure_divergence(const piv_field *field, piv_divergence *divergence)
{
    const piv_source *source = field->archive->source;
    piv_archive quiet = *field->archive;
    quiet.source = &(piv_source){source->path, source->options, source->error, true};
    piv_field trial = *field;
    trial.archive = &quiet;
    piv_positions positions = {.stated = false};
    sample *samples = malloc((size_t)piv_nodes_of(field) * sizeof *samples);
    fc_status status = samples ? piv_find_positions(&trial, &positions) : PIV_NO_MEMORY(source);
    if (status == FC_OK)
        status = load(field, samples);
    if (status == FC_OK)
        *divergence = measure(field, &positions, samples);
    free(samples);
    return status;
}
