/* Reading a solver's results out, from nodes back to the whole grid. */
#include "driver/solver.h"
#include "grid/pieces.h"
#include "util/numeric.h"

/* What each ink lets through at full strength: Okabe and Ito's colours, which people with a colour
 * vision deficiency can tell apart too. */
static const double inks[][3] = {{0.02, 0.45, 0.70}, {0.84, 0.37, 0.02}, {0.02, 0.62, 0.45},
                                 {0.80, 0.47, 0.65}, {0.90, 0.62, 0.02}, {0.34, 0.71, 0.91},
                                 {0.94, 0.89, 0.26}, {0.15, 0.15, 0.15}};

static const double *shown(const fc_solver *solver, int field)
{
    return solver->looked_ahead ? solver->scene->ahead + (size_t)field * solver->scene->domain.room
                                : fc_state_values(&solver->state, field);
}

static void read_field(const fc_solver *solver, int field, double *out)
{
    const fc_domain *domain = &solver->scene->domain;
    const double *values = shown(solver, field);
    /* The step that reached the target may have ended a rounding error past it. */
    const bool capped = field == solver->roster.age && solver->scene->stepper.bounded;
    const double elapsed = (solver->target - solver->timeline.start) * solver->options.time_scale;
    const double most = capped ? elapsed : INFINITY;
    for (size_t point = domain->lattice->begin; point < domain->lattice->end; point++)
        out[point] =
            domain->unknown_at[point] < 0 ? 0 : fc_min(values[domain->unknown_at[point]], most);
}

/* Beer and Lambert's law: absorbances add. */
static void read_color(const fc_solver *solver, unsigned char *out)
{
    const fc_domain *domain = &solver->scene->domain;
    double *absorbance = solver->scene->stepper.scratch[0];
    memset(out, 0, 3 * domain->lattice->count);
    for (int c = 0; c < 3; c++) {
        memset(absorbance, 0, domain->count * sizeof *absorbance);
        for (int p = 0; p < solver->options.point_count; p++) {
            const double *dye = shown(solver, solver->roster.separate + p);
            const double strength = -log(inks[(size_t)p % (sizeof inks / sizeof inks[0])][c]);
            for (size_t node = 0; node < domain->count; node++)
                absorbance[node] += strength * fc_max(dye[node], 0);
        }
        for (size_t node = 0; node < domain->count; node++)
            out[3 * (size_t)domain->point_of[node] + (size_t)c] =
                (unsigned char)lround(255 * exp(-absorbance[node]));
    }
}

static void read_velocity(const fc_solver *solver, float *out)
{
    const fc_scene *scene = solver->scene;
    const fc_lattice *lattice = scene->domain.lattice;
    double *const *along = scene->stepper.scratch, step[3][3];
    for (int d = 0; d < lattice->dims; d++) {
        const int a = lattice->axis[d];
        fc_coefficients_velocity(scene->now, solver->theta > 0 ? scene->next : scene->now,
                                 solver->theta, &scene->sweeper, d, along[d]);
        for (int c = 0; c < 3; c++)
            step[d][c] = lattice->h[a] * lattice->direction[a][c] / solver->options.time_scale;
    }
    for (size_t point = lattice->begin; point < lattice->end; point++)
        for (int c = 0; c < 3; c++) {
            const int32_t node = scene->domain.unknown_at[point];
            double v = 0;
            for (int d = 0; node >= 0 && d < lattice->dims; d++)
                v += along[d][node] * step[d][c];
            out[3 * point + (size_t)c] = (float)v;
        }
}

static unsigned char flag_of(const fc_solver *solver, fc_output output, int32_t node)
{
    const fc_scene *scene = solver->scene;
    if (output == FC_OUTPUT_FLUID)
        return 1;
    if (output == FC_OUTPUT_NODE_KIND) {
        const double entry = fc_scene_entry(scene, node, solver->theta);
        return entry > 0 ? FC_NODE_INFLOW : entry < 0 ? FC_NODE_OUTFLOW : FC_NODE_FLUID;
    }
    const int tags = scene->now->tags[node] | (solver->theta > 0 ? scene->next->tags[node] : 0);
    return tags & FC_TAG_OUTLIER  ? FC_FILLED_OUTLIER
           : tags & FC_TAG_FILLED ? FC_FILLED_GAP
                                  : FC_FILLED_NO;
}

static void read_flags(const fc_solver *solver, fc_output output, unsigned char *out)
{
    const fc_domain *domain = &solver->scene->domain;
    for (size_t point = domain->lattice->begin; point < domain->lattice->end; point++)
        out[point] =
            domain->unknown_at[point] < 0 ? 0 : flag_of(solver, output, domain->unknown_at[point]);
}

/* The field behind an output, or -1 if the options leave it out. Those that need none give 0. */
static int field_of(const fc_solver *solver, fc_output output, int index)
{
    const fc_roster roster = solver->roster;
    switch (output) {
    case FC_OUTPUT_DYE:
        return roster.dye;
    case FC_OUTPUT_RESIDENCE_TIME:
        return roster.age;
    case FC_OUTPUT_SEPARATE_DYE:
        return roster.separate >= 0 && index >= 0 && index < solver->options.point_count
                   ? roster.separate + index
                   : -1;
    case FC_OUTPUT_DYE_COLOR:
        return roster.separate;
    default:
        return (unsigned)output <= FC_OUTPUT_FILLED ? 0 : -1;
    }
}

static void read_points(const fc_solver *solver, fc_output output, int field, void *values)
{
    if (output <= FC_OUTPUT_SEPARATE_DYE)
        read_field(solver, field, values);
    else if (output == FC_OUTPUT_DYE_COLOR)
        read_color(solver, values);
    else if (output == FC_OUTPUT_VELOCITY)
        read_velocity(solver, values);
    else
        read_flags(solver, output, values);
}

static fc_status deliver(const fc_solver *solver, fc_output output, int index,
                         const fc_piece *piece, fc_pieces *pieces, void *values, fc_error *error)
{
    const bool empty = piece && !(piece->nodes[0] && piece->nodes[1] && piece->nodes[2]);
    if (!solver || (!values && !empty) || !solver->arrived)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "There is nothing to read. Advance the solver until it returns FC_OK, and "
                       "give it an array to fill.");
    const int field = field_of(solver, output, index);
    if (field < 0)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Output %d, index %d, is not being solved. Check mode and separate_dyes.",
                       (int)output, index);
    FC_TRY(fc_pieces_init(pieces, &solver->feed.lattice, piece, error));
    if (pieces->direct && values) {
        read_points(solver, output, field, values);
        return FC_OK;
    }
    const size_t size = output <= FC_OUTPUT_SEPARATE_DYE ? sizeof(double)
                        : output == FC_OUTPUT_DYE_COLOR  ? 3
                        : output == FC_OUTPUT_VELOCITY   ? 3 * sizeof(float)
                                                         : 1;
    void *points = fc_alloc(&pieces->arena, pieces->lattice->count, size);
    FC_TRY(fc_arena_check(&pieces->arena, error));
    read_points(solver, output, field, points);
    return fc_pieces_store(pieces, points, size, values, error);
}

fc_status fc_solver_read_piece(const fc_solver *solver, fc_output output, int index,
                               const fc_piece *piece, void *values, fc_error *error)
{
    fc_pieces pieces = {0};
    fc_error own;
    const fc_status status = deliver(solver, output, index, piece, &pieces, values, &own);
    fc_pieces_clear(&pieces);
    return fc_comm_finish(solver ? solver->comm : NULL, status, &own, error);
}

fc_status fc_solver_read(const fc_solver *solver, fc_output output, int index, void *values,
                         fc_error *error)
{
    return fc_solver_read_piece(solver, output, index, NULL, values, error);
}

void fc_solver_grid(const fc_solver *solver, fc_grid *grid)
{
    if (solver && grid)
        fc_lattice_to_grid(&solver->feed.lattice, grid);
}

double fc_solver_quantity(const fc_solver *solver, fc_quantity quantity)
{
    if (!solver || (!solver->arrived && quantity != FC_QUANTITY_STEPS_TAKEN))
        return NAN;
    switch (quantity) {
    case FC_QUANTITY_STEPS_TAKEN:
        return solver->steps_taken;
    case FC_QUANTITY_TIME_STEP:
        return solver->state.clock.steps > 0 ? solver->state.clock.dt : NAN;
    case FC_QUANTITY_DURATION:
        return solver->options.duration;
    case FC_QUANTITY_FLUID_NODES:
        return (double)solver->scene->domain.total;
    case FC_QUANTITY_RADIUS:
        return solver->options.radius;
    case FC_QUANTITY_POINT_X:
    case FC_QUANTITY_POINT_Y:
    case FC_QUANTITY_POINT_Z:
        return solver->options.point_count > 0 ? solver->points[quantity - FC_QUANTITY_POINT_X]
                                               : NAN;
    default:
        return NAN;
    }
}
