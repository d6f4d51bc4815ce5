#include "frames/input.h"

#include <string.h>

#include "describe/choose.h"

void fc_input_init(fc_input *in, const fc_grid *grid, fc_comm *comm, const fc_settings *settings,
                   const fc_timeline *timeline)
{
    *in = (fc_input){comm,
                     settings,
                     timeline,
                     .takes_datasets = !grid,
                     .has_grid = grid,
                     .grid = grid ? *grid : (fc_grid){.nodes = {0}},
                     .wanted = -1};
    in->layout.grid = in->grid;
}

fc_status fc_input_make_lattices(fc_input *in, fc_error *error)
{
    const fc_settings *s = in->settings;
    FC_TRY(fc_lattice_init(&in->source, &in->grid, s->boundaries, s->axisymmetric, in->comm,
                           FC_HALO, error));
    FC_TRY(fc_lattice_refine(&in->source, s->refinement, &in->lattice, error));
    return fc_slabs_apply(&in->slabs, &in->source, &in->lattice, error);
}

fc_layout fc_input_layout(const fc_input *in)
{
    fc_layout layout = in->layout;
    for (int d = 0; d < in->lattice.dims; d++) {
        const int a = in->lattice.axis[d];
        layout.first[a] *= in->settings->refinement;
        layout.grid.spacing[a] /= in->settings->refinement;
        layout.grid.nodes[a] = in->lattice.whole[a];
    }
    return layout;
}

/* What stays in the cache */

typedef struct keeping {
    const fc_input *input;
    const fc_kept_frames *raw; /* NULL for all */
} keeping;

/* A dataset stays while its frame is shown or soon will be, which is as far as the filling of gaps
 * looks ahead. The latest stays too, as it may not have been imported yet. */
static unsigned forms_kept(const void *context, int frame)
{
    const keeping *k = context;
    const fc_input *in = k->input;
    const int ahead = (frame - in->shown + in->timeline->frames) % in->timeline->frames;
    bool raw = !k->raw || (frame >= k->raw->first && frame <= k->raw->last);
    for (int i = 0; !raw && i < k->raw->count; i++)
        raw = frame == k->raw->others[i];
    return (ahead <= in->settings->gap_frames + 1 || frame == in->supplied ? FC_DATASET : 0) |
           (raw ? FC_RAW : 0);
}

void fc_input_keep(fc_input *in, const fc_kept_frames *kept)
{
    fc_cache_keep(&in->cache, forms_kept, &(keeping){in, kept});
}

/* Taking datasets in */

fc_status fc_input_request_shown(fc_input *in)
{
    in->wanted = -1;
    if (in->takes_datasets && !fc_cache_get(&in->cache, in->shown).dataset)
        return fc_input_want(in, in->shown);
    return FC_OK;
}

fc_status fc_input_check_wanted(const fc_input *in, bool dataset, fc_error *error)
{
    if (in->takes_datasets != dataset)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "A solver from fc_solver_open takes datasets, and one from fc_solver_new "
                       "takes frames. Use the other way to supply this one.");
    if (in->wanted < 0)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "No frame is wanted. Supply one only after FC_NEED_FRAME.");
    return FC_OK;
}

/* A piece that was fitted to coordinates has an origin and indices of its own. Those of the piece
 * in the first corner hold for the whole. */
static void take_grid(fc_input *in, const fc_dataset *first)
{
    const fc_piece *piece = &first->piece;
    const bool in_corner =
        piece->nodes[0] && !(piece->first[0] + piece->first[1] + piece->first[2]);
    fc_layout corner = first->layout;
    fc_comm_max_record(in->comm, in_corner, &corner, sizeof corner);
    in->layout = corner;
    in->layout.grid = in->grid = first->whole;
    memcpy(in->layout.grid.origin, corner.grid.origin, sizeof corner.grid.origin);
}

/* The first dataset settles whether the input is a mesh. */
static fc_status sample_if_mesh(fc_input *in, fc_dataset *dataset, fc_error *error)
{
    const fc_arena *memory = dataset ? &dataset->arena : &(fc_arena){.failed = true};
    FC_TRY(fc_comm_agree(in->comm, fc_arena_check(memory, error), error));
    if (in->sampler.measured == 0 &&
        (in->has_grid || !fc_comm_any(in->comm, fc_dataset_is_mesh(dataset))))
        return FC_OK;
    fc_mesh_frame frame = {dataset, .frames = in->timeline->frames, in->settings, in->comm};
    fc_guess_velocity(dataset, in->settings, frame.velocity);
    const fc_status status = fc_sampler_take(&in->sampler, &frame, error);
    if (status != FC_OK && !in->has_grid)
        fc_sampler_clear(&in->sampler);
    return status;
}

/* Leaves *entry NULL for a mesh that was only measured. */
static fc_status accept_dataset(fc_input *in, fc_dataset *dataset, fc_cached **entry,
                                fc_error *error)
{
    FC_TRY(fc_input_check_wanted(in, true, error));
    FC_TRY(sample_if_mesh(in, dataset, error));
    if (in->sampler.measured > 0 && !dataset->sampled) {
        in->wanted = -1;
        return FC_OK;
    }
    FC_TRY(
        fc_dataset_locate(dataset, in->comm, "Check the reader or filter before this one.", error));
    if (!in->has_grid)
        take_grid(in, dataset);
    const double time = in->timeline->steady ? 0 : in->timeline->times[in->wanted];
    FC_TRY(fc_dataset_check_grid(dataset, &in->grid, time, error));
    return fc_comm_agree(in->comm, fc_cache_entry(&in->cache, in->wanted, entry, error), error);
}

fc_status fc_input_supply_dataset(fc_input *in, fc_dataset *dataset, fc_error *error)
{
    fc_cached *entry = NULL;
    const fc_status status = accept_dataset(in, dataset, &entry, error);
    if (status != FC_OK || !entry) {
        fc_dataset_destroy(dataset);
        return status;
    }
    entry->dataset = dataset;
    in->has_grid = true;
    in->supplied = in->wanted;
    in->wanted = -1;
    fc_input_keep(in, NULL);
    return FC_OK;
}
