/* With H for FC_FACES and δ for the difference across a node, summed over the axes:
 *
 *     Bounded    -δH[u c - D c'] + c δH[u]
 *     Spectral   -u c' + δH[D c']
 *
 * δH is the FC derivative, so both are the paper's equation. The first keeps a constant constant
 * in divergent data, conserves dye where δH[u] = 0, and has fluxes that can be limited. */
#include "step/rate.h"

#include "base/numeric.h"
#include "base/team.h"

typedef struct evaluation {
    const fc_stepper *stepper;
    const fc_step *step;
    const fc_field *field;
    fc_stage stage;
    double theta;
} evaluation;

FC_VECTORIZED static void interpolate_diffusivity(const void *context, int thread, size_t begin,
                                                  size_t end)
{
    (void)thread;
    const evaluation *e = context;
    const double *from = e->step->from->diffusivity, *to = e->step->to->diffusivity;
    double *restrict out = e->stepper->diffusivity;
    for (size_t node = begin; node < end; node++)
        out[node] = fc_lerp(from[node], to[node], e->theta);
}

void fc_set_diffusivity(const fc_stepper *stepper, const fc_step *step, int when)
{
    const evaluation e = {.stepper = stepper, .step = step, .theta = fc_theta_at(step, when)};
    if (stepper->diffusivity)
        fc_team_run(stepper->sweeper->threads, stepper->sweeper->domain->count,
                    interpolate_diffusivity, &e);
}

FC_VECTORIZED void fc_gather_diffusivity(const fc_stepper *stepper, int d, const fc_batch *batch,
                                         double *tile, ptrdiff_t pitch)
{
    const double spreading = stepper->spreading[d], constant = stepper->options->diffusivity;
    for (int p = 0; p < batch->count; p++)
        for (ptrdiff_t i = 0; i < fc_pair_size(&batch->pairs[p]); i++)
            tile[p * pitch + i] = stepper->diffusivity ? 0 : spreading * constant;
    if (!stepper->diffusivity)
        return;
    fc_gather(batch, stepper->diffusivity, tile, pitch);
    for (int p = 0; p < batch->count; p++)
        for (ptrdiff_t i = 0; i < fc_pair_size(&batch->pairs[p]); i++)
            tile[p * pitch + i] *= spreading;
}

FC_VECTORIZED static void start_nodes(const void *context, int thread, size_t begin, size_t end)
{
    (void)thread;
    enum { CHUNK = 512 };
    const evaluation *e = context;
    const fc_stage s = e->stage;
    const double *from = e->step->from->divergence, *to = e->step->to->divergence;
    const double *source = e->field->source[s.when], *base = e->field->values;
    const double theta = e->theta, growth = e->field->growth;
    double *restrict rate = e->stepper->rate, *restrict next = s.next;
    for (size_t at = begin; at < end; at += CHUNK) {
        const size_t count = end - at < CHUNK ? end - at : CHUNK;
        double local[CHUNK];
        for (size_t i = 0; i < count; i++)
            local[i] = from ? s.in[at + i] * fc_lerp(from[at + i], to[at + i], theta) : 0;
        for (size_t i = 0; i < count; i++)
            rate[at + i] = (s.first ? 0 : rate[at + i]) + s.weight * local[i];
        for (size_t i = 0; next && i < count; i++)
            next[at + i] = base[at + i] + s.reach * (local[i] + (source ? source[at + i] : growth));
    }
}

/* Zero gradient is imposed on the diffusive flux alone. Dye then leaves freely however small D is,
 * with no boundary layer to resolve. */
static void close_free_ends(const fc_pair *pair, const uint8_t *held, double *slope)
{
    for (int end = 0; end < 4; end++) {
        const fc_run *run = &pair->run[end / 2];
        const int j = end % 2 ? run->n - 1 : 0;
        const bool open = run->end[end % 2] == FC_END_OPEN || run->end[end % 2] == FC_END_SHORT;
        if (open && held[fc_run_node(run, j)] <= FC_HOLD_COPY)
            slope[2 * j + end / 2] = 0;
    }
}

/* Adds D c' / r. On the axis that is the derivative of the odd function D c'. */
static void add_radial(const fc_mesh *mesh, const fc_pair *pair, const double *flux, double *nodal)
{
    for (int lane = 0; lane < 2; lane++)
        for (int j = 0, n = pair->run[lane].n; j < n; j++) {
            const double radius = fc_radius_at(mesh, &pair->run[lane], j);
            const double *q = flux + 2 * j + lane;
            const ptrdiff_t out = j ? -1 : 1;
            if (radius != 0)
                nodal[2 * j + lane] += *q / radius;
            else if (n > 3)
                nodal[2 * j + lane] +=
                    (double)out * (1.5 * q[2 * out] - 0.3 * q[4 * out] + q[6 * out] / 30);
            else if (n > 1)
                nodal[2 * j + lane] += (double)out * q[2 * out];
        }
}

/* What one pair's kernel works on. */
typedef struct line {
    const fc_pair *pair;
    double *c;           /* in: the values; out: the change to the next stage */
    double *nodal;       /* out: the change to the rate's values per node, or NULL if none */
    const double *kappa; /* NULL without diffusion */
    const double *u[2];  /* of the two flows */
    double *slope, *flux, *faces, *spectrum;
} line;

/* Turns the slope into D c'. */
static inline void diffuse(const evaluation *e, int d, const line *l)
{
    const fc_mesh *mesh = e->stepper->sweeper->domain->mesh;
    close_free_ends(l->pair, e->field->holds->held, l->slope);
    for (ptrdiff_t i = 0; i < fc_pair_size(l->pair); i++)
        l->slope[i] *= l->kappa[i];
    if (mesh->axis[d] == mesh->radial)
        add_radial(mesh, l->pair, l->slope, l->nodal);
}

FC_VECTORIZED static void bounded_line(const evaluation *e, int d, const line *l)
{
    const ptrdiff_t size = fc_pair_size(l->pair);
    const fc_stage s = e->stage;
    const double theta = e->theta, *restrict from = l->u[0], *restrict to = l->u[1];
    double *restrict c = l->c, *restrict flux = l->flux, *restrict faces = l->faces;
    for (ptrdiff_t i = 0; i < size; i++)
        flux[i] = fc_lerp(from[i], to[i], theta) * c[i];
    if (l->kappa) {
        if (l->nodal)
            memset(l->nodal, 0, (size_t)size * sizeof *l->nodal);
        fc_apply(l->pair, FC_SLOPE, c, l->spectrum, l->slope);
        diffuse(e, d, l);
        for (ptrdiff_t i = 0; i < size; i++)
            flux[i] -= l->slope[i];
    }
    fc_apply(l->pair, FC_FACES, flux, l->spectrum, faces);

    double *restrict sum = e->stepper->rate + e->stepper->flux_at[d] + l->pair->offset;
    for (ptrdiff_t i = 0; i < size; i++)
        sum[i] = (s.first ? 0 : sum[i]) + s.weight * faces[i];
    for (ptrdiff_t i = 0; s.next && i < size; i++)
        c[i] = s.reach * (faces[i] - faces[i + 2]);
    for (ptrdiff_t i = 0; l->nodal && i < size; i++) {
        c[i] += s.reach * l->nodal[i];
        l->nodal[i] *= s.weight;
    }
}

FC_VECTORIZED static void spectral_line(const evaluation *e, int d, const line *l)
{
    const ptrdiff_t size = fc_pair_size(l->pair);
    const fc_stage s = e->stage;
    const double theta = e->theta, *from = l->u[0], *to = l->u[1];
    double *nodal = l->nodal;
    fc_apply(l->pair, FC_SLOPE, l->c, l->spectrum, l->slope);
    for (ptrdiff_t i = 0; i < size; i++)
        nodal[i] = -fc_lerp(from[i], to[i], theta) * l->slope[i];
    if (l->kappa) {
        diffuse(e, d, l);
        fc_apply(l->pair, FC_FACES, l->slope, l->spectrum, l->faces);
        for (ptrdiff_t i = 0; i < size; i++)
            nodal[i] += l->faces[i + 2] - l->faces[i];
    }
    for (ptrdiff_t i = 0; i < size; i++) {
        l->c[i] = s.reach * nodal[i];
        nodal[i] *= s.weight;
    }
}

static void evaluate_batch(const void *context, int d, const fc_batch *batch, const fc_bench *bench)
{
    const evaluation *e = context;
    const fc_stepper *stepper = e->stepper;
    const fc_mesh *mesh = stepper->sweeper->domain->mesh;
    const bool diffuses = fc_diffuses(e->step);
    const bool nodal = !stepper->bounded || (diffuses && mesh->axis[d] == mesh->radial);
    fc_gather(batch, e->stage.in, bench->tile[0], bench->pitch);
    if (diffuses)
        fc_gather_diffusivity(stepper, d, batch, bench->tile[2], bench->pitch);
    for (int p = 0; p < batch->count; p++) {
        const fc_pair *pair = &batch->pairs[p];
        const ptrdiff_t at = p * bench->pitch;
        const line l = {pair,
                        bench->tile[0] + at,
                        nodal ? bench->tile[1] + at : NULL,
                        diffuses ? bench->tile[2] + at : NULL,
                        {e->step->from->u[d] + pair->offset, e->step->to->u[d] + pair->offset},
                        bench->buffer[0],
                        bench->buffer[1],
                        bench->buffer[2],
                        bench->buffer[3]};
        (stepper->bounded ? bounded_line : spectral_line)(e, d, &l);
    }
    if (e->stage.next)
        fc_scatter_add(batch, bench->tile[0], bench->pitch, e->stage.next);
    if (nodal)
        fc_scatter_add(batch, bench->tile[1], bench->pitch, stepper->rate);
}

void fc_evaluate(const fc_stepper *stepper, const fc_step *step, const fc_field *field,
                 const fc_stage *stage)
{
    const fc_sweeper *sweeper = stepper->sweeper;
    const evaluation e = {stepper, step, field, *stage, fc_theta_at(step, stage->when)};
    fc_set_diffusivity(stepper, step, stage->when);
    fc_team_run(sweeper->threads, sweeper->domain->count, start_nodes, &e);
    for (int d = 0; d < sweeper->domain->mesh->dims; d++)
        fc_sweep(sweeper, d, evaluate_batch, &e);
}
