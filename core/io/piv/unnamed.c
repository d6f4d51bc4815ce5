/* Columns without names. */
#include "io/piv/file.h"

static bool is_constant(const piv_table *table, int column)
{
    for (size_t row = 1; row < table->rows; row++)
        if (piv_cell(table, row, column) != piv_cell(table, 0, column))
            return false;
    return true;
}

/* Six unnamed columns are x y z u v w, or x y u v and two more. The third is z if x and y alone
 * do not tell the rows apart, or if it is constant and the fifth and sixth are no flags. */
static bool third_column_is_z(const piv_source *source, const piv_table *table)
{
    static const int plane[3] = {0, 1, FC_ABSENT}, volume[3] = {0, 1, 2};
    if (is_constant(table, 2))
        return !piv_count_codes(table, 4).only_bits || !piv_count_codes(table, 5).only_bits;
    return !piv_is_on_grid(source, table, plane) && piv_is_on_grid(source, table, volume);
}

/* Its sixteen columns have the vector's length in the fifth. */
static bool is_imagejs(const piv_table *table)
{
    size_t agreeing = 0;
    for (size_t row = 0; table->width == 16 && row < table->rows; row++) {
        const double length = hypot(piv_cell(table, row, 2), piv_cell(table, row, 3));
        agreeing += fabs(piv_cell(table, row, 4) - length) <= 0.01 * length;
    }
    return 2 * agreeing > table->rows;
}

/* PIVlab writes y fastest, and last a type that is mostly 1. */
static bool is_pivlab_stereo(const piv_table *table, const piv_codes *last)
{
    return table->width == 6 && table->rows > 1 && piv_cell(table, 0, 0) == piv_cell(table, 1, 0) &&
           !piv_count_codes(table, 4).only_codes && last->count[1] > last->count[2] &&
           4 * last->count[1] > table->rows;
}

void piv_settle_unnamed_columns(const piv_source *source, const piv_table *table,
                                piv_layout *layout)
{
    piv_columns *columns = &layout->columns;
    if (layout->odd_numbers)
        PIV_WARN(source, layout->odd_numbers,
                 "The line has too few numbers for a vector, and is taken as a title. If it is a "
                 "damaged row, export the file again.");
    const char *dot = strrchr(source->path, '.');
    if (is_imagejs(table) || (dot && fc_is_one_of(dot + 1, "jvc"))) {
        layout->vendor = is_imagejs(table) ? PIV_IMAGEJ : PIV_JPIV;
        piv_set_role_units(columns, "px", "px/frame");
        return;
    }
    const bool has_z = table->width >= 6 && third_column_is_z(source, table);
    const piv_codes last = piv_count_codes(table, (int)table->width - 1);
    const bool has_w = !has_z && is_pivlab_stereo(table, &last);
    /* Before version 0.23 OpenPIV wrote no header, and last a flag that is mostly 0. */
    const bool openpiv = !has_z && (table->width == 5 || table->width == 6) && last.only_bits &&
                         last.count[0] > last.count[1];
    const char *names = has_z ? "x y z u v w" : has_w ? "x y u v w" : "x y u v";
    piv_assume_columns(columns, names, table->width);
    if (has_w || openpiv)
        fc_copy_text(fc_text_of(has_w ? "vectortype" : "flags"), columns->at[table->width - 1].key,
                     FC_NAME_SIZE);
    if (openpiv)
        layout->vendor = PIV_OPENPIV;
    if (table->width >= 6 || layout->odd_names || (table->width == 5 && is_constant(table, 2)))
        PIV_WARN(source, layout->first_line,
                 "The columns have no known names, and the first are taken as %s. If that is "
                 "wrong, type their names into Columns.",
                 names);
}
