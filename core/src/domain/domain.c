#include "domain/domain.h"

#include "frame/slab.h"
#include "frame/spread.h"

/* Counts the ports, and lists them if there is room. */
static size_t list_ports(const fc_domain *domain, fc_port *ports)
{
    const fc_mesh *mesh = domain->mesh;
    size_t count = 0;
    for (int d = 0; d < mesh->dims; d++)
        for (size_t r = 0; r < 2 * domain->runs[d].count; r++) {
            const fc_run *run = &domain->runs[d].list[r / 2];
            const int axis = mesh->axis[d], side = (int)(r % 2);
            if (!fc_end_is_open(run, side))
                continue;
            const bool box = fc_run_ends_at_box(mesh, axis, run, side);
            if (ports)
                ports[count] =
                    (fc_port){run, d, side, box ? mesh->face[axis][side] : FC_BOUNDARY_AUTOMATIC,
                              box && axis == mesh->radial && side == mesh->axis_side};
            count++;
        }
    return count;
}

/* Counts the spans, and lists them if there is room. */
static size_t list_spans(fc_domain *domain)
{
    const int32_t width = domain->mesh->n[domain->mesh->axis[0]];
    size_t count = 0;
    for (size_t row = 0; row < domain->row_count; row++) {
        const int32_t *nodes = domain->node_at + row * (size_t)width;
        for (int32_t i = 0; i < width; i++) {
            if (nodes[i] < 0)
                continue;
            count += i == 0 || nodes[i - 1] < 0;
            if (domain->spans && domain->spans[count - 1].n++ == 0)
                domain->spans[count - 1] = (fc_span){nodes[i], 1, i};
        }
        if (domain->spans)
            domain->row_spans[row + 1] = count;
    }
    return count;
}

static void number_nodes(fc_domain *domain, const fc_sample *sample)
{
    const fc_mesh *mesh = domain->mesh;
    int32_t own = 0, other = (int32_t)domain->count;
    for (size_t site = 0; site < mesh->count; site++) {
        domain->node_at[site] = -1;
        if (sample->tags[site] & FC_TAG_FLUID) {
            domain->node_at[site] = fc_mesh_owns(mesh, site) ? own++ : other++;
            domain->site_of[domain->node_at[site]] = (int32_t)site;
        }
    }
    for (int side = 0; side < 2; side++)
        for (int depth = 0; depth < FC_MOST_REACH && fc_slab_neighbour(mesh, side) >= 0; depth++) {
            const size_t rim = side ? mesh->end : mesh->begin;
            const size_t sites = (size_t)((depth + 1) * mesh->stride[mesh->slab.axis]);
            (side ? domain->edge : domain->halo)[side][depth] =
                fc_sample_count_fluid(sample, rim - sites, rim);
            (side ? domain->halo : domain->edge)[side][depth] =
                fc_sample_count_fluid(sample, rim, rim + sites);
        }
}

fc_status fc_domain_init(fc_domain *domain, const fc_mesh *mesh, const fc_sample *sample,
                         bool open_walls, fc_error *error)
{
    *domain = (fc_domain){.mesh = mesh,
                          .count = fc_sample_count_fluid(sample, mesh->begin, mesh->end),
                          .known = fc_sample_count_fluid(sample, 0, mesh->count),
                          .total = sample->fluid_count};
    fc_arena *arena = &domain->arena;
    domain->node_at = FC_TAKE(arena, mesh->count, int32_t);
    domain->site_of = FC_TAKE(arena, domain->known, int32_t);
    FC_TRY(fc_arena_check(arena, error));
    number_nodes(domain, sample);
    for (int d = 0; d < mesh->dims; d++)
        FC_TRY(fc_find_runs(mesh, domain->node_at, mesh->axis[d], open_walls, arena,
                            &domain->runs[d], error));
    domain->room = domain->known;
    FC_TRY(fc_transit_init(&domain->transit, mesh, domain->node_at, &domain->room, arena, error));

    domain->port_count = list_ports(domain, NULL);
    domain->ports = FC_TAKE(arena, domain->port_count, fc_port);
    domain->row_count = mesh->count / (size_t)mesh->n[mesh->axis[0]];
    domain->row_spans = FC_TAKE(arena, domain->row_count + 1, size_t);
    domain->spans = FC_TAKE(arena, list_spans(domain), fc_span);
    FC_TRY(fc_arena_check(arena, error));
    list_ports(domain, domain->ports);
    list_spans(domain);
    return FC_OK;
}

void fc_domain_clear(fc_domain *domain)
{
    fc_arena_free(&domain->arena);
}

bool fc_domain_matches(const fc_domain *domain, const fc_sample *sample)
{
    bool same = sample->fluid_count == domain->total;
    for (size_t node = 0; same && node < domain->count; node++)
        same = sample->tags[domain->site_of[node]] & FC_TAG_FLUID;
    return fc_party_all(domain->mesh->party, same);
}

/* The messages are in the order of fc_slab_share's. */
void fc_domain_share(const fc_domain *domain, void *field, size_t size, int depth)
{
    const fc_mesh *mesh = domain->mesh;
    const size_t between = domain->count + domain->halo[0][FC_MOST_REACH - 1];
    char *values = field;
    if (mesh->slab.owners == 1)
        return;
    for (int side = 0; side < 2; side++) {
        const size_t sent = domain->edge[side][depth - 1],
                     received = domain->halo[!side][depth - 1];
        fc_party_send(mesh->party, fc_slab_neighbour(mesh, side),
                      values + (side ? domain->count - sent : 0) * size, sent * size);
        fc_party_receive(mesh->party, fc_slab_neighbour(mesh, !side),
                         values + (side ? between - received : between) * size, received * size);
    }
    fc_party_trade(mesh->party);
}

void fc_domain_pack(const fc_domain *domain, const double *sites, double scale, double *nodes)
{
    for (size_t node = 0; node < domain->count; node++)
        nodes[node] = scale * sites[domain->site_of[node]];
}

fc_status fc_domain_remap(const fc_domain *from, const double *old, const fc_domain *to,
                          double *values, fc_error *error)
{
    const fc_mesh *mesh = to->mesh;
    fc_arena arena = {0};
    uint8_t *state = FC_TAKE(&arena, mesh->count, uint8_t);
    double *box = FC_TAKE(&arena, mesh->count, double);
    size_t *queue = FC_TAKE(&arena, to->count, size_t);
    const fc_status status = fc_arena_check(&arena, error);
    if (status == FC_OK) {
        for (size_t node = 0; node < to->count; node++) {
            const int32_t site = to->site_of[node], before = from->node_at[site];
            state[site] = before >= 0 ? FC_SPREAD_KNOWN : FC_SPREAD_WANTED;
            box[site] = before >= 0 ? old[before] : 0;
        }
        fc_spread(mesh, state, box, queue);
        fc_domain_pack(to, box, 1, values);
    }
    fc_arena_free(&arena);
    return status;
}
