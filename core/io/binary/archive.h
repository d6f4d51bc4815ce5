/* A file of named arrays, whichever library has opened it, and the velocity in it. */
#ifndef FC_IO_BINARY_ARCHIVE_H
#define FC_IO_BINARY_ARCHIVE_H

#include "io/binary/formats.h"

enum { PIV_MOST_AXES = 6, PIV_MOST_VARIABLES = 10000, PIV_PATH_SIZE = 2 * FC_NAME_SIZE };

/* An array of numbers. */
typedef struct piv_variable {
    char path[PIV_PATH_SIZE]; /* its groups and its name, with slashes between */
    int rank;
    size_t shape[PIV_MOST_AXES];            /* slowest first */
    char axes[PIV_MOST_AXES][FC_NAME_SIZE]; /* each is empty if it has no name */
    /* The archive sets the rest. */
    const char *name;
    double size;
    struct piv_variable *next, *group; /* the second is the first variable in it */
    double *values;                    /* all of them, once they are kept; or NULL */
} piv_variable;

/* An attribute has up to three numbers, or a text. */
typedef struct piv_attribute {
    int count;
    double numbers[3];
    char text[FC_NAME_SIZE];
} piv_attribute;

typedef struct piv_archive {
    const piv_source *source;
    int64_t file;
    fc_arena *arena; /* for what lasts while it is loaded */
    piv_variable *variables;
    bool (*read)(int64_t file, const piv_variable *variable, const size_t *start,
                 const size_t *count, double *values);
    piv_attribute (*attribute)(int64_t file, const piv_variable *variable, const char *name);
} piv_archive;

fc_status piv_add_variable(piv_archive *archive, const piv_variable *variable);

/* Finds the velocity, and loads it as a piv_loader does. */
fc_status piv_load_archive(const piv_archive *archive, piv_contents *contents);

/* Of the file itself if `variable` is NULL. It is all zeros if there is none. */
static inline piv_attribute piv_attribute_of(const piv_archive *archive,
                                             const piv_variable *variable, const char *name)
{
    return archive->attribute(archive->file, variable, name);
}

/* What its name and attributes say of an array, and of a coordinate. */
fc_label piv_label_of(const piv_archive *archive, const piv_variable *variable);
fc_meaning piv_coordinate_meaning(const piv_archive *archive, const piv_variable *variable);

/* Reads a box, with packed values unpacked and missing ones NaN. */
fc_status piv_read_box(const piv_archive *archive, const piv_variable *variable,
                       const size_t *start, const size_t *count, double *values);

/* Reads all of it into its `values`, unless they are there. */
fc_status piv_keep_values(const piv_archive *archive, piv_variable *variable);

/* What an axis can be, in the order of PIV_ROLE_LETTERS. */
enum { PIV_X, PIV_Y, PIV_Z, PIV_T, PIV_C, PIV_ROLES };
#define PIV_ROLE_LETTERS "xyztc"

typedef struct piv_field {
    const piv_source *source;
    const piv_archive *archive;
    /* All are the same if they lie along an axis. One that is missing is NULL. */
    piv_variable *components[3];
    piv_variable *lead;  /* the first that there is */
    int axis[PIV_ROLES]; /* of those, or FC_ABSENT. Any other axis has one entry. */
    double *along[3];    /* the positions of the nodes, in the archive's arena */
    fc_unit unit[3];
    bool stated; /* or else they only count the nodes */
} piv_field;

/* The variable whose name is one of these, in any case; or NULL. */
piv_variable *piv_find_variable(const piv_field *field, const char *names);

/* Sets the components, and their axis if they share an array. */
fc_status piv_find_velocity(piv_field *field);

/* Sets the other axes. If only the flow tells them, it writes their letters to the zeroed `found`.
 */
fc_status piv_find_axes(piv_field *field, char found[PIV_MOST_AXES + 1]);

static inline size_t piv_length_along(const piv_field *field, int role)
{
    return field->axis[role] == FC_ABSENT ? 1 : field->lead->shape[field->axis[role]];
}

/* PIV_ROLES if it has none. */
static inline int piv_role_of_axis(const piv_field *field, int axis)
{
    int role = 0;
    while (role < PIV_ROLES && field->axis[role] != axis)
        role++;
    return role;
}

/* Between neighbours, where x is fastest. */
static inline size_t piv_step_along(const piv_field *field, int role)
{
    return (role > PIV_X ? piv_length_along(field, PIV_X) : 1) *
           (role > PIV_Y ? piv_length_along(field, PIV_Y) : 1);
}

static inline double piv_nodes_of(const piv_field *field)
{
    return (double)piv_length_along(field, PIV_X) * (double)piv_length_along(field, PIV_Y) *
           (double)piv_length_along(field, PIV_Z);
}

/* Whether a variable has a value at each node, for all times or for each. */
bool piv_lies_on_grid(const piv_field *field, const piv_variable *variable);

/* Writes such a variable's values at a time, x fastest and `stride` apart. */
fc_status piv_read_on_grid(const piv_field *field, const piv_variable *variable, size_t frame,
                           int component, size_t stride, double *values);

/* The array that gives the positions or times along an axis, or NULL. */
piv_variable *piv_coordinate_of(const piv_field *field, int role);

/* Whether the coordinate arrays that there are suit the axes as they are now set. */
fc_status piv_coordinates_fit(piv_field *field, bool *fit);

fc_status piv_find_positions(piv_field *field);

/* Adds a part for each frame, with its time. */
fc_status piv_list_frames(const piv_field *field, piv_contents *contents);

#endif
