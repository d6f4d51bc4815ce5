#include "grid/pass_on.h"

#include <string.h>

#include "grid/array.h"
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

/* The input's nodes round one of the output's, numbered as in the arrays. */
typedef struct corners {
    int count;
    int64_t node[8];
    double weight[8];
} corners;

/* Fine nodes past the last coarse one belong to a periodic axis, and lead back to the first. If
 * another rank has that, they repeat the last. */
static corners corners_of(const fc_dataset *dataset, int factor, const fc_piece *fine, size_t node)
{
    const int *from = dataset->piece.nodes;
    corners c = {1, {0}, {1}};
    int64_t stride = 1;
    for (int a = 0; a < 3; stride *= from[a], node /= (size_t)fine->nodes[a], a++) {
        const int i = (int)(node % (size_t)fine->nodes[a]), cell = i / factor, part = i % factor;
        const int next = cell + 1 < from[a]                   ? cell + 1
                         : from[a] == dataset->whole.nodes[a] ? 0
                                                              : cell;
        for (int k = 0; k < c.count; k++) {
            if (part) {
                c.node[c.count + k] = c.node[k] + next * stride;
                c.weight[c.count + k] = c.weight[k] * part / factor;
                c.weight[k] -= c.weight[c.count + k];
            }
            c.node[k] += cell * stride;
        }
        c.count *= part ? 2 : 1;
    }
    for (int k = 0; dataset->sources[FC_AT_NODES] && k < c.count; k++)
        c.node[k] = dataset->sources[FC_AT_NODES][c.node[k]];
    return c;
}

static int64_t nearest_node(const fc_dataset *dataset, int factor, const fc_piece *fine,
                            size_t node)
{
    const corners c = corners_of(dataset, factor, fine, node);
    int nearest = 0;
    for (int k = 1; k < c.count; k++)
        nearest = c.weight[k] > c.weight[nearest] ? k : nearest;
    return c.node[nearest];
}

static int64_t parent_cell(const fc_dataset *dataset, int factor, const fc_piece *fine, size_t cell)
{
    int64_t parent = 0, stride = 1;
    for (int a = 0; a < 3; a++) {
        const int from = fc_count_along(dataset->piece.nodes[a], FC_AT_CELLS);
        const size_t to = (size_t)fc_count_along(fine->nodes[a], FC_AT_CELLS);
        const int i = (int)(cell % to) / factor;
        parent += (i < from ? i : from - 1) * stride;
        stride *= from;
        cell /= to;
    }
    return dataset->sources[FC_AT_CELLS] ? dataset->sources[FC_AT_CELLS][parent] : parent;
}

static fc_status pass(const fc_dataset *dataset, int factor, const fc_piece *piece, fc_place place,
                      const fc_writer *writer, fc_error *error)
{
    bool any = false;
    for (const fc_named_array *array = dataset->arrays; array; array = array->next)
        any |= array->info.place == place;
    if (!any)
        return FC_OK;
    const size_t count = fc_count_at(piece->nodes, place);
    fc_arena arena = {0};
    int64_t *sources = factor > 1 ? FC_ALLOC(&arena, count, int64_t) : dataset->sources[place];
    FC_TRY(fc_arena_check(&arena, error));
    for (size_t i = 0; factor > 1 && i < count; i++)
        sources[i] = (place == FC_AT_NODES ? nearest_node : parent_cell)(dataset, factor, piece, i);
    const int outcome = writer->pass(writer->user, dataset->owner, place, sources, count);
    fc_arena_free(&arena);
    return fc_writer_status(outcome, (double)count * sizeof(double), error);
}

static fc_status interpolate(const fc_dataset *dataset, int factor, const fc_piece *piece,
                             const fc_named_array *array, const fc_writer *writer, fc_error *error)
{
    fc_array_info info = array->info;
    info.length = fc_count_at(piece->nodes, FC_AT_NODES);
    info.active = 0;
    info.passed = 1;
    void *values;
    FC_TRY(fc_write_array(writer, &info, &values, error));
    for (size_t node = 0, i = 0; values && node < info.length; node++) {
        const corners c = corners_of(dataset, factor, piece, node);
        for (int component = 0; component < info.components; component++) {
            const fc_array view = fc_component_of(array, component);
            double sum = 0;
            for (int k = 0; k < c.count; k++)
                sum += c.weight[k] * fc_array_at(&view, (size_t)c.node[k]);
            fc_store_as(info.type, values, i++, sum);
        }
    }
    return FC_OK;
}

fc_status fc_pass_on(const fc_dataset *dataset, int factor, const fc_piece *piece,
                     const fc_writer *writer, fc_error *error)
{
    if (!writer->pass)
        return FC_OK;
    FC_TRY(fc_writer_status(writer->pass(writer->user, dataset->owner, FC_AT_DATASET, NULL, 0), 0,
                            error));
    if (piece->nodes[0] == 0)
        return FC_OK;
    FC_TRY(pass(dataset, factor, piece, FC_AT_NODES, writer, error));
    FC_TRY(pass(dataset, factor, piece, FC_AT_CELLS, writer, error));
    for (const fc_named_array *array = dataset->arrays; array && factor > 1; array = array->next)
        if (array->values && array->info.place == FC_AT_NODES &&
            strcmp(array->info.name, FC_GHOST_ARRAY) != 0 &&
            strcmp(array->info.name, FC_SELECTION_ARRAY) != 0)
            FC_TRY(interpolate(dataset, factor, piece, array, writer, error));
    return FC_OK;
}
