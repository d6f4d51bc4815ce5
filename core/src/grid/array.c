#include "grid/array.h"

#include <stdint.h>

#include "util/numeric.h"

/* With the least and the greatest double that each can hold. */
#define EACH_INTEGER(X)                                 \
    X(FC_INT8, int8_t, INT8_MIN, INT8_MAX)              \
    X(FC_UINT8, uint8_t, 0, UINT8_MAX)                  \
    X(FC_INT16, int16_t, INT16_MIN, INT16_MAX)          \
    X(FC_UINT16, uint16_t, 0, UINT16_MAX)               \
    X(FC_INT32, int32_t, INT32_MIN, INT32_MAX)          \
    X(FC_UINT32, uint32_t, 0, UINT32_MAX)               \
    X(FC_INT64, int64_t, -0x1p63, 0x1.fffffffffffffp62) \
    X(FC_UINT64, uint64_t, 0, 0x1.fffffffffffffp63)

bool fc_array_is_valid(const fc_array *array)
{
    return !array->data || ((unsigned)array->type <= FC_UINT64 && array->stride >= 0 &&
                            (!array->bits || array->type == FC_UINT8));
}

FC_ALWAYS_INLINE void load(const fc_array *array, size_t first, size_t count, double *values)
{
    const size_t stride = array->stride ? (size_t)array->stride : 1;
#define LOAD(name, type, least, most)                                              \
    case name:                                                                     \
        for (size_t i = 0; i < count; i++)                                         \
            values[i] = (double)((const type *)array->data)[(first + i) * stride]; \
        break;

    switch (array->type) {
        EACH_INTEGER(LOAD)
        LOAD(FC_FLOAT32, float, , )
    default:
        LOAD(FC_FLOAT64, double, , )
    }
    for (size_t i = 0; array->bits && i < count; i++)
        values[i] = (unsigned)values[i] & array->bits;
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

size_t fc_type_size(fc_type type)
{
    static const size_t sizes[] = {8, 4, 1, 1, 2, 2, 4, 4, 8, 8};
    return sizes[type];
}

void fc_store_as(fc_type type, void *values, size_t index, double value)
{
#define ROUND(name, integer, least, most)                                          \
    case name:                                                                     \
        ((integer *)values)[index] = (integer)fc_clamp(round(value), least, most); \
        break;

    switch (type) {
        EACH_INTEGER(ROUND)
    case FC_FLOAT32:
        ((float *)values)[index] = (float)value;
        break;
    default:
        ((double *)values)[index] = value;
    }
}
