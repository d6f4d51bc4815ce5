/* Makes the descriptions of table.def. */
#include "options/settings.h"
#include "util/numeric.h"

typedef struct row {
    fc_option_info info;
    size_t offset; /* in fc_settings */
} row;

#define ROW(kind, member, its_name, its_label, ...)                           \
    {{.type = (kind), .name = (its_name), .label = (its_label), __VA_ARGS__}, \
     offsetof(fc_settings, member)},
#define NUMBER(...) ROW(FC_OPTION_NUMBER, __VA_ARGS__)
#define INTEGER(...) ROW(FC_OPTION_INTEGER, __VA_ARGS__)
#define FLAG(...) ROW(FC_OPTION_FLAG, __VA_ARGS__)
#define CHOICE(...) ROW(FC_OPTION_CHOICE, __VA_ARGS__)
#define FACES(...) ROW(FC_OPTION_FACES, __VA_ARGS__)
#define POINTS(...) ROW(FC_OPTION_POINTS, __VA_ARGS__)
#define TEXT(...) ROW(FC_OPTION_TEXT, __VA_ARGS__)
#define ARRAY(...) ROW(FC_OPTION_ARRAY, __VA_ARGS__)
#define SELECTION(...) ROW(FC_OPTION_SELECTION, __VA_ARGS__)
#define MEMBER(type, ...) type(__VA_ARGS__)

/* clang-format off */
#define AS_TEXT(number) #number
#define FROM(low, high) \
    .least = (low), .most = (high), .allowed = "a number from " AS_TEXT(low) " to " AS_TEXT(high)
#define FINITE .least = -INFINITY, .most = INFINITY, .allowed = "a finite number"
#define NOT_NEGATIVE .most = INFINITY, .allowed = "0 or more"
#define POSITIVE .least = FC_TINY, .most = INFINITY, .allowed = "a number above 0"
#define ONE_OF(...) .choices = (const char *const[]){__VA_ARGS__, NULL}
#define IF(option, value) .depends = {option, value, 0}
#define UNLESS(option, value) .depends = {option, value, 1}
#define ADVANCED .prominence = FC_ADVANCED
/* clang-format on */

static const row rows[] = {
#include "options/table.def"
};

const fc_option_info *fc_describe_option(int index)
{
    return index >= 0 && (size_t)index < FC_COUNT(rows) ? &rows[index].info : NULL;
}

void *fc_value_of(const fc_settings *settings, const fc_option_info *option)
{
    return (char *)settings + ((const row *)option)->offset;
}
