/* The fields of a run, from the rows of options/fields.def. A scheme knows them only by their
 * terms. */
#ifndef FC_PROBLEM_FIELDS_H
#define FC_PROBLEM_FIELDS_H

#include "options/outputs.h"
#include "options/settings.h"

/* Where a field is set to 1 during injection. */
typedef enum fc_injection {
    FC_NOT_INJECTED,
    FC_FROM_ALL_SOURCES,
    FC_FROM_ONE_POINT /* the row stands for one field for each injection point */
} fc_injection;

/* Paths carry too little for some combinations. A field that grows has no decay or injection and is
 * not general, and one from one point has no other term. */
typedef struct fc_field_terms {
    fc_output_row row;
    fc_injection injection;
    double initial;     /* the value at the first time, not negative */
    double growth;      /* per physical time, not negative; with a Region Mask, only inside it */
    double decay;       /* the rate, per physical time */
    int point;          /* for FC_FROM_ONE_POINT, its number; the table leaves it out */
    bool one_at_inflow; /* and not 0 */
    bool general;       /* it takes the Initial Dye, and the source and boundary functions */
    bool of_cell;       /* particles give its mean over a node's cell, and not its value there */
    bool checked;       /* Check Result compares it with the time that probes have stayed */
} fc_field_terms;

/* The highest value that it starts with, comes in with, or is set to. */
static inline double fc_highest_given(const fc_field_terms *terms)
{
    return terms->initial < 1 && (terms->one_at_inflow || terms->injection) ? 1 : terms->initial;
}

/* Fields that are read together come from one scheme: the dyes, and those that say how long fluid
 * has stayed. A set of groups has the bit 1 << group for each. */
typedef enum fc_group { FC_NODE_FIELDS, FC_CELL_FIELDS, FC_GROUPS } fc_group;
enum { FC_ALL_GROUPS = (1 << FC_GROUPS) - 1 };

static inline fc_group fc_group_of(const fc_field_terms *terms)
{
    return terms->of_cell ? FC_CELL_FIELDS : FC_NODE_FIELDS;
}

typedef struct fc_fields {
    int count;
    fc_field_terms *list;
} fc_fields;

/* Counts the fields of these groups that the settings ask for, and lists them unless `list` is
 * NULL. */
int fc_list_fields(const fc_settings *settings, unsigned groups, fc_field_terms *list);

/* The number of a row's first field, or -1. */
int fc_find_field(fc_fields fields, fc_output_row row);

#endif
