#include "domain/domain.h"

#include <math.h>

#include "frame/spread.h"

static bool is_fluid(const fc_domain *domain, ptrdiff_t site)
{
    return site >= 0 && domain->node_at[site] >= 0;
}

static bool line_is_all_fluid(const fc_domain *domain, size_t site, int axis)
{
    for (int i = 0; i < domain->mesh->n[axis]; i++)
        if (!is_fluid(domain, (ptrdiff_t)site + i * domain->mesh->stride[axis]))
            return false;
    return true;
}

static bool starts_run(const fc_domain *domain, size_t site, const int at[3], int axis)
{
    return !is_fluid(domain, fc_mesh_shift(domain->mesh, site, at, axis, -1)) ||
           (at[axis] == 0 && line_is_all_fluid(domain, site, axis));
}

static bool ends_at_box(const fc_mesh *mesh, int axis, const fc_run *run, int side)
{
    return !fc_mesh_periodic(mesh, axis) &&
           (side ? run->start + run->n == mesh->n[axis] : run->start == 0);
}

static fc_end end_kind(const fc_mesh *mesh, int axis, const fc_run *run, int side, bool open_walls)
{
    if (fc_mesh_periodic(mesh, axis) && run->n == mesh->n[axis])
        return FC_END_LOOP;
    const bool open = ends_at_box(mesh, axis, run, side)
                          ? mesh->face[axis][side] != FC_BOUNDARY_WALL
                          : open_walls;
    if (!open)
        return FC_END_WALL;
    return run->n >= FC_SHORTEST_FIT ? FC_END_OPEN : FC_END_SHORT;
}

static fc_mirror mirror_kind(const fc_mesh *mesh, int axis, const fc_run *run, int side)
{
    const double distance = fabs(mesh->radius + run->start + side * (run->n - 1));
    if (axis != mesh->radial || run->n < FC_SHORTEST_FIT || !ends_at_box(mesh, axis, run, side))
        return FC_MIRROR_NONE;
    if (side == mesh->axis_side)
        return FC_MIRROR_ON_NODE;
    return fabs(distance - 0.5) < 0.01 ? FC_MIRROR_ON_FACE : FC_MIRROR_NONE;
}

/* Follows a run from its first site, and lists its nodes in `table` unless they are consecutive. */
static fc_run trace_run(const fc_domain *domain, size_t site, const int at[3], int axis,
                        int32_t *table)
{
    const fc_mesh *mesh = domain->mesh;
    fc_run run = {.first = domain->node_at[site], .start = at[axis]};
    for (; run.n < mesh->n[axis]; run.n++) {
        const ptrdiff_t next = fc_mesh_shift(mesh, site, at, axis, run.n);
        if (!is_fluid(domain, next))
            break;
        if (table)
            table[run.n] = domain->node_at[next];
    }
    if (mesh->stride[axis] > 1 || run.start + run.n > mesh->n[axis])
        run.nodes = table;
    return run;
}

static fc_status find_runs(fc_domain *domain, int d, bool open_walls, fc_error *error)
{
    const fc_mesh *mesh = domain->mesh;
    const int axis = mesh->axis[d];
    int at[3];
    size_t count = 0;
    for (size_t node = 0; node < domain->count; node++) {
        fc_mesh_indices(mesh, (size_t)domain->site_of[node], at);
        count += starts_run(domain, (size_t)domain->site_of[node], at, axis);
    }
    fc_run *run = domain->runs[d] = FC_TAKE(&domain->arena, count, fc_run);
    int32_t *table = NULL;
    if (d > 0 || fc_mesh_periodic(mesh, axis))
        table = FC_TAKE(&domain->arena, domain->count, int32_t);
    FC_TRY(fc_arena_check(&domain->arena, error));
    domain->run_count[d] = count;

    for (size_t node = 0; node < domain->count; node++) {
        const size_t site = (size_t)domain->site_of[node];
        fc_mesh_indices(mesh, site, at);
        if (!starts_run(domain, site, at, axis))
            continue;
        *run = trace_run(domain, site, at, axis, table);
        for (int side = 0; side < 2; side++) {
            run->end[side] = (uint8_t)end_kind(mesh, axis, run, side, open_walls);
            run->mirror[side] = (uint8_t)mirror_kind(mesh, axis, run, side);
        }
        if (table)
            table += run->n;
        run++;
    }
    return FC_OK;
}

/* Counts the ports, and lists them if there is room. */
static size_t list_ports(const fc_domain *domain, fc_port *ports)
{
    const fc_mesh *mesh = domain->mesh;
    size_t count = 0;
    for (int d = 0; d < mesh->dims; d++)
        for (size_t r = 0; r < 2 * domain->run_count[d]; r++) {
            const fc_run *run = &domain->runs[d][r / 2];
            const int axis = mesh->axis[d], side = (int)(r % 2);
            if (run->end[side] != FC_END_OPEN && run->end[side] != FC_END_SHORT)
                continue;
            const bool box = ends_at_box(mesh, axis, run, side);
            if (ports)
                ports[count] =
                    (fc_port){run, d, side, box ? mesh->face[axis][side] : FC_BOUNDARY_AUTOMATIC,
                              box && axis == mesh->radial && side == mesh->axis_side};
            count++;
        }
    return count;
}

static void list_spans(fc_domain *domain)
{
    const int32_t width = domain->mesh->n[domain->mesh->axis[0]];
    size_t count = 0;
    for (size_t row = 0; row < domain->row_count; row++) {
        const int32_t *nodes = domain->node_at + row * (size_t)width;
        for (int32_t i = 0; i < width; i++) {
            if (nodes[i] < 0)
                continue;
            if (i == 0 || nodes[i - 1] < 0)
                domain->spans[count++] = (fc_span){nodes[i], 0, i};
            domain->spans[count - 1].n++;
        }
        domain->row_spans[row + 1] = count;
    }
}

fc_status fc_domain_init(fc_domain *domain, const fc_mesh *mesh, const fc_sample *sample,
                         bool open_walls, fc_error *error)
{
    *domain = (fc_domain){.mesh = mesh, .count = sample->fluid_count};
    fc_arena *arena = &domain->arena;
    domain->node_at = FC_TAKE(arena, mesh->count, int32_t);
    domain->site_of = FC_TAKE(arena, domain->count, int32_t);
    FC_TRY(fc_arena_check(arena, error));
    int32_t node = 0;
    for (size_t site = 0; site < mesh->count; site++) {
        domain->node_at[site] = -1;
        if (sample->tags[site] & FC_TAG_FLUID) {
            domain->site_of[node] = (int32_t)site;
            domain->node_at[site] = node++;
        }
    }
    for (int d = 0; d < mesh->dims; d++)
        FC_TRY(find_runs(domain, d, open_walls, error));

    domain->port_count = list_ports(domain, NULL);
    domain->ports = FC_TAKE(arena, domain->port_count, fc_port);
    domain->row_count = mesh->count / (size_t)mesh->n[mesh->axis[0]];
    domain->row_spans = FC_TAKE(arena, domain->row_count + 1, size_t);
    /* The seam of a periodic row may cut one run in two. */
    domain->spans = FC_TAKE(arena, domain->run_count[0] + domain->row_count, fc_span);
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
    if (sample->fluid_count != domain->count)
        return false;
    for (size_t node = 0; node < domain->count; node++)
        if (!(sample->tags[domain->site_of[node]] & FC_TAG_FLUID))
            return false;
    return true;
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
