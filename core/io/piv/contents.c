#include "io/piv/contents.h"

#include "io/binary/formats.h"
#include "io/piv/text.h"

#include <stdlib.h>

enum { MOST_PARTS = 1000000 };

fc_status piv_add_part(const piv_source *source, piv_contents *contents, double time,
                       piv_part **part)
{
    if (contents->parts.count == MOST_PARTS)
        return PIV_FAIL(source, FC_ERROR_LIMIT, 0,
                        "The file has more than the limit of %d frames. Split it.", MOST_PARTS);
    if (!(*part = FC_APPEND(&contents->parts, piv_part)))
        return PIV_NO_MEMORY(source);
    **part = (piv_part){.table.width = contents->layout.columns.count, .time = time};
    return FC_OK;
}

static fc_status parse(const piv_source *source, fc_text text, piv_contents *contents)
{
    piv_layout *layout = &contents->layout;
    FC_TRY(piv_find_layout(source, text, layout));
    piv_lines lines = layout->data;
    if (layout->header.tecplot) {
        FC_TRY(piv_read_zones(source, contents));
    } else {
        piv_part *part;
        FC_TRY(piv_add_part(source, contents, layout->header.time, &part));
        part->rows = layout->header.rows;
        part->rows_are_grid = layout->header.rows_are_grid;
        FC_TRY(piv_read_rows(source, layout, NULL, &lines, &part->table));
    }
    return piv_split_by_time(source, contents);
}

fc_status piv_load(const piv_source *source, size_t wanted, piv_contents **contents)
{
    if (!(*contents = calloc(1, sizeof **contents)))
        return PIV_NO_MEMORY(source);
    const piv_format *format = piv_binary_format(source->path);
    if (format)
        return piv_load_binary(source, format, wanted, *contents);
    piv_bytes text;
    fc_status status = piv_load_text(source, PIV_WHOLE_FILE, &text);
    if (status == FC_OK)
        status = parse(source, piv_as_text(text), *contents);
    free(text.data);
    return status;
}

void piv_free_contents(piv_contents *contents)
{
    if (!contents)
        return;
    for (size_t i = 0; i < contents->parts.count; i++) {
        piv_free_table(&piv_part_of(contents, i)->table);
        free(piv_part_of(contents, i)->failure);
    }
    fc_list_clear(&contents->parts);
    free(contents);
}
