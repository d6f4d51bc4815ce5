/* What an array's name says about it. The table is in names.c. */
#ifndef FC_DESCRIBE_NAMES_H
#define FC_DESCRIBE_NAMES_H

#include <stdbool.h>

/* In rising order of how sure it is to be the fluid's velocity. */
typedef enum fc_vector_name {
    FC_NAMES_OTHER_QUANTITY, /* such as a vorticity, a deviation or a mesh's velocity */
    FC_NAMES_NOTHING,
    FC_NAMES_A_VELOCITY, /* among other words, as in UMean */
    FC_NAMES_THE_VELOCITY
} fc_vector_name;

/* In rising order of preference. */
typedef enum fc_mask_name {
    FC_NAMES_NO_MASK,
    FC_NAMES_FLAGS, /* which may be a mask of either sense, or something else */
    FC_NAMES_MASK,  /* of either sense */
    FC_NAMES_SOLID,
    FC_NAMES_FLUID,
    FC_NAMES_FLUID_MASK /* this product's own names, which are never doubted */
} fc_mask_name;

typedef struct fc_name_table {
    const char *components, *plain_components, *displacements;
    const char *standard_parts[3], *short_names[3], *other_standard_parts;
    const char *the_velocity, *velocity_words, *velocity_qualifiers, *stored_vectors[2];
    const char *other_parts, *other_words;
    const char *masks[FC_NAMES_FLUID_MASK + 1], *inflow_masks;
    const char *valid_flags, *invalid_flags, *vector_types, *doubtful_flags, *vouching_flags,
        *flag_parts;
    const char *positions, *frame_counters, *coordinates[4], *axes[4], *angles;
} fc_name_table;

extern const fc_name_table fc_names;

enum { FC_KEY_SIZE = 256 };

/* Writes a name's letters and digits in lower case, up to any bracket, and returns `key`. So
 * "Velocity_X [m/s]" is "velocityx". */
const char *fc_key_of(const char *name, char key[FC_KEY_SIZE]);

/* Whether its key is in the list. */
bool fc_name_is(const char *name, const char *list);

fc_vector_name fc_vector_name_of(const char *name);
fc_mask_name fc_mask_name_of(const char *name);

#endif
