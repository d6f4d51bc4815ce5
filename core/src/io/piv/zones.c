#include "io/piv/zones.h"

#include "io/piv/layout.h"
#include "io/piv/number.h"

#include <math.h>
#include <stdlib.h>

/* The position in the next row, with 0 for what it lacks. */
static void peek_position(piv_lines lines, const piv_layout *layout, double position[3])
{
    piv_span line;
    piv_fields row;
    row.count = 0;
    if (piv_next_line(&lines, &line))
        piv_split(line, layout->separator, &row);
    for (int a = 0; a < 3; a++) {
        const int column = layout->columns.position[a];
        const char *mark;
        if (column == PIV_ABSENT || (size_t)column >= row.count ||
            !piv_number(row.at[column], &position[a], &mark))
            position[a] = 0;
    }
}

/* A zone starts a new frame if it has another time, or starts where the first zone did. */
static fc_status split(const piv_source *source, const piv_layout *layout, piv_listing *listing)
{
    double start[3], position[3];
    peek_position(layout->data, layout, start);
    listing->entries[0].zones = layout->data;
    listing->entries[0].time = layout->header.time;
    piv_span line;
    for (piv_lines lines = layout->data; piv_next_line(&lines, &line);) {
        if (!piv_starts_zone(line))
            continue;
        const piv_lines zones = {{line.begin, lines.rest.end}, lines.number - 1};
        piv_header header = {.time = NAN};
        FC_TRY(piv_parse_zone(source, line, &lines, &header));
        peek_position(lines, layout, position);
        piv_entry *last = &listing->entries[listing->count - 1];
        if (!islessgreater(header.time, last->time) &&
            (position[0] != start[0] || position[1] != start[1] || position[2] != start[2]))
            continue;
        last->zones.rest.end = line.begin;
        if (!piv_add_entry(listing, piv_span_of(""), source->path))
            return PIV_NO_MEMORY(source);
        listing->entries[listing->count - 1].zones = zones;
        listing->entries[listing->count - 1].time = header.time;
    }
    return FC_OK;
}

fc_status piv_list_zones(const piv_source *source, piv_listing *listing, piv_text *text)
{
    FC_TRY(piv_load_text(source, PIV_WHOLE_FILE, text));
    piv_layout *layout = calloc(1, sizeof *layout);
    if (!layout)
        return PIV_NO_MEMORY(source);
    fc_status status = piv_find_layout(source, piv_text_span(*text), layout);
    if (status == FC_OK && layout->header.tecplot)
        status = split(source, layout, listing);
    free(layout);
    if (listing->count == 1) {
        listing->entries[0].zones = (piv_lines){{NULL, NULL}, 0};
        free(text->data);
        *text = (piv_text){NULL, 0};
    }
    return status;
}
