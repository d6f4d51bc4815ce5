/* What a table's numbers mean: which rows the vendor has rejected, and the units of the rest. */
#include "io/piv/file.h"

piv_codes piv_count_codes(const piv_table *table, int column)
{
    piv_codes codes = {.only_codes = true};
    for (size_t row = 0; row < table->rows; row++) {
        const double value = piv_cell(table, row, column);
        if (!(value >= 0 && value <= PIV_LARGEST_CODE) || value != floor(value))
            return (piv_codes){.only_codes = false};
        codes.count[(int)value]++;
    }
    codes.only_bits = codes.count[0] + codes.count[1] == table->rows;
    return codes;
}

/* JPIV marks a vector with -1 in place of its peak height, unless a script has put some other
 * quantity there. */
static bool holds_peak_heights(const piv_table *table, int column)
{
    bool any = false;
    for (size_t row = 0; row < table->rows; row++) {
        if (piv_cell(table, row, column) < 0 && piv_cell(table, row, column) != -1)
            return false;
        any |= piv_cell(table, row, column) != 0;
    }
    return any;
}

/* pivpy calls whatever was in the fifth column "chc", and OpenPIV's flag there is 0 if all is well.
 */
static bool holds_openpiv_flags(const piv_layout *layout, const piv_table *table, int column)
{
    size_t moving = 0, unflagged = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const int *velocity = layout->columns.velocity;
        const bool moves = fabs(piv_cell(table, row, velocity[velocity[0] == FC_ABSENT])) > 0;
        moving += moves;
        unflagged += moves && piv_cell(table, row, column) == 0;
    }
    return !table->lines && piv_count_codes(table, column).only_codes && 2 * unflagged > moving;
}

static piv_flag_rule find_vendors_rule(const piv_layout *layout, const piv_table *table, int column)
{
    const char *key = layout->columns.at[column].key;
    const piv_vendor vendor = layout->vendor;
    const bool openpiv =
        vendor == PIV_OPENPIV || (piv_find_column(&layout->columns, "flags") != FC_ABSENT &&
                                  piv_find_column(&layout->columns, "mask") != FC_ABSENT);
    if (openpiv && fc_is_one_of(key, "flags mask"))
        return fc_is_one_of(key, "mask") ? PIV_VALID_IF_ZERO : PIV_VALID_IF_REPLACED;
    if (fc_is_one_of(key, "chc") && holds_openpiv_flags(layout, table, column))
        return PIV_VALID_IF_REPLACED;
    if (vendor == PIV_JPIV && fc_is_one_of(key, "col5 column5") &&
        holds_peak_heights(table, column))
        return PIV_VALID_IF_POSITIVE;
    if (vendor == PIV_IMAGEJ && column == 15)
        return PIV_VALID_UNLESS_NEGATIVE;
    if (vendor == PIV_FLOWNET && fc_is_one_of(key, "mask"))
        return PIV_VALID_FROM_HALF;
    return fc_is_one_of(key, "pivflags") ? PIV_VALID_BY_BITS : PIV_NOT_A_FLAG;
}

/* "flag", "mask" and "status" mean opposite things in different programs, so they count only where
 * the program is known. */
static piv_flag_rule find_rule(const piv_source *source, const piv_layout *layout,
                               const piv_table *table, int column)
{
    const char *key = layout->columns.at[column].key;
    const piv_flag_rule vendors = find_vendors_rule(layout, table, column);
    if (vendors != PIV_NOT_A_FLAG)
        return vendors;
    /* Older versions of PIVlab have the vorticity in that place. */
    if (fc_is_one_of(key, fc_names.vector_types))
        return piv_count_codes(table, column).only_codes ? PIV_VALID_IF_POSITIVE : PIV_NOT_A_FLAG;
    if (fc_is_one_of(key, fc_names.valid_flags))
        return PIV_VALID_IF_POSITIVE;
    if (fc_is_one_of(key, fc_names.invalid_flags))
        return PIV_VALID_IF_ZERO;
    if (fc_is_one_of(key, "status") && (layout->vendor == PIV_DANTEC || table->status_in_words))
        return PIV_VALID_BY_STATUS;
    if (fc_is_one_of(key, "flag") && layout->flag_legend)
        return PIV_VALID_FROM_THREE;

    if (!fc_is_one_of(key, fc_names.doubtful_flags))
        return PIV_NOT_A_FLAG;
    const piv_codes codes = piv_count_codes(table, column);
    /* PIVview's "valid" is a rate, and its flag can also be a bit field with 1 for a
     * good vector. */
    if (!codes.only_codes || (layout->vendor == PIV_PIVVIEW && fc_is_one_of(key, "valid")))
        return PIV_NOT_A_FLAG;
    if (layout->vendor == PIV_PIVVIEW && fc_is_one_of(key, "flag") &&
        codes.count[3] > codes.count[1])
        return PIV_VALID_FROM_THREE;
    if (fc_is_one_of(key, "valid") && codes.only_bits)
        return PIV_VALID_IF_POSITIVE;
    /* In a file of arrays it is a mask like any other, which the filter judges. */
    if (table->lines && codes.count[(int)piv_cell(table, 0, column)] < table->rows)
        PIV_WARN(
            source, 0,
            "The column \"%s\" may mark bad vectors, but the file does not say how, so it is not "
            "applied. To apply it, call it isValid (0 is bad) or isMasked (0 is good) in Columns.",
            layout->columns.at[column].name);
    return PIV_NOT_A_FLAG;
}

void piv_find_flags(const piv_source *source, piv_file *file)
{
    const piv_layout *layout = &file->own.layout;
    const piv_table *table = &file->part->table;
    file->flags_vouch = layout->marks_missing;
    for (int c = 0; c < (int)table->width; c++) {
        const piv_flag_rule rule =
            table->is_text[c] ? PIV_NOT_A_FLAG : find_rule(source, layout, table, c);
        if (rule != PIV_NOT_A_FLAG) {
            file->flags_vouch |= fc_is_one_of(layout->columns.at[c].key, fc_names.vouching_flags) ||
                                 rule == PIV_VALID_FROM_HALF;
            file->flags[file->flag_count].column = c;
            file->flags[file->flag_count++].rule = rule;
        }
    }
}

static bool pivview_accepts(double flags)
{
    enum { ACTIVE = 1, MASKED = 2, REJECTED = 4 | 8 | 16, REPLACED = 32 | 64 | 128 };
    const int bits = fabs(flags) < 256 ? (int)flags & 255 : 0;
    return bits & (ACTIVE | REPLACED) && !(bits & MASKED) &&
           (bits & REPLACED || !(bits & REJECTED));
}

/* A vector that the vendor has replaced is valid: it is their best estimate. */
static bool accepts(piv_flag_rule rule, double value)
{
    switch (rule) {
    case PIV_VALID_IF_POSITIVE:
        return value > 0;
    case PIV_VALID_IF_ZERO:
        return value == 0;
    case PIV_VALID_FROM_THREE:
        return value >= 3;
    case PIV_VALID_BY_STATUS:
        return value == 0 || value == PIV_STATUS_SUBSTITUTED ||
               value == PIV_STATUS_SUBSTITUTED + PIV_STATUS_REJECTED;
    case PIV_VALID_BY_BITS:
        return pivview_accepts(value);
    case PIV_VALID_FROM_HALF:
        return value >= 0.5;
    case PIV_VALID_UNLESS_NEGATIVE:
        return value >= 0;
    default:
        return true;
    }
}

unsigned char piv_judge_flags(const piv_file *file, size_t row)
{
    bool suspect = false;
    for (size_t i = 0; i < file->flag_count; i++) {
        const double value = piv_cell(&file->part->table, row, file->flags[i].column);
        if (!accepts(file->flags[i].rule, value))
            return PIV_INVALID;
        suspect |= file->flags[i].rule == PIV_VALID_IF_REPLACED && value == 1;
    }
    return suspect ? PIV_SUSPECT : PIV_VALID;
}

/* A unit that only one component names holds for all. */
static const fc_label *first_with_unit(const piv_columns *columns, const int chosen[3])
{
    const fc_label *found = NULL;
    for (int a = 2; a >= 0; a--)
        if (chosen[a] != FC_ABSENT && (!found || columns->at[chosen[a]].unit.kind != FC_NO_UNIT))
            found = &columns->at[chosen[a]];
    return found;
}

void piv_unify_positions(const piv_columns *columns, piv_table *table)
{
    const fc_unit common = first_with_unit(columns, columns->position)->unit;
    for (int a = 0; a < 3; a++) {
        const int column = columns->position[a];
        if (column == FC_ABSENT || common.kind != FC_METRIC)
            continue;
        const fc_unit own = columns->at[column].unit;
        if (own.kind == FC_METRIC && own.length != common.length)
            for (size_t row = 0; row < table->rows; row++)
                table->values[row * table->width + (size_t)column] *= own.length / common.length;
    }
}

static void warn_of_strays(const piv_source *source, const piv_layout *layout)
{
    const char *name = layout->stray_unit ? "time" : NULL;
    for (size_t c = layout->columns.count; c-- > 0;) {
        const fc_label *column = &layout->columns.at[c];
        if (column->unit.has_stray &&
            (piv_has_role(&layout->columns, c) || column->unit.kind == FC_DURATION ||
             (int)c == layout->time_column))
            name = column->name;
    }
    if (name)
        PIV_WARN(source, 0,
                 "The unit of \"%s\" has a byte that is not UTF-8. Before m or s, it is taken as "
                 "the \xC2\xB5 of Windows. Save the file as UTF-8, or give the units in Columns.",
                 name);
}

piv_scale piv_find_scale(const piv_source *source, const piv_layout *layout)
{
    warn_of_strays(source, layout);
    const piv_columns *columns = &layout->columns;
    const fc_label *position = first_with_unit(columns, columns->position);
    const fc_unit length = position->unit;
    const fc_label *lead = first_with_unit(columns, columns->velocity), *unmatched = NULL;
    piv_scale scale = {.length = length, .factor = {1, 1, 1}};
    for (int a = 0; a < 3; a++) {
        if (columns->velocity[a] == FC_ABSENT || !source->options->convert_units)
            continue;
        const fc_label *column = &columns->at[columns->velocity[a]];
        if (column->unit.kind == FC_NO_UNIT)
            column = lead;
        const fc_unit unit = column->unit;
        if (fc_is_known(unit) && unit.kind == length.kind) {
            const double seconds = unit.seconds > 0 ? unit.seconds : layout->zone.pulse_delay;
            scale.converted = true;
            scale.per_frame = scale.per_frame || seconds == 0;
            scale.factor[a] = unit.length / length.length / (seconds > 0 ? seconds : 1);
        } else if (!unmatched && (unit.kind != FC_NO_UNIT || length.kind == FC_METRIC)) {
            unmatched = column;
        }
    }
    if (unmatched)
        PIV_WARN(source, 0,
                 "The units of \"%s\" and \"%s\" cannot be related, so the velocity is left as it "
                 "is. Give both in Columns; or turn Convert Units off and set Velocity Scale in FC "
                 "Transport.",
                 position->name, unmatched->name);
    return scale;
}
