#include "problem/precision.h"

#include "util/numeric.h"

/* A step loses any change under 3e-8 of a value. In so many steps that comes to 0.3% at the very
 * worst, which takes a change that is always that slow. */
static const double most_steps = 1e5;
/* An initial dye that varies by less than this share of its size would keep under five digits. */
static const double least_contrast = 0.01;
/* Products of three sizes, such as D's unit of length² / time, must stay within 1e±38. */
static const double largest = 1e10;

void fc_note_initial_dye(const fc_lattice *lattice, const fc_flow *flow, fc_precision_needs *needs)
{
    if (!flow->initial_dye)
        return;
    double low = INFINITY, high = -INFINITY;
    for (size_t point = lattice->begin; point < lattice->end; point++)
        if (fc_is_fluid(flow, point)) {
            low = fc_min(flow->initial_dye[point], low);
            high = fc_max(flow->initial_dye[point], high);
        }
    low = -fc_comm_max(lattice->comm, -low);
    high = fc_comm_max(lattice->comm, high);
    if (low <= high) {
        needs->low = low;
        needs->high = high;
    }
}

/* The name of one that is too large or small, or NULL. */
static const char *extreme_size(const fc_problem *problem, double dye, double *size)
{
    const fc_settings *s = &problem->settings;
    const fc_lattice *lattice = problem->lattice;
    const struct {
        const char *name;
        double size;
    } sizes[] = {{"the run's length in input time", s->duration},
                 {"the run's length in physical time", s->duration * s->time_scale},
                 {"Time Scale", s->time_scale},
                 {"the Initial Dye", dye},
                 {"the grid's spacing", lattice->h[lattice->axis[0]]},
                 {"the grid's spacing", lattice->h[lattice->axis[lattice->dims / 2]]},
                 {"the grid's spacing", lattice->h[lattice->axis[lattice->dims - 1]]}};
    for (size_t i = 0; i < FC_COUNT(sizes); i++) {
        *size = sizes[i].size;
        if (*size != 0 && (*size > largest || *size < 1 / largest))
            return sizes[i].name;
    }
    return NULL;
}

/* `dye` is the size of the initial dye. */
static const char *why_double(const fc_problem *problem, const fc_precision_needs *needs,
                              double dye)
{
    const double contrast = needs->high - needs->low;
    if (needs->steps > most_steps)
        return "the run is very long";
    if (contrast > 0 && contrast < least_contrast * dye)
        return "the Initial Dye varies very little";
    /* One line fills no vector, and is transformed in double precision either way. */
    if (problem->lattice->dims == 1 && !needs->saves_steps)
        return "that costs little more in one dimension";
    return NULL;
}

fc_status fc_choose_precision(const fc_problem *problem, const fc_precision_needs *needs,
                              int *precision, const char **reason, fc_error *error)
{
    const fc_settings *s = &problem->settings;
    *precision = FC_PRECISION_DOUBLE;
    *reason = NULL;
    if (s->precision == FC_PRECISION_DOUBLE || !fc_steps_bounded(s) || s->source || s->boundary)
        return FC_OK;

    const double dye = fc_solves_dye(s) ? fc_max(-needs->low, needs->high) : 0;
    double size;
    const char *extreme = extreme_size(problem, dye, &size);
    if (extreme && s->precision == FC_PRECISION_SINGLE)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Single precision cannot hold this run, as %s is %g, and not from %g to %g. "
                       "Set Precision to Automatic or Double.",
                       extreme, size, 1 / largest, largest);
    if (s->precision == FC_PRECISION_AUTOMATIC)
        *reason = extreme ? "the numbers are very large or small" : why_double(problem, needs, dye);
    if (!*reason)
        *precision = FC_PRECISION_SINGLE;
    return FC_OK;
}
