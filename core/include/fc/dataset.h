/* Named arrays, on their way into the library and out of it. A front end hands over all that its
 * input has, and the library decides what each is. */
#ifndef FC_DATASET_H
#define FC_DATASET_H

#include <stdint.h>

#include <fc/describe.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A box of nodes whose indices start at `first`. The grid's origin is where index 0 would lie. */
typedef struct fc_layout {
    fc_grid grid;
    int first[3];
} fc_layout;

/* The values run as the nodes or cells do, x fastest, with each one's components together. */
typedef struct fc_array_info {
    const char *name;
    fc_place place;
    fc_type type;
    int components;
    size_t length; /* in nodes, cells or rows */
    int active;    /* it is the one to show; in an input, the one that it calls its vectors */
    int passed;    /* in an output: it is one of the input's own, which fc_writer.pass has made */
} fc_array_info;

/* Arrays with these names mean what they do in VTK. */
#define FC_VALID_ARRAY "vtkValidPointMask"  /* zero where a vector is missing */
#define FC_GHOST_ARRAY "vtkGhostType"       /* flags what is hidden, and what another rank owns */
#define FC_SELECTION_ARRAY "vtkInsidedness" /* non-zero where the user has selected */

/* Lines of text that belong to a whole dataset, such as "mm", "s" and "mm/s". */
#define FC_LENGTH_UNIT_ARRAY "LengthUnit"
#define FC_TIME_UNIT_ARRAY "TimeUnit"
#define FC_VELOCITY_UNIT_ARRAY "VelocityUnit"

/* In */

/* The input at one time, or one rank's piece of it. It only refers to the arrays. */
typedef struct fc_dataset fc_dataset;

typedef void fc_release_function(void *owner);

/* `release`, unless NULL, is called once the arrays are no longer needed. A rank that has nothing
 * gives a layout of 0 nodes. If these calls run out of memory, the one that is given the dataset
 * reports it; a NULL dataset stands for that too. */
FC_API fc_dataset *fc_dataset_new(const fc_layout *layout, void *owner,
                                  fc_release_function *release);
/* `values` may be NULL for an array that holds no numbers. The name is copied. */
FC_API void fc_dataset_add(fc_dataset *dataset, const fc_array_info *info, const void *values);
/* A line of text that belongs to the whole dataset. Its units are copied, and others ignored. */
FC_API void fc_dataset_add_text(fc_dataset *dataset, const char *name, const char *text);
/* For nodes that are given by their x, y and z: those of every node, or `per_axis` one list for
 * each axis. They must lie on a uniform grid, in any order of axes. Of the layout, only the numbers
 * of nodes then count. */
FC_API void fc_dataset_set_coordinates(fc_dataset *dataset, const fc_array coordinates[3],
                                       int per_axis);
/* Only for a dataset that has not been handed to the library. */
FC_API void fc_dataset_destroy(fc_dataset *dataset);

/* Out */

/* The library calls these in order. A failure means that there is no memory. */
typedef struct fc_writer {
    size_t size; /* sizeof(fc_writer); fields are only ever appended */
    void *user;
    /* Optional. This rank's part of the output. Returns 0 on success. */
    int (*layout)(void *user, const fc_layout *layout);
    /* Optional, for passing the input's own arrays on from the dataset of `owner`. Node or cell i
     * of the output is number sources[i] of the input, or the same if that is NULL. Arrays that lie
     * between the input's nodes then come again, interpolated. Returns 0 on success. */
    int (*pass)(void *user, void *owner, fc_place place, const int64_t *sources, size_t count);
    /* Sets *values to room for an array, which the library fills. One that is `passed` is
     * skipped if *values is left NULL. Returns 0 on success. */
    int (*array)(void *user, const fc_array_info *info, void **values);
    /* Optional. Copies an array of lines of text that belongs to the whole dataset. With no lines,
     * it removes what `pass` has made of that name. Returns 0 on success. */
    int (*text)(void *user, const char *name, const char *const *lines, int count);
} fc_writer;

#ifdef __cplusplus
}
#endif

#endif
