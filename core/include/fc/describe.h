/* What the library can be asked for, and what it gives: its tables of options and of outputs. Front
 * ends and the manual's reference are made from these. All of it lasts as long as the program, and
 * fields and enumerators are only ever appended. */
#ifndef FC_DESCRIBE_H
#define FC_DESCRIBE_H

#include <fc/error.h>
#include <fc/grid.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Of the library that is running, such as "1.1.0". */
FC_API const char *fc_version(void);

/* Whose option or output it is. */
typedef enum fc_component {
    FC_TRANSPORT,
    FC_REGION_METRICS,
    FC_PIV_READER,
    FC_FLOW_VIEW
} fc_component;

typedef enum fc_option_type {
    FC_OPTION_NUMBER,
    FC_OPTION_INTEGER,
    FC_OPTION_FLAG,   /* 0 or 1 */
    FC_OPTION_CHOICE, /* one of `choices`, or its number from 0 */
    FC_OPTION_FACES,  /* one of `choices` for each face of the box */
    FC_OPTION_POINTS, /* x, y and z of each */
    FC_OPTION_TEXT,
    FC_OPTION_ARRAY,    /* the name of an array of the input; choices[0] stands for none */
    FC_OPTION_SELECTION /* has no value; the front end adds the array FC_SELECTION_ARRAY */
} fc_option_type;

typedef enum fc_prominence { FC_BASIC, FC_ADVANCED, FC_NOT_IN_PANEL } fc_prominence;

/* Something applies only while an option has a certain value, or while it has not, and while that
 * option applies itself. A flag's values are "0" and "1". The option "Input" stands for the input's
 * times, which are "Steady", "Series" or "Continuous". Several choices are joined by " or ". */
typedef struct fc_dependency {
    const char *option; /* NULL if it always applies */
    const char *value;
    int negated;
} fc_dependency;

typedef struct fc_option_info {
    fc_component component;
    fc_option_type type;
    const char *name;  /* such as "TimeScale" */
    const char *label; /* such as "Time Scale" */
    const char *group; /* NULL for the few that come first */
    const char *unit;  /* NULL if it has none */
    const char *help;
    double initial;             /* the default of a number, integer, flag or choice */
    double least, most;         /* of a number or integer, which must also be finite */
    const char *allowed;        /* that range in words */
    const char *const *choices; /* ends with NULL */
    int is_vector;              /* an array has 2 or 3 components, and not 1 */
    int slot;                   /* an array's number among the component's arrays */
    fc_prominence prominence;
    fc_dependency depends;
} fc_option_info;

/* Those of all components, from 0. NULL after the last. */
FC_API const fc_option_info *fc_describe_option(int index);

typedef enum fc_place { FC_AT_NODES, FC_AT_CELLS, FC_AT_DATASET } fc_place;

typedef struct fc_output_info {
    const char *name; /* one that ends in "_" is followed by the number of an injection point */
    fc_component component;
    fc_place place;
    fc_type type;
    int components;
    const char *unit;
    const char *help;
    fc_dependency depends;
    int is_text; /* its values are lines of text, and not numbers of its type */
} fc_output_info;

/* In the order in which they are written. NULL after the last. */
FC_API const fc_output_info *fc_describe_output(int index);

/* What names and attributes mean. No values are looked at. */

/* An array's name, and its attributes of the CF conventions. Any may be NULL. */
typedef struct fc_attributes {
    const char *name, *standard_name, *units, *axis, *positive;
} fc_attributes;

typedef enum fc_role {
    FC_NO_ROLE,
    FC_ROLE_COORDINATE,
    FC_ROLE_VELOCITY, /* a component; one with no axis has as good a claim as one that has */
    FC_ROLE_MASK,     /* of the fluid */
    FC_ROLE_VALIDITY  /* of each vector */
} fc_role;

typedef struct fc_meaning {
    fc_role role;
    int axis; /* 0 to 2 for x, y and z, 3 for time, or -1 */
    /* -1 for a coordinate that counts downwards, and for a mask or flag that marks what is solid or
     * invalid. 0 for a mask whose name does not say. Otherwise 1. */
    int sign;
    const char
        *length; /* in its unit, such as "mm" for mm/s; empty if there is none or it is not known */
    double seconds; /* in its unit of time, or in that which a length is divided by; or 0 */
    int is_rate;    /* its unit is a length per time, or per frame */
    int in_degrees;
} fc_meaning;

/* For the axes of one array, each with the attributes of its coordinate. It never fails. */
FC_API fc_status fc_describe_axes(const fc_attributes *axes, size_t count, fc_meaning *meanings);
/* For all the scalar arrays on one grid. It fails only for lack of memory. */
FC_API fc_status fc_describe_scalars(const fc_attributes *arrays, size_t count,
                                     fc_meaning *meanings);

#ifdef __cplusplus
}
#endif

#endif
