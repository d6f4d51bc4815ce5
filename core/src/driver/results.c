/* From what a scheme can read to the outputs, on the caller's piece of the grid. */
#include <stdio.h>
#include <string.h>

#include "driver/report.h"
#include "grid/array.h"
#include "grid/pass_on.h"
#include "grid/pieces.h"
#include "grid/writer.h"
#include "options/outputs.h"
#include "post/colors.h"
#include "post/hidden.h"
#include "util/numeric.h"

typedef struct reader {
    const fc_solver *solver;
    const fc_lattice *lattice;
    fc_pieces pieces;
    fc_arena arena;
    double *scratch[3]; /* per point; allocated when they are first needed */
} reader;

static fc_status need_scratch(reader *r, int count, fc_error *error)
{
    for (int i = 0; i < count; i++)
        if (!r->scratch[i])
            r->scratch[i] = FC_ALLOC(&r->arena, r->lattice->count, double);
    return fc_arena_check(&r->arena, error);
}

static double *read_run(const reader *r, fc_reading what, int index, double *points)
{
    fc_runs_read(&r->solver->runs, what, index, points);
    return points;
}

static void read_field(const reader *r, fc_output_row row, int index, double *points)
{
    read_run(r, FC_READ_FIELD, fc_find_field(r->solver->problem.fields, row) + index, points);
}

/* With a `size` of 4, they have an opacity. */
static fc_status read_colors(reader *r, size_t size, unsigned char *colors, fc_error *error)
{
    FC_TRY(need_scratch(r, 2, error));
    const fc_problem *problem = &r->solver->problem;
    const size_t begin = r->lattice->begin, count = r->lattice->end - begin;
    double *values = r->scratch[0], *absorbance = r->scratch[1];
    for (int channel = 0; channel < 3; channel++) {
        memset(absorbance, 0, count * sizeof *absorbance);
        for (int p = 0; p < problem->settings.points.count; p++) {
            read_field(r, FC_ROW_SEPARATE_DYE, p, values);
            fc_add_absorbance(p, channel, values + begin, count, absorbance);
        }
        fc_transmit(channel, absorbance, count, size, colors + size * begin);
    }
    if (size == 4)
        fc_make_translucent(count, colors + size * begin);
    const double *tags = read_run(r, FC_READ_TAGS, 0, values);
    for (size_t point = begin; point < begin + count; point++)
        if (tags[point] == 0)
            memset(colors + size * point, 0, size);
    return FC_OK;
}

static fc_status read_velocity(reader *r, float *out, fc_error *error)
{
    const fc_lattice *lattice = r->lattice;
    FC_TRY(need_scratch(r, lattice->dims, error));
    double step[3][3];
    for (int d = 0; d < lattice->dims; d++) {
        const int a = lattice->axis[d];
        read_run(r, FC_READ_VELOCITY, d, r->scratch[d]);
        for (int c = 0; c < 3; c++)
            step[d][c] = lattice->h[a] * lattice->direction[a][c] / r->solver->settings.time_scale;
    }
    for (size_t point = lattice->begin; point < lattice->end; point++)
        for (int c = 0; c < 3; c++) {
            double v = 0;
            for (int d = 0; d < lattice->dims; d++)
                v += r->scratch[d][point] * step[d][c];
            out[3 * point + (size_t)c] = (float)v;
        }
    return FC_OK;
}

static fc_status read_origin(reader *r, double *out, fc_error *error)
{
    FC_TRY(need_scratch(r, 1, error));
    for (int c = 0; c < 3; c++) {
        const double *values = read_run(r, FC_READ_ORIGIN, c, r->scratch[0]);
        for (size_t point = r->lattice->begin; point < r->lattice->end; point++)
            out[3 * point + (size_t)c] = values[point];
    }
    return FC_OK;
}

static fc_status read_flags(reader *r, fc_output_row row, unsigned char *out, fc_error *error)
{
    FC_TRY(need_scratch(r, row == FC_ROW_NODE_KIND ? 2 : 1, error));
    const double *all_tags = read_run(r, FC_READ_TAGS, 0, r->scratch[0]);
    const double *inflow =
        row == FC_ROW_NODE_KIND ? read_run(r, FC_READ_INFLOW, 0, r->scratch[1]) : NULL;
    for (size_t point = r->lattice->begin; point < r->lattice->end; point++) {
        const int tags = (int)all_tags[point];
        if (row == FC_ROW_FILLED)
            out[point] = tags & FC_TAG_OUTLIER  ? FC_FILLED_OUTLIER
                         : tags & FC_TAG_FILLED ? FC_FILLED_GAP
                                                : FC_FILLED_NO;
        else if (inflow && inflow[point] != 0)
            out[point] = inflow[point] > 0 ? FC_NODE_INFLOW : FC_NODE_OUTFLOW;
        else
            out[point] = tags & FC_TAG_FLUID ? FC_NODE_FLUID : FC_NODE_SOLID;
    }
    return FC_OK;
}

static fc_status read_points(reader *r, fc_output_row row, int index, void *out, fc_error *error)
{
    if (row < FC_FIELD_ROWS) {
        read_field(r, row, index, out);
        return FC_OK;
    }
    switch (row) {
    case FC_ROW_EXIT_TIME:
    case FC_ROW_FTLE:
        read_run(r, row == FC_ROW_FTLE ? FC_READ_FTLE : FC_READ_EXIT_TIME, 0, out);
        return FC_OK;
    case FC_ROW_ORIGIN:
        return read_origin(r, out, error);
    case FC_ROW_DYE_COLOR:
    case FC_ROW_DYE_OVERLAY:
        return read_colors(r, row == FC_ROW_DYE_COLOR ? 3 : 4, out, error);
    case FC_ROW_VELOCITY:
        return read_velocity(r, out, error);
    default:
        return read_flags(r, row, out, error);
    }
}

static fc_status read_piece(reader *r, fc_output_row row, int index, void *values, fc_error *error)
{
    if (r->pieces.direct && values)
        return read_points(r, row, index, values, error);
    const fc_output_info *output = fc_describe_output((int)row);
    const size_t size = fc_type_size(output->type) * (size_t)output->components;
    FC_SCRATCH(arena);
    void *points = fc_alloc(&arena, r->lattice->count, size);
    FC_TRY(fc_arena_check(&arena, error));
    FC_TRY(read_points(r, row, index, points, error));
    return fc_pieces_store(&r->pieces, points, size, values, error);
}

/* How many arrays of a row the settings ask for. */
static int count_of(const fc_solver *solver, fc_output_row row)
{
    if (row == FC_ROW_DIFFERENCE && !fc_solves_age(&solver->settings))
        return 0;
    if (row >= FC_FIELD_ROWS)
        return fc_dependency_holds(&solver->settings, fc_describe_output((int)row)->depends);
    int count = 0;
    for (int f = 0; f < solver->problem.fields.count; f++)
        count += solver->problem.fields.list[f].row == row;
    return count;
}

static fc_status check_arrived(const fc_solver *solver, bool has_room, fc_error *error)
{
    if (solver && solver->arrived && has_room)
        return FC_OK;
    return FC_FAIL(error, FC_ERROR_ARGUMENT,
                   "There is nothing to read. Advance the solver until it returns FC_OK, and give "
                   "it an array to fill.");
}

static fc_status finish(reader *r, fc_status status, fc_error *own, fc_error *error)
{
    fc_pieces_clear(&r->pieces);
    fc_arena_free(&r->arena);
    return fc_comm_finish(r->solver ? r->solver->comm : NULL, status, own, error);
}

/* One output */

static fc_status read_one(reader *r, fc_output output, int index, const fc_piece *piece,
                          void *values, fc_error *error)
{
    static const fc_output_row rows[] = {[FC_OUTPUT_DYE] = FC_ROW_DYE,
                                         [FC_OUTPUT_RESIDENCE_TIME] = FC_ROW_RESIDENCE_TIME,
                                         [FC_OUTPUT_SEPARATE_DYE] = FC_ROW_SEPARATE_DYE,
                                         [FC_OUTPUT_DYE_COLOR] = FC_ROW_DYE_COLOR,
                                         [FC_OUTPUT_VELOCITY] = FC_ROW_VELOCITY,
                                         [FC_OUTPUT_FLUID] = FC_ROW_FLUID,
                                         [FC_OUTPUT_NODE_KIND] = FC_ROW_NODE_KIND,
                                         [FC_OUTPUT_FILLED] = FC_ROW_FILLED,
                                         [FC_OUTPUT_EXIT_TIME] = FC_ROW_EXIT_TIME,
                                         [FC_OUTPUT_ORIGIN] = FC_ROW_ORIGIN,
                                         [FC_OUTPUT_FTLE] = FC_ROW_FTLE,
                                         [FC_OUTPUT_STARTING_FLUID] = FC_ROW_STARTING_FLUID};
    const bool empty = piece && fc_count_at(piece->nodes, FC_AT_NODES) == 0;
    FC_TRY(check_arrived(r->solver, values || empty, error));
    const int which = output == FC_OUTPUT_SEPARATE_DYE ? index : 0;
    if ((unsigned)output >= FC_COUNT(rows) || which < 0 ||
        which >= count_of(r->solver, rows[output]))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Output %d, index %d, is not being solved. Check mode, separate_dyes and "
                       "the settings that ask for it.",
                       (int)output, index);
    r->lattice = r->solver->problem.lattice;
    FC_TRY(fc_pieces_init(&r->pieces, r->lattice, piece, error));
    return read_piece(r, rows[output], which, values, error);
}

fc_status fc_solver_read_piece(const fc_solver *solver, fc_output output, int index,
                               const fc_piece *piece, void *values, fc_error *error)
{
    reader r = {.solver = solver};
    fc_error own;
    return finish(&r, read_one(&r, output, index, piece, values, &own), &own, error);
}

fc_status fc_solver_read(const fc_solver *solver, fc_output output, int index, void *values,
                         fc_error *error)
{
    return fc_solver_read_piece(solver, output, index, NULL, values, error);
}

/* All outputs */

static fc_status write_settings(const fc_problem *problem, const fc_writer *writer, fc_error *error)
{
    const fc_array_info info = fc_output_array(FC_ROW_SETTINGS, FC_STORED_COUNT);
    void *room;
    FC_TRY(fc_write_array(writer, &info, &room, error));
    double *values = room;
    for (int face = 0; face < 6; face++)
        values[face] = problem->settings.boundaries[face];
    values[FC_STORED_AXISYMMETRIC] = problem->settings.axisymmetric;
    values[FC_STORED_CYCLE] = problem->timeline.period;
    return FC_OK;
}

static fc_status write_difference(const fc_solver *solver, const fc_writer *writer, fc_error *error)
{
    if (count_of(solver, FC_ROW_DIFFERENCE) == 0)
        return FC_OK;
    const fc_array_info info = fc_output_array(FC_ROW_DIFFERENCE, 1);
    void *room;
    FC_TRY(fc_write_array(writer, &info, &room, error));
    *(double *)room = fc_main_run(solver)->difference;
    return FC_OK;
}

static fc_status write_report(const fc_solver *solver, const fc_writer *writer, fc_error *error)
{
    if (!writer->text)
        return FC_OK;
    fc_report report;
    FC_TRY(fc_make_report(solver, &report, error));
    const char *lines[FC_MOST_REPORT_LINES];
    for (int i = 0; i < report.count; i++)
        lines[i] = report.lines[i];
    const char *name = fc_describe_output(FC_ROW_REPORT)->name;
    return fc_writer_status(writer->text(writer->user, name, lines, report.count), 0, error);
}

static fc_status write_fields(reader *r, const fc_piece *piece, const fc_writer *writer,
                              fc_error *error)
{
    for (fc_output_row row = 0; row < FC_ROW_HIDDEN_NODES; row++)
        for (int index = 0; index < count_of(r->solver, row); index++) {
            fc_array_info info = fc_output_array((int)row, fc_count_at(piece->nodes, FC_AT_NODES));
            char numbered[32];
            snprintf(numbered, sizeof numbered, "%s%d", info.name, index);
            info.name = info.name[strlen(info.name) - 1] == '_' ? numbered : info.name;
            info.active = row == r->solver->problem.fields.list[0].row;
            void *values;
            FC_TRY(fc_write_array(writer, &info, &values, error));
            FC_TRY(read_piece(r, row, index, values, error));
            if (row == FC_ROW_FLUID)
                FC_TRY(fc_write_hidden(piece, values, writer, error));
        }
    return FC_OK;
}

static fc_status write_all(reader *r, const fc_writer *given, fc_error *error)
{
    const fc_solver *solver = r->solver;
    fc_writer writer;
    FC_TRY(check_arrived(solver, true, error));
    FC_TRY(fc_accept_writer(given, &writer, error));
    const fc_dataset *input = fc_cache_get(&solver->input.cache, solver->input.shown).dataset;
    const int factor = solver->settings.refinement;
    r->lattice = solver->problem.lattice;
    const int *nodes = r->lattice->whole;
    const fc_piece piece = input ? fc_refined_piece(input, factor, nodes)
                                 : (fc_piece){.nodes = {nodes[0], nodes[1], nodes[2]}};
    fc_layout layout = fc_input_layout(&solver->input);
    for (int a = 0; a < 3; a++) {
        layout.first[a] += piece.first[a];
        layout.grid.nodes[a] = piece.nodes[a];
    }
    FC_TRY(fc_write_layout(&writer, &layout, error));
    const fc_settings *arrays = &solver->examiner.choices.settings;
    const fc_passing passing = {
        input,
        r->lattice,
        piece,
        factor,
        {arrays->region_mask.name, arrays->inlet_mask.name, arrays->inflow_mask.name}};
    if (input) {
        const fc_settings *s = &solver->settings;
        const fc_stated_units units = fc_scaled_units(
            input->units, s->time_scale, s->velocity_scale, solver->problem.timeline.steady);
        FC_TRY(fc_pass_on(&passing, &writer, error));
        FC_TRY(fc_write_units(&writer, &units, error));
    }
    FC_TRY(fc_pieces_init(&r->pieces, r->lattice, &piece, error));
    FC_TRY(write_fields(r, &piece, &writer, error));
    FC_TRY(write_settings(&solver->problem, &writer, error));
    FC_TRY(write_difference(solver, &writer, error));
    return write_report(solver, &writer, error);
}

fc_status fc_solver_write(const fc_solver *solver, const fc_writer *writer, fc_error *error)
{
    reader r = {.solver = solver};
    fc_error own;
    return finish(&r, write_all(&r, writer, &own), &own, error);
}

/* The report alone */

static fc_status join_report(fc_solver *solver, const char **text, fc_error *error)
{
    fc_report report;
    FC_TRY(check_arrived(solver, text, error));
    FC_TRY(fc_make_report(solver, &report, error));
    size_t length = 0;
    for (int i = 0; i < report.count; i++)
        length += (size_t)snprintf(solver->report + length, sizeof solver->report - length, "%s\n",
                                   report.lines[i]);
    *text = solver->report;
    return FC_OK;
}

fc_status fc_solver_report(fc_solver *solver, const char **text, fc_error *error)
{
    fc_error own;
    return fc_comm_finish(solver ? solver->comm : NULL, join_report(solver, text, &own), &own,
                          error);
}

/* Single numbers */

void fc_solver_grid(const fc_solver *solver, fc_grid *grid)
{
    if (solver && grid)
        fc_lattice_to_grid(&solver->input.lattice, grid);
}

static double steps_taken(const fc_runs *runs)
{
    const fc_run *steps = runs->of[FC_STEP_RUN].run, *paths = runs->of[FC_PATH_RUN].run;
    return (steps ? steps->steps_taken : 0) + (paths && paths->groups ? paths->steps_taken : 0);
}

static double time_kept(const fc_solver *solver)
{
    const fc_runner *runners = solver->runs.of;
    return runners[FC_STEP_RUN].run && !runners[FC_PATH_RUN].active ? runners[FC_STEP_RUN].run->time
                                                                    : solver->latest_arrival;
}

double fc_solver_quantity(const fc_solver *solver, fc_quantity quantity)
{
    if (solver && quantity == FC_QUANTITY_STEPS_TAKEN)
        return steps_taken(&solver->runs);
    if (solver && solver->configured && quantity == FC_QUANTITY_TIME_KEPT)
        return time_kept(solver);
    if (!solver || !solver->arrived)
        return NAN;
    const fc_settings *settings = &solver->problem.settings;
    switch (quantity) {
    case FC_QUANTITY_TIME_STEP:
        return fc_main_run(solver)->time_step;
    case FC_QUANTITY_DURATION:
        return settings->duration;
    case FC_QUANTITY_FLUID_NODES:
        return (double)fc_main_run(solver)->fluid_count;
    case FC_QUANTITY_RADIUS:
        return settings->radius;
    case FC_QUANTITY_POINT_X:
    case FC_QUANTITY_POINT_Y:
    case FC_QUANTITY_POINT_Z:
        return settings->points.count > 0 ? settings->points.xyz[quantity - FC_QUANTITY_POINT_X]
                                          : NAN;
    case FC_QUANTITY_PATHLINE_DIFFERENCE:
        return count_of(solver, FC_ROW_DIFFERENCE) ? fc_main_run(solver)->difference : NAN;
    default:
        return NAN;
    }
}
