/* A series in one table. */
#include "io/piv/contents.h"

typedef struct timed_row {
    double time;
    size_t row;
} timed_row;

static int by_time(const void *one, const void *other)
{
    const timed_row *a = one, *b = other;
    return a->time != b->time ? (a->time > b->time) - (a->time < b->time)
                              : (a->row > b->row) - (a->row < b->row);
}

static int find_frame_column(const piv_columns *columns)
{
    for (size_t c = 0; c < columns->count; c++)
        if (fc_is_one_of(columns->at[c].key, fc_names.frame_counters))
            return (int)c;
    return FC_ABSENT;
}

static bool repeats_its_grid(const piv_source *source, const piv_layout *layout,
                             const piv_table *table, int column)
{
    size_t row = 0;
    while (row < table->rows && piv_cell(table, row, column) == piv_cell(table, 0, column))
        row++;
    return row < table->rows && !table->is_text[column] &&
           !piv_is_on_grid(source, table, layout->columns.position);
}

/* `seconds` are those in the column's unit, or NaN if it only counts frames. */
static fc_status split(const piv_source *source, const piv_table *table, int column, double seconds,
                       piv_contents *contents)
{
    FC_SCRATCH(arena);
    timed_row *order = FC_ALLOC(&arena, table->rows, timed_row);
    if (!order)
        return PIV_NO_MEMORY(source);
    for (size_t row = 0; row < table->rows; row++) {
        order[row] = (timed_row){piv_cell(table, row, column), row};
        if (!(fabs(order[row].time) < 1e100))
            return PIV_MALFORMED(source, table->lines[row],
                                 "The row has no time. Correct or remove it.");
    }
    qsort(order, table->rows, sizeof *order, by_time);
    for (size_t i = 0; i < table->rows; i++) {
        if (i == 0 || order[i].time != order[i - 1].time)
            FC_TRY(piv_add_part(source, contents, seconds * order[i].time));
        FC_TRY(piv_append_rows(source, &piv_last_part(contents)->table, table, order[i].row, 1));
    }
    if (4 * contents->parts.count > table->rows)
        return PIV_FAIL(source, FC_ERROR_DATA, contents->layout.first_line,
                        "The rows are not on one uniform grid, and too few of them share each "
                        "value of \"%s\" to make frames. Export whole fields on a grid.",
                        contents->layout.columns.at[column].name);
    return FC_OK;
}

fc_status piv_split_by_time(const piv_source *source, piv_contents *contents)
{
    const piv_layout *layout = &contents->layout;
    const int counter = find_frame_column(&layout->columns);
    const bool timed = layout->time_column != FC_ABSENT || counter == FC_ABSENT;
    /* A capital T is a time too, if the grid repeats for each of its values. */
    const int column = layout->time_column != FC_ABSENT ? layout->time_column
                       : timed                          ? piv_find_column(&layout->columns, "t")
                                                        : counter;
    const piv_part *part = piv_part_of(contents, 0);
    if (contents->parts.count > 1 || column == FC_ABSENT ||
        !repeats_its_grid(source, layout, &part->table, column))
        return FC_OK;
    FC_CLEARED_BY(piv_free_table) piv_table whole = part->table;
    contents->parts.count = 0;
    return split(source, &whole, column,
                 timed ? fc_time_scale(layout->columns.at[column].unit) : NAN, contents);
}
