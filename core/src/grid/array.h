/* Reading and writing arrays of any number type. */
#ifndef FC_GRID_ARRAY_H
#define FC_GRID_ARRAY_H

#include <stdbool.h>

#include <fc/grid.h>

bool fc_array_is_valid(const fc_array *array);

/* Converts the first `count` values of a view to doubles. */
void fc_array_load(const fc_array *array, size_t count, double *values);

double fc_array_at(const fc_array *array, size_t index);

size_t fc_type_size(fc_type type);

static inline bool fc_type_is_real(fc_type type)
{
    return type == FC_FLOAT64 || type == FC_FLOAT32;
}

/* Sets one element of a plain array. An integer is rounded, and kept within its range. */
void fc_store_as(fc_type type, void *values, size_t index, double value);

#endif
