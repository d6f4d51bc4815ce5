#include "grid/array.h"

#include <stdint.h>

bool fc_array_is_valid(const fc_array *array)
{
    return !array->data || ((unsigned)array->type <= FC_UINT64 && array->stride >= 0 &&
                            (!array->bits || array->type == FC_UINT8));
}

static void load(const fc_array *array, size_t first, size_t count, double *values)
{
    const size_t stride = array->stride ? (size_t)array->stride : 1;
#define CONVERT(type)                  \
    for (size_t i = 0; i < count; i++) \
    values[i] = (double)(((const type *)array->data)[(first + i) * stride])

    switch (array->type) {
    case FC_FLOAT32:
        CONVERT(float);
        break;
    case FC_INT8:
        CONVERT(int8_t);
        break;
    case FC_UINT8:
        CONVERT(uint8_t);
        for (size_t i = 0; array->bits && i < count; i++)
            values[i] = (unsigned)values[i] & array->bits;
        break;
    case FC_INT16:
        CONVERT(int16_t);
        break;
    case FC_UINT16:
        CONVERT(uint16_t);
        break;
    case FC_INT32:
        CONVERT(int32_t);
        break;
    case FC_UINT32:
        CONVERT(uint32_t);
        break;
    case FC_INT64:
        CONVERT(int64_t);
        break;
    case FC_UINT64:
        CONVERT(uint64_t);
        break;
    default:
        CONVERT(double);
    }
#undef CONVERT
}

void fc_array_load(const fc_array *array, size_t count, double *values)
{
    load(array, 0, count, values);
}

double fc_array_at(const fc_array *array, size_t index)
{
    double value;
    load(array, index, 1, &value);
    return value;
}
