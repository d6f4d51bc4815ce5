/* A front end's named arrays at one time, and where they lie in the whole grid. */
#ifndef FC_GRID_DATASET_H
#define FC_GRID_DATASET_H

#include <fc/mesh.h>

#include "comm/comm.h"

/* The flags of FC_GHOST_ARRAY. */
enum { FC_DUPLICATE = 1, FC_HIDDEN_NODE = 2, FC_HIDDEN_CELL = 32 };

typedef struct fc_named_array {
    struct fc_named_array *next;
    fc_array_info info;
    const void *values;
} fc_named_array;

/* What was found when a mesh was sampled. The same on every rank. */
typedef struct fc_mesh_notes {
    double cells, finer; /* of the mesh, and those of them that are finer than the grid */
    bool own_lattice, one_cell_thick, wedge, moves;
    bool beyond_grid;
    double thickened,
        thin_wall[3]; /* nodes that were made solid for a thin wall, and one of them */
    bool closed_off, overlaps;
    double passage[3], overlap[3]; /* where those are */
} fc_mesh_notes;

/* Each is empty if it is not stated. */
typedef struct fc_stated_units {
    char length[32], time[32], velocity[64];
    bool time_is_void; /* it was stated, but a scale has made it untrue */
} fc_stated_units;

struct fc_dataset {
    fc_arena arena;
    void *owner;
    fc_release_function *release;
    fc_named_array *arrays, **last;
    fc_array coordinates[3];
    bool per_axis;
    fc_layout layout; /* of this rank's piece; fitted to the coordinates, if there are any */
    fc_mesh mesh;     /* its size is 0 if none was offered */
    bool sampled;     /* the layout and the arrays on it are now the library's, from that mesh */
    fc_mesh_notes notes;
    fc_stated_units units;

    /* Set by fc_dataset_locate. */
    fc_grid whole;
    fc_piece piece;
    /* For nodes and for cells: the number in the arrays of each, if their order is not
     * the grid's. */
    int64_t *sources[2];
};

/* Checks the arrays' lengths, and finds the grid. `dataset` may be NULL, for lack of memory. If no
 * rank has any nodes, the error ends with `if_empty`. Collective. */
fc_status fc_dataset_locate(fc_dataset *dataset, fc_comm *comm, const char *if_empty,
                            fc_error *error);

/* Whether this rank's piece can be used only as a mesh. */
bool fc_dataset_is_mesh(const fc_dataset *dataset);

/* Fails, saying how, unless a located dataset is on this grid to a hundredth of a cell. */
fc_status fc_dataset_check_grid(const fc_dataset *dataset, const fc_grid *first, double time,
                                fc_error *error);

/* The nodes or cells of a box. */
size_t fc_count_at(const int nodes[3], fc_place place);

/* The same along one axis. A flat axis has one layer of cells. */
static inline int fc_count_along(int nodes, fc_place place)
{
    return nodes - (place == FC_AT_CELLS && nodes > 1);
}

/* An array of numbers at `place`, or NULL. */
const fc_named_array *fc_dataset_find(const fc_dataset *dataset, const char *name, fc_place place);
/* The same, or else one at the other of nodes and cells. */
const fc_named_array *fc_dataset_find_either(const fc_dataset *dataset, const char *name,
                                             fc_place place);

/* One component, in the arrays' own order. */
fc_array fc_component_of(const fc_named_array *array, int component);

/* What is asked of an array, which is looked for at `place` and then at the other. */
typedef struct fc_array_request {
    const char *name; /* NULL asks for nothing */
    fc_place place;
    const char *label; /* of its role, for messages */
    int fewest, most;  /* components */
} fc_array_request;

/* Sets one view for each component, in the grid's order. Any copies live in `arena`. */
fc_status fc_dataset_view(const fc_dataset *dataset, fc_array_request request, fc_arena *arena,
                          fc_array *views, fc_error *error);

/* The same for some flags of the ghost array at `place`, if there is one. */
fc_status fc_dataset_view_flags(const fc_dataset *dataset, fc_place place, unsigned flags,
                                fc_arena *arena, fc_array *view, fc_error *error);

#endif
