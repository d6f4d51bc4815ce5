/* A file of named arrays, whichever library has opened it. */
#ifndef FC_IO_BINARY_ARCHIVE_H
#define FC_IO_BINARY_ARCHIVE_H

#include "io/binary/formats.h"

enum { PIV_MOST_AXES = 6, PIV_MOST_VARIABLES = 10000 };

/* An array of numbers. */
typedef struct piv_variable {
    char path[2 * FC_NAME_SIZE]; /* its groups and its name, with slashes between */
    int rank;
    size_t shape[PIV_MOST_AXES];            /* slowest first */
    char axes[PIV_MOST_AXES][FC_NAME_SIZE]; /* each is empty if it has no name */
    double *values;                         /* all of them, once they are kept; or NULL */
} piv_variable;

typedef struct piv_archive piv_archive;

/* An attribute has up to three numbers, or a text. */
typedef struct piv_attribute {
    int count;
    double numbers[3];
    char text[FC_NAME_SIZE];
} piv_attribute;

struct piv_archive {
    const piv_source *source;
    int64_t file;
    fc_arena *arena;   /* for what lasts while it is loaded */
    fc_list variables; /* of piv_variable */
    bool (*read)(const piv_archive *archive, const piv_variable *variable, const size_t *start,
                 const size_t *count, double *values);
    /* Of the file itself if `variable` is NULL. It is all zeros if there is none. */
    piv_attribute (*attribute)(const piv_archive *archive, const piv_variable *variable,
                               const char *name);
};

/* Finds the velocity, and loads it as a piv_loader does. */
fc_status piv_load_archive(piv_archive *archive, size_t wanted, piv_contents *contents);

/* Adds a zeroed variable. */
fc_status piv_add_variable(piv_archive *archive, const char *path, piv_variable **variable);

static inline piv_variable *piv_variable_of(const piv_archive *archive, size_t number)
{
    return (piv_variable *)archive->variables.items + number;
}

const char *piv_name_of(const piv_variable *variable);
bool piv_in_one_group(const piv_variable *one, const piv_variable *other);
double piv_size_of(const piv_variable *variable);

/* What its name and attributes say of an array, and of a coordinate. */
fc_label piv_label_of(const piv_archive *archive, const piv_variable *variable);
fc_meaning piv_coordinate_meaning(const piv_archive *archive, const piv_variable *variable);

/* The variable beside `sibling` whose name is one of these, in any case; or NULL. */
piv_variable *piv_find_variable(const piv_archive *archive, const piv_variable *sibling,
                                const char *names);

/* Reads a box, with packed values unpacked and missing ones NaN. */
fc_status piv_read_box(const piv_archive *archive, const piv_variable *variable,
                       const size_t *start, const size_t *count, double *values);

/* Reads all of it into its `values`, unless they are there. */
fc_status piv_keep_values(const piv_archive *archive, piv_variable *variable);

#endif
