/* A program that was compiled against release 1.1 runs with a later library: its structs only grow
 * at the end, and its constants keep their numbers. If this file compiles, that holds for those of
 * the struct calls. */
#include <stddef.h>

#include <fc/solver.h>

/* clang-format off */
#define OPTIONS(X) \
    X(size_t, size) X(int, mode) X(double, diffusivity) \
    X(int, dye_source) X(void *, points) X(int, point_count) X(double, radius) X(int, separate_dyes) \
    X(double, injection_start) X(double, injection_duration) X(double, injection_period) \
    X(void *, times) X(int, frame_count) X(double, time_scale) X(double, velocity_scale) \
    X(int, cycles) X(double, period) X(double, duration) X(int, output_steps) \
    X(double, fluid_threshold) X(six_faces, boundaries) X(int, axisymmetric) X(int, fill_gaps) \
    X(int, gap_frames) X(int, replace_outliers) X(double, outlier_threshold) X(int, find_openings) \
    X(int, remove_divergence) X(int, refinement) \
    X(int, scheme) X(int, integrator) X(double, courant) X(double, maximum_time_step) \
    X(double, maximum_steps) X(int, threads) X(double, cache_size) \
    X(void *, source) X(void *, boundary) X(void *, progress) X(void *, warning) X(void *, user) \
    X(void *, ranks) X(int, precision)

#define ARRAY(X) X(void *, data) X(int, type) X(int, stride) X(int, on_cells) X(unsigned, bits)

#define FRAME(X) \
    X(size_t, size) X(three_arrays, velocity) X(old_array, valid) X(old_array, fluid_mask) \
    X(old_array, hidden_points) X(old_array, hidden_cells) X(old_array, inlet_mask) \
    X(old_array, inflow_mask) X(old_array, region_mask) X(old_array, diffusivity) \
    X(old_array, initial_dye) X(void *, piece)

#define MEMBER(type, name) type name;
typedef struct { ARRAY(MEMBER) } old_array;
typedef old_array three_arrays[3];
typedef int six_faces[6];
typedef struct { FRAME(MEMBER) } old_frame;
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is the release's. */
typedef struct { OPTIONS(MEMBER) } old_options;
/* clang-format on */

#define SAME_PLACE(kind, name) \
    _Static_assert(offsetof(fc_##kind, name) == offsetof(old_##kind, name), #name " has moved");
#define IN_ARRAY(type, name) SAME_PLACE(array, name)
#define IN_FRAME(type, name) SAME_PLACE(frame, name)
#define IN_OPTIONS(type, name) SAME_PLACE(options, name)
ARRAY(IN_ARRAY)
FRAME(IN_FRAME)
OPTIONS(IN_OPTIONS)

/* The last of each kind moves if one is put in or taken out before it. */
#define KEEPS(constant, number) _Static_assert((constant) == (number), #constant " has changed")
KEEPS(FC_MODE_BOTH, 2);
KEEPS(FC_SOURCE_NONE, 3);
KEEPS(FC_BOUNDARY_PERIODIC, 4);
KEEPS(FC_SCHEME_PATHLINES, 2);
KEEPS(FC_INTEGRATOR_AB4, 1);
KEEPS(FC_PRECISION_DOUBLE, 2);
KEEPS(FC_CONDITION_NEUMANN, 2);
KEEPS(FC_UINT64, 9);
KEEPS(FC_OUTPUT_FTLE, 10);
KEEPS(FC_QUANTITY_TIME_KEPT, 9);
KEEPS(FC_ERROR_EXCHANGE, 10);
