/* What an array's name says about it. */
#ifndef FC_DESCRIBE_NAMES_H
#define FC_DESCRIBE_NAMES_H

#include <stdbool.h>

/* Whether a name is this key once it is in lower case, with only its letters and digits, and
 * without what follows in brackets. So "Velocity_X [m/s]" is "velocityx". */
bool fc_name_is(const char *name, const char *key);

/* In rising order of how sure it is to be the fluid's velocity. */
typedef enum fc_vector_name {
    FC_NAMES_OTHER_QUANTITY, /* such as a vorticity, a deviation or a mesh's velocity */
    FC_NAMES_NOTHING,
    FC_NAMES_A_VELOCITY, /* among other words, as in UMean */
    FC_NAMES_THE_VELOCITY
} fc_vector_name;

fc_vector_name fc_vector_name_of(const char *name);

/* In rising order of preference. */
typedef enum fc_mask_name {
    FC_NAMES_NO_MASK,
    FC_NAMES_FLAGS, /* which may be a mask of either sense, or something else */
    FC_NAMES_MASK,  /* of either sense */
    FC_NAMES_SOLID,
    FC_NAMES_FLUID,
    FC_NAMES_FLUID_MASK /* this product's own names, which are never doubted */
} fc_mask_name;

fc_mask_name fc_mask_name_of(const char *name);

#endif
