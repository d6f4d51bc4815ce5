#include "grid/pass_on.h"

#include <stdlib.h>
#include <string.h>

#include "grid/array.h"
#include "grid/vector.h"
#include "grid/writer.h"

fc_piece fc_refined_piece(const fc_dataset *dataset, int factor, const int nodes[3])
{
    const fc_piece *coarse = &dataset->piece;
    fc_piece fine = {0};
    for (int a = 0; a < 3 && coarse->nodes[0] > 0; a++) {
        const int beyond = coarse->first[a] + coarse->nodes[a];
        const int last = beyond == dataset->whole.nodes[a] ? nodes[a] - 1 : (beyond - 1) * factor;
        const int low = coarse->ghosts[2 * a] * factor, high = coarse->ghosts[2 * a + 1];
        fine.first[a] = coarse->first[a] * factor;
        fine.nodes[a] = last + 1 - fine.first[a];
        fine.ghosts[2 * a] = low < fine.nodes[a] ? low : fine.nodes[a];
        fine.ghosts[2 * a + 1] = high ? last - (beyond - 1 - high) * factor : 0;
    }
    return fine;
}

static int64_t source_of(const fc_dataset *dataset, fc_place place, size_t number)
{
    return dataset->sources[place] ? dataset->sources[place][number] : (int64_t)number;
}

/* The input's nodes round one of the output's. */
typedef struct corners {
    int count;
    int64_t node[8];     /* as numbered in the arrays */
    double elsewhere[8]; /* or in the whole grid if another rank has it, and otherwise -1 */
    double weight[8];
} corners;

/* Fine nodes past the last coarse one belong to a periodic axis, and lead back to the first. */
static void place_corner(const fc_dataset *dataset, const int at[3], corners *c)
{
    const fc_piece *piece = &dataset->piece;
    int whole[3], own[3];
    bool here = true;
    for (int a = 0; a < 3; a++) {
        whole[a] = (piece->first[a] + at[a]) % dataset->whole.nodes[a];
        own[a] = whole[a] >= piece->first[a] ? whole[a] - piece->first[a] : at[a] - 1;
        here &= whole[a] >= piece->first[a];
    }
    c->node[c->count] = source_of(dataset, FC_AT_NODES, fc_node_number(piece->nodes, own));
    c->elsewhere[c->count] = here ? -1 : (double)fc_node_number(dataset->whole.nodes, whole);
}

static corners corners_of(const fc_passing *p, size_t node)
{
    int fine[3];
    fc_indices_of(p->piece.nodes, node, fine);
    corners c = {0};
    for (int corner = 0; corner < 8; corner++) {
        int at[3];
        double weight = 1;
        for (int a = 0; a < 3; a++) {
            const int part = fine[a] % p->factor;
            at[a] = fine[a] / p->factor + (corner >> a & 1);
            weight *= (double)(corner >> a & 1 ? part : p->factor - part) / p->factor;
        }
        if (weight > 0) {
            place_corner(p->dataset, at, &c);
            c.weight[c.count++] = weight;
        }
    }
    return c;
}

static int64_t nearest_node(const fc_passing *p, size_t node)
{
    const corners c = corners_of(p, node);
    int nearest = 0;
    for (int k = 1; k < c.count; k++)
        nearest = c.weight[k] > c.weight[nearest] ? k : nearest;
    return c.node[nearest];
}

static int64_t parent_cell(const fc_passing *p, size_t cell)
{
    const fc_dataset *dataset = p->dataset;
    int64_t parent = 0, stride = 1;
    for (int a = 0; a < 3; a++) {
        const int from = fc_count_along(dataset->piece.nodes[a], FC_AT_CELLS);
        const size_t to = (size_t)fc_count_along(p->piece.nodes[a], FC_AT_CELLS);
        const int i = (int)(cell % to) / p->factor;
        parent += (i < from ? i : from - 1) * stride;
        stride *= from;
        cell /= to;
    }
    return source_of(dataset, FC_AT_CELLS, (size_t)parent);
}

static fc_status pass(const fc_passing *p, fc_place place, const fc_writer *writer, fc_error *error)
{
    const fc_dataset *dataset = p->dataset;
    bool any = false;
    for (const fc_named_array *array = dataset->arrays; array; array = array->next)
        any |= array->info.place == place;
    if (!any || p->piece.nodes[0] == 0)
        return FC_OK;
    const size_t count = fc_count_at(p->piece.nodes, place);
    FC_SCRATCH(arena);
    int64_t *sources = p->factor > 1 ? FC_ALLOC(&arena, count, int64_t) : dataset->sources[place];
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t i = 0; p->factor > 1 && i < count; i++)
        sources[i] = (place == FC_AT_NODES ? nearest_node : parent_cell)(p, i);
    const int outcome = writer->pass(writer->user, dataset->owner, place, sources, count);
    return fc_writer_status(outcome, (double)count * sizeof(double), error);
}

/* Between the nodes */

bool fc_has_one_mark(const fc_named_array *array, fc_comm *comm)
{
    double bounds[2] = {-INFINITY, -INFINITY}; /* of what is not 0: the most, and minus the least */
    const fc_array view = array ? fc_component_of(array, 0) : (fc_array){NULL};
    for (size_t i = 0; array && i < array->info.length && bounds[0] <= -bounds[1]; i++) {
        const double value = fc_array_at(&view, i);
        for (int k = 0; k < 2 && fabs(value) > 0; k++)
            bounds[k] = fc_max(bounds[k], k ? -value : value);
    }
    fc_comm_reduce(comm, FC_MAX, bounds, 2);
    return array && array->info.components == 1 && bounds[0] <= -bounds[1];
}

/* An array that is being refined. The last nodes of a periodic axis lie between the input's last
 * plane and its first, which another rank may have. */
typedef struct refining {
    const fc_named_array *array; /* NULL on a rank that lacks it */
    bool is_mask;
    double *planes;      /* for each node of those first planes, its number and its components */
    size_t count, bytes; /* of these records, and of each */
} refining;

static int compare(const void *one, const void *other)
{
    const double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

static fc_status gather_first_planes(const fc_passing *p, refining *r, fc_arena *arena,
                                     fc_error *error)
{
    const fc_piece *piece = &p->dataset->piece;
    const int components = r->array ? r->array->info.components : 0;
    const size_t width = 1 + (size_t)fc_comm_max(p->lattice->comm, components);
    const bool alike = r->array && width == 1 + (size_t)components;
    int plane[3][3];
    size_t own = 0;
    for (int a = 0; a < 3; a++) {
        memcpy(plane[a], piece->nodes, sizeof *plane);
        plane[a][a] = alike && piece->first[a] == 0 && p->lattice->whole[a] > 1 &&
                      fc_lattice_periodic(p->lattice, a);
        own += fc_count_at(plane[a], FC_AT_NODES);
    }
    r->bytes = width * sizeof(double);
    double *records = fc_alloc(arena, own, r->bytes), *next = records;
    FC_TRY(fc_arena_check(arena, error));
    for (int a = 0; alike && a < 3; a++)
        for (size_t i = 0; i < fc_count_at(plane[a], FC_AT_NODES); i++) {
            int at[3];
            fc_indices_of(plane[a], i, at);
            const int64_t node =
                source_of(p->dataset, FC_AT_NODES, fc_node_number(piece->nodes, at));
            *next++ = (double)(fc_node_number(p->dataset->whole.nodes, piece->first) +
                               fc_node_number(p->dataset->whole.nodes, at));
            for (int c = 0; c < components; c++) {
                const fc_array view = fc_component_of(r->array, c);
                *next++ = fc_array_at(&view, (size_t)node);
            }
        }
    FC_TRY(fc_comm_gather_all(p->lattice->comm, records, own, r->bytes, arena, (void **)&r->planes,
                              &r->count, error));
    qsort(r->planes, r->count, r->bytes, compare);
    return FC_OK;
}

/* A mask holds where more than half of the weight has it, as in the solver's own refinement. */
static double value_between(const refining *r, const corners *c, int component)
{
    const fc_array view = fc_component_of(r->array, component);
    double sum = 0, marked = 0, most = 0, mark = 0;
    for (int k = 0; k < c->count; k++) {
        const double *record =
            c->elsewhere[k] >= 0 && r->count > 0
                ? bsearch(&c->elsewhere[k], r->planes, r->count, r->bytes, compare)
                : NULL;
        const double value =
            record ? record[1 + component] : fc_array_at(&view, (size_t)c->node[k]);
        sum += c->weight[k] * value;
        marked += fabs(value) > 0 ? c->weight[k] : 0;
        if (fabs(value) > 0 && c->weight[k] > most) {
            most = c->weight[k];
            mark = value;
        }
    }
    return !r->is_mask ? sum : marked > 0.5 + 1e-9 ? mark : isnan(sum) ? NAN : 0;
}

/* Collective, with NULL on a rank that lacks the array. */
static fc_status interpolate(const fc_passing *p, const fc_named_array *array,
                             const fc_writer *writer, fc_error *error)
{
    FC_SCRATCH(arena);
    refining r = {array, .is_mask = p->factor > 1 && fc_has_one_mark(array, p->lattice->comm)};
    if (p->factor > 1 && p->lattice->comm)
        FC_TRY(gather_first_planes(p, &r, &arena, error));
    if (!array)
        return FC_OK;
    fc_array_info info = array->info;
    for (size_t m = 0; m < FC_COUNT(p->masks) && info.components == 1; m++)
        r.is_mask |= p->masks[m] && strcmp(p->masks[m], info.name) == 0;
    info.length = fc_count_at(p->piece.nodes, FC_AT_NODES);
    info.passed = !p->dataset->sampled;
    info.active &= !info.passed;
    void *values;
    FC_TRY(fc_write_array(writer, &info, &values, error));
    if (p->factor == 1) {
        memcpy(values, array->values,
               info.length * (size_t)info.components * fc_type_size(info.type));
        return FC_OK;
    }
    for (size_t node = 0, i = 0; values && node < info.length; node++) {
        const corners c = corners_of(p, node);
        for (int component = 0; component < info.components; component++)
            fc_store_as(info.type, values, i++, value_between(&r, &c, component));
    }
    return FC_OK;
}

/* The first from this one on, or NULL. */
static const fc_named_array *to_interpolate(const fc_named_array *array)
{
    while (array && (!array->values || array->info.place != FC_AT_NODES ||
                     strcmp(array->info.name, FC_GHOST_ARRAY) == 0 ||
                     strcmp(array->info.name, FC_SELECTION_ARRAY) == 0))
        array = array->next;
    return array;
}

fc_status fc_pass_on(const fc_passing *p, const fc_writer *writer, fc_error *error)
{
    if (!writer->pass)
        return FC_OK;
    FC_TRY(fc_writer_status(writer->pass(writer->user, p->dataset->owner, FC_AT_DATASET, NULL, 0),
                            0, error));
    const bool sampled = p->dataset->sampled;
    for (fc_place place = FC_AT_NODES; !sampled && place <= FC_AT_CELLS; place++)
        FC_TRY(pass(p, place, writer, error));
    const fc_named_array *array = p->piece.nodes[0] > 0 ? to_interpolate(p->dataset->arrays) : NULL;
    while ((p->factor > 1 || sampled) && fc_comm_any(p->lattice->comm, array)) {
        FC_TRY(interpolate(p, array, writer, error));
        array = array ? to_interpolate(array->next) : NULL;
    }
    return FC_OK;
}
