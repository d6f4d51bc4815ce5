#include "describe/choose.h"

#include <stdio.h>
#include <string.h>

#include "describe/labels.h"
#include "util/numeric.h"

/* The arrays of numbers at nodes, and then those on cells. Start with NULL. */
static const fc_named_array *next_candidate(const fc_dataset *dataset, const fc_named_array *array)
{
    fc_place place = array ? array->info.place : FC_AT_NODES;
    for (array = array ? array->next : dataset->arrays; place <= FC_AT_CELLS;
         place++, array = dataset->arrays)
        for (; array; array = array->next)
            if (array->values && array->info.place == place)
                return array;
    return NULL;
}

static const fc_named_array *scalar_called(const fc_dataset *dataset, const char *wanted)
{
    const fc_named_array *array = NULL;
    while ((array = next_candidate(dataset, array)))
        if (array->info.components == 1 && fc_name_is(array->info.name, wanted) &&
            fc_vector_name_of(array->info.name) != FC_NAMES_OTHER_QUANTITY)
            break;
    return array;
}

static fc_array_choice choice_of(const fc_named_array *array, fc_arena *arena)
{
    if (!array)
        return (fc_array_choice){0};
    return (fc_array_choice){fc_duplicate(arena, array->info.name, strlen(array->info.name) + 1),
                             array->info.place};
}

static int dimensions_of(const fc_dataset *dataset)
{
    const int *nodes = dataset->whole.nodes;
    return (nodes[0] > 1) + (nodes[1] > 1) + (nodes[2] > 1);
}

/* How sure it is that an array is the velocity. */
typedef enum evidence { NOT_IT, ANY_VECTOR, ACTIVE_VECTORS, A_VELOCITY, THE_VELOCITY } evidence;

static evidence evidence_for(const fc_named_array *array)
{
    const fc_vector_name name = fc_vector_name_of(array->info.name);
    if ((array->info.components != 2 && array->info.components != 3) ||
        name == FC_NAMES_OTHER_QUANTITY)
        return NOT_IT;
    if (name == FC_NAMES_NOTHING)
        return array->info.active ? ACTIVE_VECTORS : ANY_VECTOR;
    return name == FC_NAMES_THE_VELOCITY ? THE_VELOCITY : A_VELOCITY;
}

/* The scalars that are named as the velocity's components. */
typedef struct scalars {
    const fc_named_array *components[3], *first, *rival; /* each may be NULL */
    bool plain;
} scalars;

/* Of an array that is both at nodes and on cells, only the first counts. */
static bool is_scalar(const fc_dataset *dataset, const fc_named_array *array)
{
    const fc_named_array *at_nodes = fc_dataset_find(dataset, array->info.name, FC_AT_NODES);
    return array->info.components == 1 &&
           (array->info.place == FC_AT_NODES || !at_nodes || at_nodes->info.components != 1);
}

static scalars find_components(const fc_dataset *dataset, fc_arena *arena)
{
    size_t count = 0;
    for (const fc_named_array *array = dataset->arrays; array; array = array->next)
        count++;
    const fc_named_array **arrays = FC_ALLOC(arena, count + 1, const fc_named_array *);
    fc_label *labels = FC_ALLOC(arena, count, fc_label);
    scalars found = {.plain = false};
    if (!arrays || !labels)
        return found;
    count = 0;
    arrays++; /* so that FC_ABSENT gives NULL */
    for (const fc_named_array *array = NULL; (array = next_candidate(dataset, array));)
        if (is_scalar(dataset, array)) {
            arrays[count] = array;
            fc_set_label(&labels[count++], fc_text_of(array->info.name));
        }
    /* A lone "u" or "v" may be anything, unless the grid is a line. */
    const fc_label_set chosen =
        fc_choose_components(labels, count, dimensions_of(dataset) == 1 ? 1 : 2);
    for (int c = 2; c >= 0; c--) {
        found.components[c] = arrays[chosen.at[c]];
        found.first = found.components[c] ? found.components[c] : found.first;
    }
    found.rival = arrays[chosen.rival];
    found.plain = chosen.plain;
    return found;
}

/* The vector array with the most evidence, and among equals the active one. Sets *rival to another
 * that has as much. */
static const fc_named_array *best_vector(const fc_dataset *dataset, const fc_named_array **rival)
{
    const fc_named_array *best = NULL;
    for (const fc_named_array *array = NULL; (array = next_candidate(dataset, array));) {
        const evidence its = evidence_for(array), most = best ? evidence_for(best) : NOT_IT;
        if (its > most) {
            best = array;
            *rival = NULL;
        } else if (best && its == most) {
            const bool wins = array->info.active && !best->info.active;
            if (strcmp(array->info.name, best->info.name) != 0)
                *rival = wins ? best : array;
            best = wins ? array : best;
        }
    }
    return best;
}

/* Sets *rival to an array that could well be the velocity too. */
static fc_status choose_velocity(const fc_dataset *dataset, fc_settings *settings, fc_arena *arena,
                                 const fc_named_array **rival, fc_error *error)
{
    const fc_named_array *best = best_vector(dataset, rival);
    const evidence most = best ? evidence_for(best) : NOT_IT;
    const scalars found = find_components(dataset, arena);
    FC_TRY(fc_arena_check(arena, error));
    if (found.first && most <= (found.plain ? ANY_VECTOR : NOT_IT)) {
        if (found.rival && !found.plain)
            return FC_FAIL(error, FC_ERROR_DATA,
                           "Both \"%s\" and another array could be the same component of the "
                           "velocity. Set Velocity X, Y and Z.",
                           found.rival->info.name);
        settings->velocity_x = choice_of(found.components[0], arena);
        settings->velocity_y = choice_of(found.components[1], arena);
        settings->velocity_z = choice_of(found.components[2], arena);
        *rival = found.rival;
        return FC_OK;
    }
    if (!best)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "No velocity was found in the input. Set Velocity to a 2- or 3-component "
                       "array, or Velocity X, Y and Z to its components.");
    if (*rival && !best->info.active)
        return FC_FAIL(error, FC_ERROR_DATA,
                       "Both \"%s\" and \"%s\" could be the velocity. Set Velocity to one of them.",
                       best->info.name, (*rival)->info.name);
    if (most <= (found.plain ? A_VELOCITY : ANY_VECTOR) && !*rival)
        *rival = found.first;
    settings->velocity = choice_of(best, arena);
    return FC_OK;
}

void fc_guess_velocity(fc_dataset *dataset, const fc_settings *settings, fc_array views[3])
{
    fc_settings s = *settings;
    const fc_named_array *rival = NULL;
    if (!s.velocity.name && !s.velocity_x.name && !s.velocity_y.name && !s.velocity_z.name)
        choose_velocity(dataset, &s, &dataset->arena, &rival, NULL);
    const fc_array_choice components[] = {s.velocity_x, s.velocity_y, s.velocity_z};
    for (int c = 0; c < 3; c++) {
        const fc_array_choice choice = s.velocity.name ? s.velocity : components[c];
        const fc_named_array *array =
            choice.name ? fc_dataset_find_either(dataset, choice.name, choice.place) : NULL;
        const int component = s.velocity.name ? c : 0;
        if (array && component < array->info.components)
            views[c] = fc_component_of(array, component);
    }
}

/* An option's array, or NULL if it has none. One that does not apply is left out, so that a choice
 * that the panel hides cannot fail a run. */
static const fc_array_choice *array_in_use(const fc_settings *settings,
                                           const fc_option_info *option)
{
    const fc_array_choice *array = fc_value_of(settings, option);
    const bool used = option->type == FC_OPTION_ARRAY && array->name &&
                      fc_dependency_holds(settings, option->depends);
    /* The region serves two outputs, and so is always in the panel. */
    if (array == &settings->region_mask && !fc_solves_age(settings) && !settings->compute_exit_time)
        return NULL;
    return used ? array : NULL;
}

static bool has_a_role(const fc_settings *settings, const char *name)
{
    const fc_option_info *option;
    for (int i = 0; (option = fc_describe_option(i)); i++) {
        const fc_array_choice *array = array_in_use(settings, option);
        if (array && strcmp(array->name, name) == 0)
            return true;
    }
    return false;
}

/* The scalar whose name is most like a mask's. "FluidMask" comes before "Fluid". */
static const fc_named_array *best_mask(const fc_dataset *dataset, const fc_settings *settings)
{
    const fc_named_array *best = scalar_called(dataset, "fluidmask");
    for (const fc_named_array *array = NULL; (array = next_candidate(dataset, array));) {
        const fc_mask_name kind = fc_mask_name_of(array->info.name);
        if (array->info.components == 1 &&
            kind > (best ? fc_mask_name_of(best->info.name) : FC_NAMES_NO_MASK) &&
            (kind == FC_NAMES_FLUID_MASK || !has_a_role(settings, array->info.name)))
            best = array;
    }
    return best;
}

static void name_velocity(const fc_settings *s, char *text, size_t size)
{
    const char *names[] = {s->velocity.name, s->velocity_x.name, s->velocity_y.name,
                           s->velocity_z.name};
    for (int i = 0; i < (names[0] ? 1 : 4); i++)
        if (names[i])
            snprintf(text + strlen(text), size - strlen(text), "%s\"%.60s\"", *text ? ", " : "",
                     names[i]);
}

static fc_status choose(const fc_dataset *dataset, fc_settings *s, fc_arena *arena,
                        fc_chosen *chosen, fc_error *error)
{
    const fc_named_array *rival = NULL;
    chosen->found_velocity =
        !s->velocity.name && !s->velocity_x.name && !s->velocity_y.name && !s->velocity_z.name;
    if (chosen->found_velocity)
        FC_TRY(choose_velocity(dataset, s, arena, &rival, error));
    if (!s->inflow_mask.name)
        s->inflow_mask = choice_of(scalar_called(dataset, fc_names.inflow_masks), arena);
    if (!s->fluid_mask.name) {
        s->fluid_mask = choice_of(best_mask(dataset, s), arena);
        chosen->mask_kind =
            s->fluid_mask.name ? fc_mask_name_of(s->fluid_mask.name) : FC_NAMES_NO_MASK;
    }
    name_velocity(s, chosen->velocity, sizeof chosen->velocity);
    snprintf(chosen->rival, sizeof chosen->rival, "%s", rival ? rival->info.name : "");
    snprintf(chosen->mask, sizeof chosen->mask, "%s", s->fluid_mask.name ? s->fluid_mask.name : "");
    snprintf(chosen->inflow_mask, sizeof chosen->inflow_mask, "%s",
             s->inflow_mask.name ? s->inflow_mask.name : "");
    chosen->marks_invalid = fc_dataset_find_either(dataset, FC_VALID_ARRAY, FC_AT_NODES);
    return fc_arena_check(arena, error);
}

fc_status fc_choose_arrays(const fc_dataset *dataset, fc_comm *comm, fc_settings *settings,
                           fc_arena *arena, fc_chosen *chosen, fc_warnings *warnings,
                           fc_error *error)
{
    const bool has_arrays = dataset->piece.nodes[0] > 0;
    *chosen = (fc_chosen){0};
    if (has_arrays)
        FC_TRY(choose(dataset, settings, arena, chosen, error));
    fc_comm_max_record(comm, has_arrays, chosen, sizeof *chosen);
    if (*chosen->rival)
        fc_warn(warnings, FC_WARNING_VELOCITY,
                "Is the velocity %s or \"%s\"? The first is used. To say which, set Velocity, or "
                "Velocity X, Y and Z.",
                chosen->velocity, chosen->rival);
    return fc_comm_agree(comm, FC_OK, error);
}

/* The view in a frame that an option's array goes to, or NULL. */
static fc_array *view_for(const fc_settings *s, const fc_array_choice *array, int index,
                          fc_frame *f)
{
    const struct {
        const fc_array_choice *array;
        fc_array *view;
    } roles[] = {{&s->velocity, f->velocity},
                 {&s->velocity_x, &f->velocity[0]},
                 {&s->velocity_y, &f->velocity[1]},
                 {&s->velocity_z, &f->velocity[2]},
                 {&s->fluid_mask, &f->fluid_mask},
                 {&s->inlet_mask, &f->inlet_mask},
                 {&s->inflow_mask, &f->inflow_mask},
                 {&s->region_mask, &f->region_mask},
                 {&s->initial_dye, index == 0 ? &f->initial_dye : NULL},
                 {&s->diffusivity_array, &f->diffusivity}};
    for (size_t r = 0; r < FC_COUNT(roles); r++)
        if (roles[r].array == array)
            return roles[r].view;
    return NULL;
}

static fc_status view_if_there(const fc_dataset *dataset, const char *name, fc_arena *arena,
                               fc_array *view, fc_error *error)
{
    if (!fc_dataset_find_either(dataset, name, FC_AT_NODES))
        return FC_OK;
    return fc_dataset_view(dataset, (fc_array_request){name, FC_AT_NODES, "The array", 1, 1}, arena,
                           view, error);
}

fc_status fc_view_frame(const fc_dataset *dataset, const fc_settings *settings, int index,
                        fc_arena *arena, fc_frame *frame, fc_error *error)
{
    *frame = fc_empty_frame();
    frame->piece = &dataset->piece;
    if (dataset->piece.nodes[0] == 0)
        return FC_OK;
    const fc_option_info *option;
    for (int i = 0; (option = fc_describe_option(i)); i++) {
        const fc_array_choice *array = array_in_use(settings, option);
        fc_array *view = view_for(settings, array, index, frame);
        if (!array || !view)
            continue;
        const fc_array_request request = {array->name, array->place, option->label,
                                          option->is_vector && dimensions_of(dataset) > 1 ? 2 : 1,
                                          option->is_vector ? 3 : 1};
        FC_TRY(fc_dataset_view(dataset, request, arena, view, error));
    }
    if (fc_injects(settings, FC_DYE_SELECTION))
        FC_TRY(view_if_there(dataset, FC_SELECTION_ARRAY, arena, &frame->inlet_mask, error));
    FC_TRY(view_if_there(dataset, FC_VALID_ARRAY, arena, &frame->valid, error));
    FC_TRY(fc_dataset_view_flags(dataset, FC_AT_NODES, FC_HIDDEN_NODE, arena, &frame->hidden_points,
                                 error));
    return fc_dataset_view_flags(dataset, FC_AT_CELLS, FC_HIDDEN_CELL, arena, &frame->hidden_cells,
                                 error);
}
