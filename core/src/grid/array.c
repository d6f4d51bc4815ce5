#include "grid/array.h"

#include <stdint.h>

#include "util/numeric.h"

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

size_t fc_type_size(fc_type type)
{
    static const size_t sizes[] = {8, 4, 1, 1, 2, 2, 4, 4, 8, 8};
    return sizes[type];
}

void fc_store_as(fc_type type, void *values, size_t index, double value)
{
    /* The largest double under 2^63, and under 2^64. */
    static const double most_signed = 0x1.fffffffffffffp62, most_unsigned = 0x1.fffffffffffffp63;
#define ROUND(integer, least, most) \
    ((integer *)values)[index] = (integer)fc_clamp(round(value), least, most)

    switch (type) {
    case FC_FLOAT32:
        ((float *)values)[index] = (float)value;
        break;
    case FC_INT8:
        ROUND(int8_t, INT8_MIN, INT8_MAX);
        break;
    case FC_UINT8:
        ROUND(uint8_t, 0, UINT8_MAX);
        break;
    case FC_INT16:
        ROUND(int16_t, INT16_MIN, INT16_MAX);
        break;
    case FC_UINT16:
        ROUND(uint16_t, 0, UINT16_MAX);
        break;
    case FC_INT32:
        ROUND(int32_t, INT32_MIN, INT32_MAX);
        break;
    case FC_UINT32:
        ROUND(uint32_t, 0, UINT32_MAX);
        break;
    case FC_INT64:
        ROUND(int64_t, -most_signed, most_signed);
        break;
    case FC_UINT64:
        ROUND(uint64_t, 0, most_unsigned);
        break;
    default:
        ((double *)values)[index] = value;
    }
#undef ROUND
}
