#include "io/piv/file.h"

/* TSI Insight writes 9.99e+009 for no value, and other programs still larger numbers. */
static const double no_value = 9.98e9;

typedef struct frame_column {
    char name[FC_NAME_SIZE + 32];
    int source; /* its place in the file */
    double *values;
} frame_column;

struct fc_piv_frame {
    fc_arena arena;
    double *velocity;
    unsigned char *valid;
    size_t column_count;
    frame_column columns[];
};

static bool is_taken(const fc_piv_frame *frame, const char *name)
{
    for (size_t c = 0; c < frame->column_count; c++)
        if (strcmp(frame->columns[c].name, name) == 0)
            return true;
    /* These names have a meaning of their own. */
    return strcmp(name, "velocity") == 0 || strncmp(name, "vtk", 3) == 0;
}

static void add_column(fc_piv_frame *frame, const char *name, int source, size_t nodes)
{
    frame_column *column = &frame->columns[frame->column_count];
    if (!*name)
        snprintf(column->name, sizeof column->name, "column %d", source + 1);
    else
        snprintf(column->name, sizeof column->name, "%s", name);
    if (is_taken(frame, column->name))
        snprintf(column->name, sizeof column->name, "column %d: %s", source + 1, name);
    column->source = source;
    column->values = FC_ALLOC(&frame->arena, nodes, double);
    for (size_t node = 0; column->values && node < nodes; node++)
        column->values[node] = NAN;
    frame->column_count++;
}

/* Returns its validity, and leaves `velocity` alone if the row's vector is invalid. */
static unsigned char take_vector(const piv_file *file, size_t row, const fc_piv_options *options,
                                 double velocity[3])
{
    double vector[3];
    bool moves = false;
    for (int a = 0; a < 3; a++) {
        const int column = file->own.layout.columns.velocity[a];
        const double written = column == FC_ABSENT ? 0 : piv_cell(&file->part->table, row, column);
        vector[a] = written * file->scale.factor[a];
        if (!(fabs(written) < no_value) || !isfinite(vector[a]))
            return PIV_INVALID;
        moves = moves || written != 0;
    }
    const unsigned char validity = piv_judge_flags(file, row);
    if (validity == PIV_INVALID || (!moves && options->zero_is_masked && !file->flags_vouch))
        return PIV_INVALID;
    if (options->negate_v)
        vector[1] = -vector[1];
    memcpy(velocity, vector, sizeof vector);
    return validity;
}

fc_status piv_make_frame(const piv_source *source, const piv_file *file, const piv_grid *grid,
                         const double offset[3], fc_piv_frame **result)
{
    const piv_columns *columns = &file->own.layout.columns;
    const piv_table *table = &file->part->table;
    const size_t nodes = (size_t)piv_node_count(grid);
    fc_piv_frame *frame = calloc(1, sizeof *frame + columns->count * sizeof *frame->columns);
    if (!frame)
        return PIV_NO_MEMORY(source);
    frame->velocity = FC_ALLOC(&frame->arena, 3 * nodes, double);
    frame->valid = FC_ALLOC(&frame->arena, nodes, unsigned char);
    for (size_t c = 0; c < columns->count; c++)
        if (!piv_has_role(columns, c) && !table->is_text[c])
            add_column(frame, columns->at[c].name, (int)c, nodes);
    if (frame->arena.failed) {
        fc_piv_frame_free(frame);
        return PIV_NO_MEMORY(source);
    }
    *result = frame;
    const size_t nx = (size_t)grid->axis[0].nodes, ny = (size_t)grid->axis[1].nodes;
    bool any_valid = false;
    for (size_t row = 0; row < table->rows; row++) {
        size_t index[3];
        piv_locate(&file->grid, table, row, index);
        for (int a = 0; a < 3; a++)
            index[a] += (size_t)offset[a];
        if (source->options->flip_y)
            index[1] = ny - 1 - index[1];
        const size_t node = index[0] + nx * (index[1] + ny * index[2]);
        frame->valid[node] = take_vector(file, row, source->options, &frame->velocity[3 * node]);
        any_valid = any_valid || frame->valid[node];
        for (size_t c = 0; c < frame->column_count; c++)
            frame->columns[c].values[node] = piv_cell(table, row, frame->columns[c].source);
    }
    piv_settle_suspects((size_t[]){nx, ny, (size_t)grid->axis[2].nodes}, frame->valid,
                        frame->velocity);
    if (!any_valid && !file->own.layout.marks_missing)
        PIV_WARN(source, 0,
                 "No vector is valid: all are missing, flagged or zero. If the fluid is at rest, "
                 "turn Zero Is Masked off.");
    return FC_OK;
}

void fc_piv_frame_free(fc_piv_frame *frame)
{
    if (frame)
        fc_arena_free(&frame->arena);
    free(frame);
}

const double *fc_piv_velocity(const fc_piv_frame *frame)
{
    return frame->velocity;
}

const unsigned char *fc_piv_valid(const fc_piv_frame *frame)
{
    return frame->valid;
}

size_t fc_piv_column_count(const fc_piv_frame *frame)
{
    return frame->column_count;
}

const char *fc_piv_column_name(const fc_piv_frame *frame, size_t column)
{
    return column < frame->column_count ? frame->columns[column].name : NULL;
}

const double *fc_piv_column(const fc_piv_frame *frame, size_t column)
{
    return column < frame->column_count ? frame->columns[column].values : NULL;
}
