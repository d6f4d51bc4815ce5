#include "transport/coefficients.h"

#include "series/openings.h"
#include "transport/projection.h"
#include "util/numeric.h"

/* Slower than this share of the fastest flow, a boundary node is a wall with rounding noise. Taken
 * as inflow, it would soak up dye by diffusion. */
static const double still = 1e-4;

fc_status fc_coefficients_init(fc_coefficients *flow, const fc_sweeper *sweeper,
                               const fc_options *options, fc_contents has, fc_error *error)
{
    const fc_domain *domain = sweeper->domain;
    const bool bounded = options->scheme == FC_SCHEME_BOUNDED;
    *flow = (fc_coefficients){.arena.hot = true, .frame = -1};
    fc_arena *arena = &flow->arena;
    for (int d = 0; d < domain->lattice->dims; d++) {
        flow->u[d] = FC_ALLOC(arena, sweeper->lines[d].size, double);
        if (options->remove_divergence)
            flow->change[d] = FC_ALLOC(arena, sweeper->lines[d].size, double);
        flow->face[d] = bounded ? FC_ALLOC(arena, sweeper->lines[d].size, double) : NULL;
    }
    flow->divergence = bounded ? FC_ALLOC(arena, domain->room, double) : NULL;
    flow->remainder =
        options->remove_divergence ? FC_ALLOC(arena, domain->room, double) : flow->divergence;
    flow->tags = FC_ALLOC(arena, domain->known, uint8_t);
    flow->entry = FC_ALLOC(arena, domain->count, float);
    flow->diffusivity = has.diffusivity ? FC_ALLOC(arena, domain->room, double) : NULL;
    flow->growth = has.region_mask ? FC_ALLOC(arena, domain->count, double) : NULL;
    flow->inward = FC_ALLOC(arena, domain->port_count, float);
    return fc_arena_check(arena, error);
}

void fc_coefficients_clear(fc_coefficients *flow)
{
    fc_arena_free(&flow->arena);
}

typedef struct reading {
    const fc_coefficients *from, *to;
    double theta;
    double *velocity;
} reading;

static void read_batch(const void *context, int d, const fc_batch *batch, const fc_tiles *bench)
{
    const reading *r = context;
    for (int p = 0; p < batch->count; p++) {
        const fc_pair *pair = &batch->pairs[p];
        const double *from = r->from->u[d] + pair->offset, *to = r->to->u[d] + pair->offset;
        for (ptrdiff_t i = 0; i < pair->size; i++)
            bench->tile[0][p * bench->pitch + i] = fc_lerp(from[i], to[i], r->theta);
    }
    fc_scatter(batch, bench->tile[0], bench->pitch, r->velocity);
}

void fc_coefficients_velocity(const fc_coefficients *from, const fc_coefficients *to, double theta,
                              const fc_sweeper *sweeper, int d, double *velocity)
{
    const reading r = {from, to, theta, velocity};
    fc_sweep(sweeper, d, &(fc_pass){read_batch, &r, .writes = velocity});
}

typedef struct loading {
    fc_coefficients *flow;
    double *const *velocity;     /* per node, by d */
    double *divergence, *intake; /* per node */
    bool changed;
} loading;

static void store_batch(const void *context, int d, const fc_batch *batch, const fc_tiles *bench)
{
    const loading *l = context;
    fc_gather(batch, l->velocity[d], bench->tile[0], bench->pitch);
    for (int p = 0; p < batch->count; p++) {
        const fc_pair *pair = &batch->pairs[p];
        double *u = bench->tile[0] + p * bench->pitch;
        fc_store_pair(pair, u, 0, l->flow->u[d] + pair->offset);
        if (l->flow->face[d]) {
            fc_apply(pair, FC_FACES, u, &bench->work, bench->buffer[0]);
            fc_store_pair(pair, bench->buffer[0], 1, l->flow->face[d] + pair->offset);
        }
    }
}

/* Sums each node's faces, after adding any change to them. */
FC_VECTORIZED static void balance_batch(const void *context, int d, const fc_batch *batch,
                                        const fc_tiles *bench)
{
    const loading *l = context;
    double *face = bench->buffer[0];
    for (int p = 0; p < batch->count; p++) {
        const fc_pair *pair = &batch->pairs[p];
        double *divergence = bench->tile[0] + p * bench->pitch,
               *intake = bench->tile[1] + p * bench->pitch;
        double *stored = l->flow->face[d] + pair->offset;
        for (ptrdiff_t i = 0; l->changed && i < pair->size; i++)
            stored[i] += l->flow->change[d][pair->offset + (size_t)i];
        memcpy(face, stored, (size_t)pair->size * sizeof *face);
        for (ptrdiff_t i = 0; i < fc_pair_size(pair); i++)
            divergence[i] = face[i + 2] - face[i];
        /* The donor-cell scheme brings nothing new in through an outer face. */
        for (int lane = 0; lane < 2 && pair->segment[0].end[0] != FC_END_LOOP; lane++)
            face[lane] = face[2 * pair->segment[lane].n + lane] = 0;
        for (ptrdiff_t i = 0; i < fc_pair_size(pair); i++)
            intake[i] = fc_max(face[i], 0) - fc_min(face[i + 2], 0);
    }
    (d ? fc_scatter_add : fc_scatter)(batch, bench->tile[0], bench->pitch, l->divergence);
    (d ? fc_scatter_add : fc_scatter)(batch, bench->tile[1], bench->pitch, l->intake);
}

static void balance(const fc_sweeper *sweeper, const loading *l)
{
    fc_sweep_axes(sweeper, false, &(fc_pass){balance_batch, l, .adds = {l->divergence, l->intake}});
    double intake = 0;
    for (size_t node = 0; node < sweeper->domain->count; node++)
        intake = fc_max(intake, l->intake[node]);
    l->flow->intake = fc_comm_max(sweeper->domain->lattice->comm, intake);
}

static void pack_velocity(const fc_sweeper *sweeper, const fc_options *options,
                          const fc_flow *sample, const fc_coefficients *earlier, int d,
                          double *velocity)
{
    const fc_domain *domain = sweeper->domain;
    const int axis = domain->lattice->axis[d];
    const double scale = options->time_scale * options->velocity_scale / domain->lattice->h[axis];
    if (earlier)
        fc_coefficients_velocity(earlier, earlier, 0, sweeper, d, velocity);
    for (size_t node = 0; node < domain->count; node++)
        if (!earlier || sample->tags[domain->point_of[node]] & FC_TAG_FLUID)
            velocity[node] = scale * sample->velocity[axis][domain->point_of[node]];
}

static void pack_properties(fc_coefficients *flow, const fc_domain *domain,
                            const fc_options *options, const fc_flow *sample,
                            const fc_coefficients *earlier)
{
    flow->diffusion = flow->diffusivity ? 0 : options->diffusivity;
    for (size_t node = 0; node < domain->count; node++) {
        const int32_t point = domain->point_of[node];
        const bool covered = earlier && !(sample->tags[point] & FC_TAG_FLUID);
        flow->tags[node] = covered ? earlier->tags[node] : sample->tags[point];
        if (flow->growth)
            flow->growth[node] = flow->tags[node] & FC_TAG_REGION ? options->time_scale : 0;
        if (flow->diffusivity) {
            flow->diffusivity[node] =
                covered ? earlier->diffusivity[node] : sample->diffusivity[point];
            flow->diffusion = fc_max(flow->diffusion, flow->diffusivity[node]);
        }
    }
    fc_domain_exchange_halo(domain, flow->tags, 1, FC_HALO);
    if (flow->diffusivity) {
        flow->diffusion = fc_comm_max(domain->lattice->comm, flow->diffusion);
        fc_transpose_to_pencil(&domain->transpose, flow->diffusivity, sizeof(double));
    }
}

static void measure(fc_coefficients *flow, const fc_domain *domain, const loading *l)
{
    size_t fastest = 0;
    flow->speed = 0;
    for (size_t node = 0; node < domain->count; node++) {
        double speed = 0;
        for (int d = 0; d < domain->lattice->dims; d++)
            speed += fabs(l->velocity[d][node]);
        if (!(speed <= flow->speed)) {
            flow->speed = isnan(speed) ? INFINITY : speed;
            fastest = (size_t)domain->point_of[node];
        }
    }
    fc_lattice_position(domain->lattice, fastest, flow->fastest);
    flow->speed =
        fc_comm_max_record(domain->lattice->comm, flow->speed, flow->fastest, sizeof flow->fastest);
}

static void mark_ports(fc_coefficients *flow, const fc_domain *domain, double *const velocity[3])
{
    memset(flow->entry, 0, domain->count * sizeof *flow->entry);
    for (size_t p = 0; p < domain->port_count; p++) {
        const fc_boundary_node *port = &domain->ports[p];
        const int32_t node = fc_boundary_unknown(port, 0);
        double inward = port->side ? -velocity[port->d][node] : velocity[port->d][node];
        if (port->on_axis || !(fabs(inward) > still * flow->speed))
            inward = 0;
        flow->inward[p] = (float)fc_clamp(inward, -1e30, 1e30);
        const float entry = port->kind == FC_BOUNDARY_INFLOW    ? 1
                            : port->kind == FC_BOUNDARY_OUTFLOW ? -1
                                                                : flow->inward[p];
        /* At a corner, inflow through either face wins. */
        float *at_node = &flow->entry[node];
        *at_node = entry > 0 || *at_node > 0 ? fmaxf(entry, *at_node) : fminf(entry, *at_node);
    }
}

fc_status fc_coefficients_load(fc_coefficients *flow, const fc_sweeper *sweeper,
                               const fc_options *options, const fc_flow *sample,
                               const fc_coefficients *earlier, double *const scratch[5],
                               fc_error *error)
{
    const fc_domain *domain = sweeper->domain;
    loading l = {flow, scratch, flow->divergence, scratch[3], false};
    flow->frame = -1;
    for (int d = 0; d < domain->lattice->dims; d++) {
        pack_velocity(sweeper, options, sample, earlier, d, scratch[d]);
        fc_sweep(sweeper, d, &(fc_pass){store_batch, &l, .reads = {scratch[d]}});
        fc_domain_exchange_halo(domain, scratch[d], sizeof(double), FC_HALO);
    }
    pack_properties(flow, domain, options, sample, earlier);
    measure(flow, domain, &l);
    mark_ports(flow, domain, scratch);

    const fc_crossing crossing = {
        domain, flow->tags, sample->tags, {scratch[0], scratch[1], scratch[2]}, flow->entry};
    flow->has_openings = false;
    if (sample->has.inflow_mask)
        FC_TRY(fc_name_openings(&crossing, error));
    else if (options->find_openings && !options->boundary)
        FC_TRY(fc_find_openings(&crossing, &flow->has_openings, error));
    if (flow->divergence)
        balance(sweeper, &l);
    if (options->remove_divergence) {
        fc_project(flow, sweeper, scratch);
        l.divergence = flow->remainder;
        l.changed = true;
        balance(sweeper, &l);
    }
    flow->frame = sample->frame;
    return FC_OK;
}
