/* The zones of a Tecplot file. */
#include "io/piv/contents.h"

/* Where a zone's rows went. It has none if it could not be read. */
typedef struct zone_place {
    size_t part, first, rows;
} zone_place;

typedef struct zone_reader {
    piv_source source; /* its error is the zone's own */
    fc_error failure;
    piv_contents *contents;
    piv_lines lines;
    piv_zone zone;
    piv_table table; /* of the zone */
    fc_list places;
    size_t values; /* that all zones have been given from others */
} zone_reader;

static bool starts_with_number(fc_text line)
{
    fc_text word;
    if (fc_find(line, "=") || !fc_next_word(&line, ",;", &word) || word.end != line.begin)
        return false;
    piv_take_repeats(&word);
    return piv_is_number(word);
}

/* Takes the records up to the next zone's values, or to those of a geometry. */
static fc_status read_records(zone_reader *r)
{
    piv_lines records = r->lines, ahead = r->lines;
    fc_text line;
    for (bool zoned = false; piv_next_line(&ahead, &line) && !starts_with_number(line);
         r->lines = ahead) {
        if (zoned && piv_starts_zone(line))
            break;
        zoned |= piv_starts_zone(line);
    }
    records.rest.end = r->lines.rest.begin;
    const piv_columns *first = &r->contents->layout.columns;
    piv_columns listed;
    listed.count = 0;
    r->zone.stated.time = NAN;
    FC_TRY(piv_parse_tecplot(&r->source, records, &r->zone, &listed));
    bool same = listed.count == first->count;
    for (size_t c = 0; same && c < first->count; c++)
        same = strcmp(listed.at[c].name, first->at[c].name) == 0;
    if (listed.count > 0 && !same && !piv_is_typed(r->source.options->columns))
        return PIV_MALFORMED(
            &r->source, records.number + 1,
            "The variables differ from those at the top. Export the frames alike.");
    return FC_OK;
}

static void skip_to_record(zone_reader *r, bool (*starts)(fc_text))
{
    fc_text line;
    for (piv_lines ahead = r->lines; piv_next_line(&ahead, &line) && !starts(line);)
        r->lines = ahead;
}

static bool has_lines(piv_lines lines)
{
    for (fc_text line; piv_next_line(&lines, &line);)
        if (!piv_is_comment(line))
            return true;
    return false;
}

static fc_status find_donor(const zone_reader *r, size_t column, const zone_place **place)
{
    const int donor = r->zone.donor[column];
    const size_t number = donor == PIV_PREVIOUS ? r->places.count : (size_t)donor;
    *place = number >= 1 && number <= r->places.count ? (zone_place *)r->places.items + number - 1
                                                      : NULL;
    if (*place && (*place)->rows > 0 && (r->table.rows == 0 || r->table.rows == (*place)->rows))
        return FC_OK;
    return PIV_MALFORMED(
        &r->source, r->lines.number,
        "The zone that ends here shares \"%s\" with zone %zu, but that is missing, damaged or of "
        "another size. The file may be cut short: export it again.",
        r->contents->layout.columns.at[column].name, number);
}

static fc_status fill_shared(zone_reader *r)
{
    /* A record of a few bytes could otherwise claim a whole zone's memory, again and again. */
    enum { MOST_VALUES_PER_BYTE = 200 };
    piv_table *table = &r->table;
    for (size_t c = 0; c < table->width; c++) {
        const zone_place *place = NULL;
        if (r->zone.donor[c] == PIV_WRITTEN)
            continue;
        if (r->zone.donor[c] != PIV_PASSIVE)
            FC_TRY(find_donor(r, c, &place));
        const piv_table *from = place ? &piv_part_of(r->contents, place->part)->table : NULL;
        if (from && table->rows == 0)
            FC_TRY(piv_append_rows(&r->source, table, from, place->first, place->rows));
        if ((r->values += table->rows) >
            MOST_VALUES_PER_BYTE * fc_length(r->contents->layout.data.rest))
            return PIV_FAIL(&r->source, FC_ERROR_LIMIT, r->lines.number,
                            "The zones share more than the limit of %d values for each byte of the "
                            "file. Export it without sharing.",
                            MOST_VALUES_PER_BYTE);
        for (size_t row = 0; row < table->rows; row++)
            table->values[row * table->width + c] =
                from ? piv_cell(from, place->first + row, (int)c) : 0;
    }
    if (table->rows == 0)
        return PIV_MALFORMED(&r->source, r->lines.number,
                             "The zone has no values. Export the file again.");
    return FC_OK;
}

static fc_status read_values(zone_reader *r)
{
    piv_free_table(&r->table);
    FC_TRY(piv_read_rows(&r->source, &r->contents->layout, &r->zone, &r->lines, &r->table));
    return fill_shared(r);
}

/* Tecplot's default was POINT, and is now BLOCK. Only one of them puts the values on a grid. */
static void settle_packing(zone_reader *r)
{
    const piv_lines start = r->lines;
    for (r->zone.packing = PIV_POINT; r->zone.packing <= PIV_BLOCK; r->zone.packing++) {
        const bool fits =
            read_values(r) == FC_OK &&
            piv_is_on_grid(&r->source, &r->table, r->contents->layout.columns.position);
        r->lines = start;
        if (fits)
            return;
    }
    r->zone.packing = PIV_POINT;
}

static bool starts_part(const zone_reader *r)
{
    const piv_contents *contents = r->contents;
    if (contents->parts.count == 0 || r->table.rows == 0 ||
        islessgreater(r->zone.stated.time, piv_last_part(contents)->stated.time))
        return true;
    const piv_table *first = &piv_part_of(contents, 0)->table;
    const int *position = contents->layout.columns.position;
    bool again = true;
    for (int a = 0; a < 3; a++)
        again &= position[a] == FC_ABSENT ||
                 piv_cell(&r->table, 0, position[a]) == piv_cell(first, 0, position[a]);
    return again;
}

static fc_status store(const piv_source *source, zone_reader *r, fc_status status)
{
    piv_contents *contents = r->contents;
    if (status != FC_OK)
        piv_free_table(&r->table);
    const bool starts = starts_part(r);
    if (starts)
        FC_TRY(piv_add_part(source, contents, r->zone.stated.time));
    piv_part *part = piv_last_part(contents);
    zone_place *place = FC_APPEND(&r->places, zone_place);
    if (!place || (status != FC_OK && !(part->failure = malloc(sizeof *part->failure))))
        return PIV_NO_MEMORY(source);
    if (status != FC_OK)
        *part->failure = r->failure;
    *place = (zone_place){contents->parts.count - 1, part->table.rows, r->table.rows};
    part->stated.rows += r->zone.stated.rows;
    /* Later zones may leave room between them. */
    part->stated.rows_are_grid = starts && r->zone.stated.rows_are_grid;
    return piv_append_rows(source, &part->table, &r->table, 0, r->table.rows);
}

/* Leaves the reader at the values of a zone, unless the file ends first. */
static fc_status find_next_zone(zone_reader *r)
{
    do {
        if (r->zone.geometry)
            skip_to_record(r, piv_starts_record);
        FC_TRY(read_records(r));
    } while (!r->zone.begun && r->zone.geometry);
    if (!r->zone.begun && has_lines(r->lines))
        return PIV_MALFORMED(&r->source, r->lines.number + 1,
                             "These numbers follow a record that has none. Export the file again.");
    return FC_OK;
}

static void clear_reader(zone_reader *r)
{
    piv_free_table(&r->table);
    fc_list_clear(&r->places);
}

static bool lacks_packing(const piv_zone *zone)
{
    return zone->packing == PIV_UNSTATED && zone->stated.rows > 0 && zone->stated.rows < 1e15;
}

fc_status piv_read_zones(const piv_source *source, piv_contents *contents)
{
    FC_CLEARED_BY(clear_reader) zone_reader reader = {*source, .contents = contents};
    zone_reader *r = &reader;
    r->source.error = &r->failure;
    r->lines = contents->layout.data;
    r->zone = contents->layout.zone;
    if (lacks_packing(&r->zone))
        settle_packing(r);
    const piv_zone first = r->zone;
    if (read_values(r) != FC_OK)
        return FC_FAIL(source->error, r->failure.status, "%s", r->failure.message);
    FC_TRY(store(source, r, FC_OK));
    for (r->zone.geometry = false; has_lines(r->lines);) {
        const size_t before = r->lines.number;
        fc_status status = find_next_zone(r);
        if (status == FC_OK && !r->zone.begun)
            break;
        if (lacks_packing(&r->zone))
            r->zone.packing = first.packing;
        if (status == FC_OK)
            status = read_values(r);
        if (status != FC_OK && (!r->zone.begun || r->lines.number == before))
            return FC_FAIL(source->error, status, "%s", r->failure.message);
        if (status != FC_OK)
            skip_to_record(r, piv_starts_zone);
        FC_TRY(store(source, r, status));
        r->zone.geometry = false;
    }
    return FC_OK;
}
