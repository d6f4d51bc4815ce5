/* Reads the files of PIV programs, and velocity in NetCDF and HDF5, onto one uniform grid.
 * docs/reference/piv-reader.md describes the formats, the rules and the limits. */
#ifndef FC_PIV_H
#define FC_PIV_H

#include <fc/dataset.h>
#include <fc/settings.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fc_piv_series fc_piv_series;
typedef struct fc_piv_frame fc_piv_frame;

/* Start from fc_piv_default_options(). New members are only ever appended. */
typedef struct fc_piv_options {
    size_t size;
    double frame_interval; /* time between files; 0 takes the times from the files */
    int convert_units;     /* give velocity in the positions' length unit per second */
    int flip_y;            /* mirror the rows within the same bounds; v keeps its sign */
    int negate_v;
    int zero_is_masked;  /* vectors that are exactly zero are invalid */
    int find_series;     /* add the files whose names differ from a lone path only in digits */
    const char *columns; /* names to use in place of the file's, or NULL; copied on opening */
    /* Hears of whatever was assumed or looks wrong, during fc_piv_open and fc_piv_read. */
    void (*warn)(void *context, const char *message);
    void *context;
    const char *axes; /* such as "txyz", for arrays that do not name theirs, or NULL; copied too */
} fc_piv_options;

FC_API void fc_piv_init_options(fc_piv_options *options, size_t size);

static inline fc_piv_options fc_piv_default_options(void)
{
    fc_piv_options options;
    fc_piv_init_options(&options, sizeof options);
    return options;
}

/* Whether the content is PIV data. A damaged export counts, so that opening it can say why. */
FC_API int fc_piv_recognise(const char *path);

/* Orders the files, and finds their times and the grid that holds them all. `options` may be
 * NULL. The caller closes `*result`, which is NULL after a failure. */
FC_API fc_status fc_piv_open(const char *const *paths, size_t count, const fc_piv_options *options,
                             fc_piv_series **result, fc_error *error);
FC_API void fc_piv_close(fc_piv_series *series);

FC_API size_t fc_piv_frame_count(const fc_piv_series *series);
/* Times increase with the index. NaN if there is no such frame. */
FC_API double fc_piv_time(const fc_piv_series *series, size_t index);
/* Spacings are positive, also along an axis with one node. */
FC_API void fc_piv_grid(const fc_piv_series *series, int nodes[3], double origin[3],
                        double spacing[3]);

/* The units of the positions and of physical time, such as "mm" and "s". Empty if not known. */
FC_API const char *fc_piv_length_unit(const fc_piv_series *series);
FC_API const char *fc_piv_time_unit(const fc_piv_series *series);

/* The caller frees `*frame`, which is NULL after a failure and may outlive the series. */
FC_API fc_status fc_piv_read(const fc_piv_series *series, size_t index, fc_piv_frame **frame,
                             fc_error *error);
FC_API void fc_piv_frame_free(fc_piv_frame *frame);

/* These arrays belong to the frame and cover the grid, x fastest and z slowest. */
FC_API const double *fc_piv_velocity(const fc_piv_frame *frame);     /* u, v, w; 0 where invalid */
FC_API const unsigned char *fc_piv_valid(const fc_piv_frame *frame); /* 1 or 0 */

/* The file's other numeric columns, NaN where it has no row. NULL if there is no such column. */
FC_API size_t fc_piv_column_count(const fc_piv_frame *frame);
FC_API const char *fc_piv_column_name(const fc_piv_frame *frame,
                                      size_t column); /* UTF-8, distinct */
FC_API const double *fc_piv_column(const fc_piv_frame *frame, size_t column);

/* The same with named arrays */

/* As fc_piv_open, with FC_PIV_READER's settings. */
FC_API fc_status fc_piv_open_with(const char *const *paths, size_t count,
                                  const fc_settings *settings, fc_piv_series **result,
                                  fc_error *error);
/* The last frame that is not after `time`, allowing for its rounding, or else the first. */
FC_API size_t fc_piv_frame_at(const fc_piv_series *series, double time);
/* Reads a frame, and writes the part of it that lies within `piece`, or all if that is NULL.
 * The units that are known follow as text. */
FC_API fc_status fc_piv_write(const fc_piv_series *series, size_t index, const fc_piece *piece,
                              const fc_writer *writer, fc_error *error);

#ifdef __cplusplus
}
#endif

#endif
