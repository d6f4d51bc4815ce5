/* Sampling each array of a mesh, with the weights that have been found. */
#include <string.h>

#include "grid/array.h"
#include "grid/pass_on.h"
#include "mesh/sampler.h"

/* An array as all ranks know it, whether or not they have it. */
typedef struct listed {
    char name[256];
    fc_array_info info;
} listed;

typedef struct sampling {
    fc_dataset *dataset;
    const fc_dataset *mesh; /* as it was given */
    const fc_weights *weights;
    const fc_routes *routes;
    const uint8_t *fluid;
    const fc_settings *settings;
    double *at_points, *found, *arrived; /* with room for the widest array */
} sampling;

static bool is_chosen_on_cells(const fc_settings *settings, const char *name)
{
    const fc_option_info *option;
    for (int i = 0; (option = fc_describe_option(i)); i++) {
        const fc_array_choice *array = fc_value_of(settings, option);
        if (option->type == FC_OPTION_ARRAY && array->name && array->place == FC_AT_CELLS &&
            strcmp(array->name, name) == 0)
            return true;
    }
    return false;
}

/* Of two arrays with one name, the one at points is taken, as it has the values on the walls. */
static bool is_sampled(const sampling *s, const fc_named_array *array)
{
    const fc_array_info *info = &array->info;
    if (!array->values || info->place == FC_AT_DATASET || strcmp(info->name, FC_GHOST_ARRAY) == 0 ||
        strlen(info->name) >= sizeof((listed *)0)->name)
        return false;
    const bool on_cells = info->place == FC_AT_CELLS;
    return !fc_dataset_find(s->mesh, info->name, on_cells ? FC_AT_NODES : FC_AT_CELLS) ||
           on_cells == is_chosen_on_cells(s->settings, info->name);
}

static fc_status list_arrays(const sampling *s, fc_arena *arena, listed **all, size_t *count,
                             fc_error *error)
{
    size_t own = 0, total;
    for (const fc_named_array *array = s->mesh->arrays; array; array = array->next)
        own++;
    listed *list = FC_ALLOC(arena, own, listed);
    FC_TRY(fc_arena_check(arena, error));
    own = 0;
    for (const fc_named_array *array = s->mesh->arrays; array; array = array->next)
        if (s->weights->shares.cell_count > 0 && is_sampled(s, array)) {
            memcpy(list[own].name, array->info.name, strlen(array->info.name));
            list[own++].info = array->info;
        }
    FC_TRY(fc_comm_gather_all(s->routes->comm, list, own, sizeof *list, arena, (void **)all, &total,
                              error));
    *count = 0;
    for (size_t i = 0; i < total; i++) {
        size_t earlier = 0;
        while (earlier < *count && strcmp((*all)[earlier].name, (*all)[i].name) != 0)
            earlier++;
        if (earlier == *count)
            (*all)[(*count)++] = (*all)[i];
    }
    return FC_OK;
}

static fc_status sample_found(const sampling *s, const listed *wanted, fc_error *error)
{
    const int components = wanted->info.components;
    const fc_named_array *array = fc_dataset_find(s->mesh, wanted->name, wanted->info.place);
    /* Labels and masks mean nothing between their values. */
    const bool is_label = components == 1 && (!fc_type_is_real(wanted->info.type) ||
                                              fc_has_one_mark(array, s->routes->comm));
    if (!array || array->info.components != components) {
        for (size_t i = 0; i < s->weights->count * (size_t)components; i++)
            s->found[i] = fc_type_is_real(wanted->info.type) ? NAN : 0;
        return FC_OK;
    }
    const fc_shares *shares = &s->weights->shares;
    fc_array view = fc_component_of(array, 0);
    if (is_label) {
        fc_take_nearest(s->weights, &view, s->found);
        return FC_OK;
    }
    if (view.on_cells) {
        FC_TRY(fc_cells_to_points(shares, array, s->at_points, error));
    } else {
        view.stride = 1;
        fc_array_load(&view, shares->point_count * (size_t)components, s->at_points);
    }
    const int threads = s->settings->threads;
    fc_interpolate_points(s->weights, s->at_points, components,
                          threads == 0 && s->routes->comm ? 1 : threads, s->found);
    return FC_OK;
}

static fc_status sample_array(const sampling *s, const listed *wanted, fc_error *error)
{
    const fc_routes *r = s->routes;
    const size_t width = (size_t)wanted->info.components;
    fc_array_info info = wanted->info;
    info.name = wanted->name;
    info.place = FC_AT_NODES;
    info.length = r->count;
    info.type = width > 1 && !fc_type_is_real(info.type) ? FC_FLOAT32 : info.type;
    void *values = fc_alloc(&s->dataset->arena, r->count * width, fc_type_size(info.type));
    FC_TRY(fc_arena_check(&s->dataset->arena, error));
    FC_TRY(sample_found(s, wanted, error));
    if (r->comm)
        fc_route(r, s->found, width * sizeof(double), s->arrived);
    /* Of the ranks that have found a node, the first counts. */
    for (size_t i = fc_routes_arriving(r); i-- > 0;)
        for (size_t c = 0; c < width && s->fluid[r->numbers[i]]; c++)
            fc_store_as(info.type, values, (r->numbers[i] - r->first) * width + c,
                        s->arrived[i * width + c]);
    if (r->count > 0)
        fc_dataset_add(s->dataset, &info, values);
    return FC_OK;
}

static fc_status hide_outside(const sampling *s, fc_error *error)
{
    const fc_routes *r = s->routes;
    uint8_t *flags = FC_ALLOC(&s->dataset->arena, r->count, uint8_t);
    FC_TRY(fc_arena_check(&s->dataset->arena, error));
    for (size_t i = 0; i < r->count; i++)
        flags[i] = s->fluid[r->first + i] ? 0 : FC_HIDDEN_NODE;
    const fc_array_info info = {FC_GHOST_ARRAY, FC_AT_NODES, FC_UINT8, 1, .length = r->count};
    if (r->count > 0)
        fc_dataset_add(s->dataset, &info, flags);
    return FC_OK;
}

fc_status fc_sample_arrays(const fc_sampler *sampler, const fc_mesh_frame *frame, fc_error *error)
{
    fc_dataset *dataset = frame->dataset;
    const fc_dataset mesh = *dataset;
    dataset->arrays = NULL;
    dataset->last = &dataset->arrays;
    dataset->layout = sampler->routes.layout;
    dataset->sampled = true;
    dataset->notes = sampler->notes;
    memset(dataset->coordinates, 0, sizeof dataset->coordinates);

    sampling s = {dataset,          &mesh,          &sampler->weights,
                  &sampler->routes, sampler->fluid, .settings = frame->settings};
    FC_SCRATCH(scratch);
    listed *all;
    size_t count, widest = 1;
    FC_TRY(list_arrays(&s, &scratch, &all, &count, error));
    for (size_t i = 0; i < count; i++)
        widest = (size_t)all[i].info.components > widest ? (size_t)all[i].info.components : widest;
    s.at_points = FC_ALLOC(&scratch, s.weights->shares.point_count * widest, double);
    s.arrived = s.found = FC_ALLOC(&scratch, s.weights->count * widest, double);
    if (frame->comm)
        s.arrived = FC_ALLOC(&scratch, fc_routes_arriving(s.routes) * widest, double);
    FC_TRY(fc_arena_check(&scratch, error));
    for (size_t i = 0; i < count; i++)
        FC_TRY(sample_array(&s, &all[i], error));
    return hide_outside(&s, error);
}
