/* The arrays of a mesh's blocks, as those of one. */
#include <string.h>

#include "grid/array.h"
#include "grid/dataset.h"
#include "util/numeric.h"

static const fc_named_array *add_whole(fc_dataset *dataset, fc_array_info info, size_t length)
{
    const size_t count = length * (size_t)info.components;
    void *values = fc_alloc(&dataset->arena, count, fc_type_size(info.type));
    for (size_t i = 0; values && fc_type_is_real(info.type) && i < count; i++)
        fc_store_as(info.type, values, i, NAN);
    info.length = length;
    for (const fc_named_array *array = dataset->arrays; array; array = array->next)
        info.active &= !(array->info.active && array->info.place == info.place);
    fc_dataset_add(dataset, &info, values);
    return fc_dataset_find(dataset, info.name, info.place);
}

void fc_dataset_add_block(fc_dataset *dataset, const fc_array_info *info, const void *values,
                          size_t first, size_t count)
{
    if (!dataset || !info || !info->name || !values || (unsigned)info->type > FC_UINT64 ||
        info->components < 1 || info->length < count)
        return;
    const size_t length =
        info->place == FC_AT_CELLS ? dataset->mesh.cell_count : dataset->mesh.point_count;
    const fc_named_array *whole = fc_dataset_find(dataset, info->name, info->place);
    whole = whole ? whole : add_whole(dataset, *info, length);
    if (!whole || whole->info.components != info->components || first + count > length)
        return;
    const size_t width = (size_t)info->components, size = fc_type_size(whole->info.type);
    char *part = (char *)whole->values + first * width * size;
    if (whole->info.type == info->type)
        memcpy(part, values, count * width * size);
    else
        for (size_t i = 0; i < count * width; i++)
            fc_store_as(whole->info.type, part, i,
                        fc_array_at(&(fc_array){values, .type = info->type}, i));
}
