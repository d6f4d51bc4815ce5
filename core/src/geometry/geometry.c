#include "geometry/geometry.h"

#include <stdlib.h>
#include <string.h>

static int compare_openings(const void *one, const void *other)
{
    const fc_opening *a = one, *b = other;
    return a->source != b->source ? (int)a->source - (int)b->source
                                  : (a->patch > b->patch) - (a->patch < b->patch);
}

static fc_opening opening_of(const fc_opening_node *node)
{
    return (fc_opening){(fc_opening_source)node->source, node->patch, NULL};
}

/* Keeps the first of each run of equal ones, and returns how many that leaves. */
static size_t drop_repeats(fc_opening *list, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || compare_openings(&list[kept - 1], &list[i]) != 0)
            list[kept++] = list[i];
    return kept;
}

static fc_status list_openings(fc_geometry *g, fc_error *error)
{
    FC_SCRATCH(scratch);
    fc_opening *own = FC_ALLOC(&scratch, g->node_count, fc_opening);
    FC_TRY(fc_arena_check(&scratch, error));
    for (size_t i = 0; i < g->node_count; i++)
        own[i] = opening_of(&g->nodes[i]);
    size_t count;
    FC_TRY(fc_comm_gather_all(g->lattice->comm, own, drop_repeats(own, g->node_count), sizeof *own,
                              &g->arena, (void **)&g->openings, &count, error));
    qsort(g->openings, count, sizeof *g->openings, compare_openings);
    g->opening_count = drop_repeats(g->openings, count);
    for (fc_opening *o = g->openings; o < g->openings + g->opening_count; o++)
        if (o->source == FC_SIDE_OF_BOX)
            o->name = fc_lattice_side_name(g->lattice, (int)o->patch / 2, (int)o->patch % 2);
    return FC_OK;
}

static fc_status build(fc_geometry *g, const uint8_t *tags, const fc_list *nodes, fc_error *error)
{
    const fc_lattice *lattice = g->lattice;
    uint8_t *fluid = g->fluid = FC_ALLOC(&g->arena, lattice->count, uint8_t);
    g->node_count = nodes->count;
    g->nodes = FC_ALLOC(&g->arena, nodes->count, fc_opening_node);
    FC_TRY(fc_arena_check(&g->arena, error));
    for (size_t point = 0, count = lattice->count; point < count; point++)
        fluid[point] = tags[point] & FC_TAG_FLUID;
    if (nodes->count > 0)
        memcpy(g->nodes, nodes->items, nodes->count * sizeof *g->nodes);
    g->fluid_count =
        (size_t)fc_comm_sum(lattice->comm, (double)fc_count_fluid(g, lattice->begin, lattice->end));
    return list_openings(g, error);
}

static bool is_domain_of(const fc_geometry *g, const uint8_t *tags, const fc_list *nodes)
{
    uint8_t changed =
        g->node_count != nodes->count ||
        (nodes->count > 0 && memcmp(g->nodes, nodes->items, nodes->count * sizeof *g->nodes) != 0);
    for (size_t point = g->lattice->begin; point < g->lattice->end; point++)
        changed |= g->fluid[point] ^ (tags[point] & FC_TAG_FLUID);
    return fc_comm_all(g->lattice->comm, !changed);
}

fc_status fc_geometry_of(const fc_lattice *lattice, const uint8_t *tags,
                         const fc_openings *openings, fc_geometry *known, fc_geometry **geometry,
                         fc_error *error)
{
    if (known && is_domain_of(known, tags, &openings->nodes)) {
        *geometry = fc_geometry_retain(known);
        return FC_OK;
    }
    fc_arena arena = {0};
    *geometry = FC_ALLOC(&arena, 1, fc_geometry);
    FC_TRY(fc_arena_check(&arena, error));
    **geometry = (fc_geometry){.arena = arena, .users = 1, .lattice = lattice};
    const fc_status status = build(*geometry, tags, &openings->nodes, error);
    if (status != FC_OK) {
        fc_geometry_release(*geometry);
        *geometry = NULL;
    }
    return status;
}

fc_geometry *fc_geometry_retain(fc_geometry *geometry)
{
    geometry->users++;
    return geometry;
}

void fc_geometry_release(fc_geometry *geometry)
{
    if (geometry && --geometry->users == 0)
        fc_arena_free(&geometry->arena);
}

bool fc_same_fluid(const fc_geometry *one, const fc_geometry *other)
{
    const fc_lattice *lattice = one->lattice;
    return fc_comm_all(lattice->comm,
                       one == other || memcmp(one->fluid, other->fluid, lattice->count) == 0);
}

size_t fc_count_fluid(const fc_geometry *geometry, size_t first, size_t beyond)
{
    size_t count = 0;
    for (size_t point = first; point < beyond; point++)
        count += geometry->fluid[point];
    return count;
}

int fc_opening_number(const fc_geometry *g, const fc_opening_node *node)
{
    const fc_opening key = opening_of(node);
    const fc_opening *found =
        bsearch(&key, g->openings, g->opening_count, sizeof key, compare_openings);
    return (int)(found - g->openings) + 1;
}
