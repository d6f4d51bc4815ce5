/* The names and units of columns or arrays, and which of them are the components of one vector. */
#ifndef FC_DESCRIBE_LABELS_H
#define FC_DESCRIBE_LABELS_H

#include <fc/describe.h>

#include "describe/names.h"
#include "util/text.h"

enum { FC_NAME_SIZE = 96, FC_ABSENT = -1 };

typedef enum fc_unit_kind {
    FC_NO_UNIT,
    FC_UNKNOWN_UNIT,
    FC_DURATION,
    FC_PIXELS,
    FC_METRIC
} fc_unit_kind;

/* A length, a time, or a length per time. */
typedef struct fc_unit {
    fc_unit_kind kind;
    double length;  /* in metres; 1 unless it is metric */
    double seconds; /* in the time, or in that which a length is divided by; 0 for a frame */
    bool rate;      /* it is divided by a time or by a frame */
    bool has_stray; /* it holds FC_STRAY */
} fc_unit;

fc_unit fc_parse_unit(fc_text text);

/* Whether it is a length or a speed. */
static inline bool fc_is_known(fc_unit unit)
{
    return unit.kind == FC_PIXELS || unit.kind == FC_METRIC;
}

/* The seconds in a unit of time, and 1 for any other. */
static inline double fc_time_scale(fc_unit unit)
{
    return unit.kind == FC_DURATION ? unit.seconds : 1;
}

/* Of its length, such as "mm". Empty if it is not known. */
const char *fc_symbol_of(fc_unit unit);

typedef struct fc_label {
    char name[FC_NAME_SIZE]; /* as written */
    char key[FC_NAME_SIZE];  /* in lower case, without the unit, spaces and punctuation */
    fc_unit unit;
    int standard; /* the component that it is by the CF conventions, or FC_ABSENT */
} fc_label;

/* From a name alone, which may hold a unit. */
void fc_set_label(fc_label *label, fc_text name);
fc_label fc_label_of(const fc_attributes *array);

/* Numbers of labels, or FC_ABSENT. */
typedef struct fc_label_set {
    int at[3], count;
    int rival;  /* has as good a claim as one of them */
    int score;  /* how good their units are */
    bool plain; /* their names leave no doubt */
} fc_label_set;

/* Where labels come from, which decides how they are read. */
typedef enum fc_labelled {
    FC_COLUMNS,     /* a table of vectors, where the CF conventions come last */
    FC_FILE_ARRAYS, /* a file of vectors, where they come first */
    FC_DATASET      /* as that, but a displacement is no velocity */
} fc_labelled;

/* These find two or three components, or none. Those in physical units are preferred. */
fc_label_set fc_find_positions(const fc_label *labels, size_t count);
fc_label_set fc_find_velocity(const fc_label *labels, size_t count, fc_labelled kind);

/* The filter's choice among scalars, of which it needs `fewest`: the fullest set with plain names,
 * or else as above. */
fc_label_set fc_choose_components(const fc_label *labels, size_t count, int fewest);

/* Whether a position or a velocity in a table could have this name. */
bool fc_could_be_component(fc_text name);

#endif
