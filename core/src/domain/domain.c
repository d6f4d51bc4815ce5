#include "domain/domain.h"

#include "grid/slab.h"

/* Counts the boundary unknowns, and lists them if there is room. */
static size_t list_boundary(const fc_domain *domain, fc_boundary_node *list)
{
    const fc_lattice *lattice = domain->lattice;
    size_t count = 0;
    for (int d = 0; d < lattice->dims; d++)
        for (size_t r = 0; r < 2 * domain->segments[d].count; r++) {
            const fc_segment *segment = &domain->segments[d].list[r / 2];
            const int axis = lattice->axis[d], side = (int)(r % 2);
            if (!fc_end_is_open(segment->end[side]))
                continue;
            const bool box = fc_segment_ends_at_box(lattice, axis, segment, side);
            if (list)
                list[count] = (fc_boundary_node){
                    segment, d, side, box ? lattice->face[axis][side] : FC_BOUNDARY_AUTOMATIC};
            count++;
        }
    return count;
}

/* Counts the spans, and lists them if there is room. */
static size_t list_spans(fc_domain *domain)
{
    const int32_t width = domain->lattice->n[domain->lattice->axis[0]];
    size_t count = 0;
    for (size_t row = 0; row < domain->row_count; row++) {
        const int32_t *unknowns = domain->unknown_at + row * (size_t)width;
        for (int32_t i = 0; i < width; i++) {
            if (unknowns[i] < 0)
                continue;
            count += i == 0 || unknowns[i - 1] < 0;
            if (domain->spans && domain->spans[count - 1].n++ == 0)
                domain->spans[count - 1] = (fc_span){unknowns[i], 1, i};
        }
        if (domain->spans)
            domain->row_spans[row + 1] = count;
    }
    return count;
}

static void number_unknowns(fc_domain *domain)
{
    const fc_geometry *geometry = domain->geometry;
    const fc_lattice *lattice = domain->lattice;
    int32_t own = 0, other = (int32_t)domain->count;
    for (size_t point = 0; point < lattice->count; point++) {
        domain->unknown_at[point] = -1;
        if (geometry->fluid[point]) {
            domain->unknown_at[point] = fc_lattice_owns(lattice, point) ? own++ : other++;
            domain->point_of[domain->unknown_at[point]] = (int32_t)point;
        }
    }
    for (int side = 0; side < 2; side++)
        for (int depth = 0; depth < FC_HALO && fc_slab_neighbour(lattice, side) >= 0; depth++) {
            const size_t face = side ? lattice->end : lattice->begin;
            const size_t points = (size_t)((depth + 1) * lattice->stride[lattice->slab.axis]);
            (side ? domain->edge : domain->halo)[side][depth] =
                fc_count_fluid(geometry, face - points, face);
            (side ? domain->halo : domain->edge)[side][depth] =
                fc_count_fluid(geometry, face, face + points);
        }
}

fc_status fc_domain_init(fc_domain *domain, fc_geometry *geometry, bool open_walls, fc_error *error)
{
    const fc_lattice *lattice = geometry->lattice;
    *domain = (fc_domain){.geometry = fc_geometry_retain(geometry),
                          .lattice = lattice,
                          .count = fc_count_fluid(geometry, lattice->begin, lattice->end),
                          .known = fc_count_fluid(geometry, 0, lattice->count)};
    fc_arena *arena = &domain->arena;
    domain->unknown_at = FC_ALLOC(arena, lattice->count, int32_t);
    domain->point_of = FC_ALLOC(arena, domain->known, int32_t);
    FC_TRY(fc_arena_check(arena, error));
    number_unknowns(domain);
    for (int d = 0; d < lattice->dims; d++)
        FC_TRY(fc_find_segments(lattice, domain->unknown_at, lattice->axis[d], open_walls, arena,
                                &domain->segments[d], error));
    domain->length = domain->known;
    FC_TRY(fc_transpose_init(&domain->transpose, lattice, domain->segments, domain->unknown_at,
                             &domain->length, arena, error));

    domain->boundary_count = list_boundary(domain, NULL);
    domain->boundary = FC_ALLOC(arena, domain->boundary_count, fc_boundary_node);
    domain->row_count = lattice->count / (size_t)lattice->n[lattice->axis[0]];
    domain->row_spans = FC_ALLOC(arena, domain->row_count + 1, size_t);
    domain->spans = FC_ALLOC(arena, list_spans(domain), fc_span);
    FC_TRY(fc_arena_check(arena, error));
    list_boundary(domain, domain->boundary);
    list_spans(domain);
    return FC_OK;
}

void fc_domain_clear(fc_domain *domain)
{
    fc_geometry_release(domain->geometry);
    fc_arena_free(&domain->arena);
}

/* The messages are in the order of fc_slab_exchange_halo's. */
void fc_domain_exchange_halo(const fc_domain *domain, void *field, size_t size, int depth)
{
    const fc_lattice *lattice = domain->lattice;
    const size_t between = domain->count + domain->halo[0][FC_HALO - 1];
    char *values = field;
    if (lattice->slab.owners == 1)
        return;
    for (int side = 0; side < 2; side++) {
        const size_t sent = domain->edge[side][depth - 1],
                     received = domain->halo[!side][depth - 1];
        fc_comm_send(lattice->comm, fc_slab_neighbour(lattice, side),
                     values + (side ? domain->count - sent : 0) * size, sent * size);
        fc_comm_receive(lattice->comm, fc_slab_neighbour(lattice, !side),
                        values + (side ? between - received : between) * size, received * size);
    }
    fc_comm_exchange(lattice->comm);
}
