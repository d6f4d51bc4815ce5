/* Building a dataset, and finding its arrays. locate.c has the rest. */
#include "grid/dataset.h"

#include <string.h>

#include "grid/array.h"
#include "util/sized.h"

fc_dataset *fc_dataset_new(const fc_layout *layout, void *owner, fc_release_function *release)
{
    fc_arena arena = {0};
    fc_dataset *dataset = FC_ALLOC(&arena, 1, fc_dataset);
    if (dataset)
        *dataset = (fc_dataset){.arena = arena,
                                .owner = owner,
                                .release = release,
                                .last = &dataset->arrays,
                                .layout = layout ? *layout : (fc_layout){.first = {0}}};
    else if (release)
        release(owner);
    return dataset;
}

void fc_dataset_add(fc_dataset *dataset, const fc_array_info *info, const void *values)
{
    if (!dataset || !info)
        return;
    const char *name = info->name ? info->name : "";
    fc_named_array *array = FC_ALLOC(&dataset->arena, 1, fc_named_array);
    name = fc_duplicate(&dataset->arena, name, strlen(name) + 1);
    if (!array || !name)
        return;
    const bool usable = *name && (unsigned)info->type <= FC_UINT64 && info->components > 0;
    *array = (fc_named_array){.info = *info, .values = usable ? values : NULL};
    array->info.name = name;
    *dataset->last = array;
    dataset->last = &array->next;
}

static void copy_if_it_fits(char *to, size_t room, const char *text)
{
    if (strlen(text) < room)
        memcpy(to, text, strlen(text) + 1);
}

void fc_dataset_add_text(fc_dataset *dataset, const char *name, const char *text)
{
    if (!dataset || !name || !text)
        return;
    fc_stated_units *units = &dataset->units;
    if (strcmp(name, FC_LENGTH_UNIT_ARRAY) == 0)
        copy_if_it_fits(units->length, sizeof units->length, text);
    else if (strcmp(name, FC_TIME_UNIT_ARRAY) == 0)
        copy_if_it_fits(units->time, sizeof units->time, text);
    else if (strcmp(name, FC_VELOCITY_UNIT_ARRAY) == 0)
        copy_if_it_fits(units->velocity, sizeof units->velocity, text);
}

void fc_dataset_set_coordinates(fc_dataset *dataset, const fc_array coordinates[3], int per_axis)
{
    if (!dataset || !coordinates)
        return;
    memcpy(dataset->coordinates, coordinates, sizeof dataset->coordinates);
    dataset->per_axis = per_axis;
}

void fc_dataset_set_mesh(fc_dataset *dataset, const fc_mesh *mesh)
{
    fc_mesh known = {.size = sizeof known};
    if (dataset && fc_copy_sized(&known, mesh, "", NULL) == FC_OK && known.signature &&
        known.open && known.locate && known.close)
        dataset->mesh = known;
}

void fc_dataset_destroy(fc_dataset *dataset)
{
    if (!dataset)
        return;
    if (dataset->release)
        dataset->release(dataset->owner);
    fc_arena_free(&dataset->arena);
}

size_t fc_count_at(const int nodes[3], fc_place place)
{
    size_t count = 1;
    for (int a = 0; a < 3; a++)
        count *= nodes[a] > 0 ? (size_t)fc_count_along(nodes[a], place) : 0;
    return count;
}

const fc_named_array *fc_dataset_find(const fc_dataset *dataset, const char *name, fc_place place)
{
    for (const fc_named_array *array = dataset->arrays; array; array = array->next)
        if (array->values && array->info.place == place && strcmp(array->info.name, name) == 0)
            return array;
    return NULL;
}

const fc_named_array *fc_dataset_find_either(const fc_dataset *dataset, const char *name,
                                             fc_place place)
{
    const fc_named_array *array = fc_dataset_find(dataset, name, place);
    return array ? array
                 : fc_dataset_find(dataset, name, place == FC_AT_NODES ? FC_AT_CELLS : FC_AT_NODES);
}

fc_array fc_component_of(const fc_named_array *array, int component)
{
    const fc_array_info *info = &array->info;
    return (fc_array){(const char *)array->values + (size_t)component * fc_type_size(info->type),
                      info->type, info->components, info->place == FC_AT_CELLS, 0};
}

static fc_status put_in_order(const fc_dataset *dataset, fc_arena *arena, fc_array *view,
                              fc_error *error)
{
    const fc_place place = view->on_cells ? FC_AT_CELLS : FC_AT_NODES;
    const int64_t *sources = dataset->sources[place];
    if (!sources)
        return FC_OK;
    const size_t count = fc_count_at(dataset->layout.grid.nodes, place);
    double *values = FC_ALLOC(arena, count, double);
    FC_TRY(fc_arena_check(arena, error));
    for (size_t i = 0; i < count; i++)
        values[i] = fc_array_at(view, (size_t)sources[i]);
    *view = (fc_array){.data = values, .on_cells = view->on_cells};
    return FC_OK;
}

fc_status fc_dataset_view(const fc_dataset *dataset, fc_array_request r, fc_arena *arena,
                          fc_array *views, fc_error *error)
{
    if (!r.name)
        return FC_OK;
    const fc_named_array *array = fc_dataset_find_either(dataset, r.name, r.place);
    if (!array)
        return FC_FAIL(
            error, FC_ERROR_DATA,
            "%s \"%s\" is not among the input's arrays. Choose one that every frame has.", r.label,
            r.name);
    const int components = array->info.components;
    if (components < r.fewest || components > r.most)
        return FC_FAIL(error, FC_ERROR_DATA, "%s \"%s\" has %d component%s. %s", r.label, r.name,
                       components, components == 1 ? "" : "s",
                       r.most > 1 ? "Choose a vector array, or set Velocity X and Y."
                                  : "Choose an array with one.");
    const size_t needed = fc_count_at(dataset->layout.grid.nodes, array->info.place);
    if (array->info.length != needed)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "%s \"%s\" has %zu values, and the grid needs %zu. Check that the input was "
                       "read completely.",
                       r.label, r.name, array->info.length, needed);
    for (int c = 0; c < components; c++) {
        views[c] = fc_component_of(array, c);
        FC_TRY(put_in_order(dataset, arena, &views[c], error));
    }
    return FC_OK;
}

fc_status fc_dataset_view_flags(const fc_dataset *dataset, fc_place place, unsigned flags,
                                fc_arena *arena, fc_array *view, fc_error *error)
{
    const fc_named_array *array = fc_dataset_find(dataset, FC_GHOST_ARRAY, place);
    if (!array || array->info.type != FC_UINT8)
        return FC_OK;
    *view = fc_component_of(array, 0);
    view->bits = flags;
    return put_in_order(dataset, arena, view, error);
}
