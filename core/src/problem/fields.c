#include "problem/fields.h"

#define FIELD(row, name, unit, help, when, ...) {FC_ROW_##row, __VA_ARGS__},

static const fc_field_terms table[FC_FIELD_ROWS] = {
#include "options/fields.def"
};

int fc_list_fields(const fc_settings *settings, unsigned groups, fc_field_terms *list)
{
    int count = 0;
    for (const fc_field_terms *row = table; row < table + FC_FIELD_ROWS; row++) {
        if (!(groups >> fc_group_of(row) & 1) ||
            !fc_dependency_holds(settings, fc_describe_output((int)row->row)->depends))
            continue;
        const int copies = row->injection == FC_FROM_ONE_POINT ? settings->points.count : 1;
        for (int point = 0; point < copies; point++, count++)
            if (list) {
                list[count] = *row;
                list[count].point = point;
            }
    }
    return count;
}

int fc_find_field(fc_fields fields, fc_output_row row)
{
    for (int f = 0; f < fields.count; f++)
        if (fields.list[f].row == row)
            return f;
    return -1;
}
