#ifndef FC_GRID_ARRAY_H
#define FC_GRID_ARRAY_H

#include <stdbool.h>

#include <fc/grid.h>

bool fc_array_is_valid(const fc_array *array);

/* Converts the first `count` values of a view to doubles. */
void fc_array_load(const fc_array *array, size_t count, double *values);

double fc_array_at(const fc_array *array, size_t index);

#endif
