#include "io/piv/file.h"
#include "io/piv/listing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "util/sized.h"
#include "util/system.h"

struct fc_piv_series {
    fc_piv_options options;
    fc_arena texts;      /* the paths, and what the options point to */
    fc_list files;       /* an entry for each frame */
    piv_contents *first; /* of the first file, which is so read only once */
    bool has_parts;      /* that has several frames, and so may the others */
    piv_scale scale;
    piv_grid grid;
    double announced; /* the size of the grid that the first file's header gives, or 0 */
};

void fc_piv_init_options(fc_piv_options *options, size_t size)
{
    const fc_piv_options defaults = {.size = size, .convert_units = 1, .zero_is_masked = 1};
    fc_init_sized(options, size, &defaults, sizeof defaults);
}

static piv_source source_of(const fc_piv_series *series, size_t index, fc_error *error, bool quiet)
{
    return (piv_source){piv_entry_of(&series->files, index)->path, &series->options, error, quiet};
}

static fc_status read_entry(const fc_piv_series *series, const piv_source *source, size_t index,
                            piv_file **file)
{
    const piv_entry *entry = piv_entry_of(&series->files, index);
    return piv_read_file(source, entry->in_first ? series->first : NULL, entry->part,
                         !series->has_parts, file);
}

static double announced_nodes(const piv_file *file)
{
    return file->layout.header.rows_are_grid ? file->layout.header.rows : 0;
}

static bool announces_alike(const fc_piv_series *series, const piv_file *file)
{
    const double announced = announced_nodes(file);
    return announced == series->announced || announced == 0 || series->announced == 0;
}

/* Extends the series' grid over a file, and tells if the file filled it as it was. A file that
 * cannot be used is passed over here, and reported when its turn comes. */
static bool cover(fc_piv_series *series, size_t index, size_t *most_rows)
{
    const piv_source source = source_of(series, index, NULL, true);
    const double before = piv_node_count(&series->grid);
    piv_file *file;
    bool filled = false;
    if (read_entry(series, &source, index, &file) == FC_OK && announces_alike(series, file)) {
        if (file->table.rows > *most_rows)
            *most_rows = file->table.rows;
        piv_extend(&series->grid, &file->grid, *most_rows);
        filled = (double)file->table.rows == before && piv_node_count(&series->grid) == before;
    }
    piv_free_file(file);
    return filled;
}

/* In bytes, or in rows for the frames of one file. */
static int64_t size_of(const fc_piv_series *series, const piv_entry *entry)
{
    if (series->has_parts && entry->in_first)
        return (int64_t)piv_part_of(series->first, entry->part)->table.rows;
    int64_t size = 0;
    FILE *file = fc_open_file(entry->path, &size);
    if (file)
        fclose(file);
    return size;
}

/* Where masked rows are left out, only all files together show the grid. Reading them all would
 * make a long series slow to open, so it is spared if the first, the smallest and the largest file
 * each fill the same grid. */
static void find_common_grid(fc_piv_series *series, size_t rows)
{
    const double nodes = piv_node_count(&series->grid);
    if (series->files.count == 1 || nodes == series->announced)
        return;
    size_t smallest = 1, largest = 1;
    int64_t least = 0, most = 0;
    for (size_t i = 1; i < series->files.count; i++) {
        const int64_t size = size_of(series, piv_entry_of(&series->files, i));
        if (i == 1 || size < least) {
            least = size;
            smallest = i;
        }
        if (size > most) {
            most = size;
            largest = i;
        }
    }
    if ((double)rows == nodes && cover(series, smallest, &rows) && cover(series, largest, &rows))
        return;
    for (size_t i = 1; i < series->files.count; i++)
        cover(series, i, &rows);
}

static int by_time(const void *a, const void *b)
{
    const double x = ((const piv_entry *)a)->time, y = ((const piv_entry *)b)->time;
    return (x > y) - (x < y);
}

/* The first entry that is not later than the one before it, or 0. */
static size_t find_setback(const piv_entry *entries, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (!(entries[i].time > entries[i - 1].time))
            return i;
    return 0;
}

/* Files that all state the same time, as those of TSI Insight do, count as having none. */
static fc_status read_times(fc_piv_series *series, bool *found, fc_error *error)
{
    piv_entry *entries = series->files.items;
    const size_t count = series->files.count;
    *found = false;
    for (size_t i = 1; i < count; i++) {
        const piv_source source = source_of(series, i, error, true);
        if (!series->has_parts)
            FC_TRY(piv_peek_time(&source, &entries[i].time));
        if (isnan(entries[i].time))
            return PIV_FAIL(&source, FC_ERROR_DATA, 0,
                            "No time is stated here, though the first frame has one. Set Frame "
                            "Interval, or leave this frame out.");
        *found = *found || entries[i].time != entries[0].time;
    }
    size_t setback = find_setback(entries, count);
    if (!*found || !setback)
        return FC_OK;
    piv_source source = source_of(series, setback, error, false);
    qsort(entries, count, sizeof *entries, by_time);
    setback = find_setback(entries, count);
    if (setback) {
        source.path = entries[setback].path;
        return PIV_FAIL(&source, FC_ERROR_DATA, 0,
                        "Its time, %g, is also that of %.300s. Set Frame Interval, or leave one "
                        "of them out.",
                        entries[setback].time, entries[setback - 1].path);
    }
    PIV_WARN(&source, 0,
             "Its time is earlier than that of the file numbered before it, so the series is "
             "ordered by time. Set Frame Interval to order it by number.");
    return FC_OK;
}

static fc_status find_times(fc_piv_series *series, fc_error *error)
{
    const fc_list *files = &series->files;
    piv_entry *entries = files->items;
    const piv_source first = source_of(series, 0, error, false);
    const double interval = series->options.frame_interval;
    bool from_files = false;
    if (interval == 0 && !isnan(entries[0].time))
        FC_TRY(read_times(series, &from_files, error));
    for (size_t i = 0; i < files->count && !from_files; i++)
        entries[i].time = (double)i * (interval > 0 ? interval : 1);
    for (size_t i = files->count; i-- > 0 && from_files && series->first->layout.header.dated;)
        entries[i].time -= entries[0].time;
    if (files->count == 1)
        return FC_OK;

    if (!from_files && interval == 0)
        PIV_WARN(&first, 0,
                 "The frames state no times: set Frame Interval to the time between them, in "
                 "seconds. Until then they are taken to be 1 apart.");
    else if (series->scale.per_frame && interval != 1)
        PIV_WARN(&first, 0,
                 "The vectors are displacements per image pair, not per second. Set Velocity Scale "
                 "in FC Transport to 1 over the time between the two images.");
    const size_t skip = from_files ? 0 : piv_find_skip(files);
    if (skip) {
        const piv_source source = source_of(series, skip, error, false);
        PIV_WARN(&source, 0,
                 "The numbers in the names jump before this file, but the files are taken to be "
                 "evenly spaced in time. Check that none is missing.");
    }
    return FC_OK;
}

/* Gives each frame of each file an entry of its own. */
static fc_status list_parts(fc_piv_series *series, fc_error *error)
{
    fc_list frames = {0};
    fc_status status = FC_OK;
    for (size_t i = 0; status == FC_OK && i < series->files.count; i++) {
        const piv_source source = source_of(series, i, error, true);
        piv_contents *later = NULL;
        status = i ? piv_load(&source, PIV_NO_PART, &later) : FC_OK;
        const piv_contents *contents = i ? later : series->first;
        for (size_t part = 0; status == FC_OK && part < contents->parts.count; part++)
            if (!piv_add_entry(&frames, (piv_entry){source.path, piv_part_of(contents, part)->time,
                                                    part, i == 0}))
                status = PIV_NO_MEMORY(&source);
        piv_free_contents(later);
    }
    fc_list_clear(&series->files);
    series->files = frames;
    return status;
}

static fc_status survey(fc_piv_series *series, fc_error *error)
{
    piv_source source = source_of(series, 0, error, false);
    FC_TRY(piv_load(&source, PIV_ALL_IF_SMALL, &series->first));
    /* An order that the flow has shown holds for all frames. */
    if (*series->first->layout.header.axes)
        series->options.axes = series->first->layout.header.axes;
    piv_entry_of(&series->files, 0)->in_first = true;
    piv_entry_of(&series->files, 0)->time = piv_part_of(series->first, 0)->time;
    series->has_parts = series->first->parts.count > 1;
    if (series->has_parts)
        FC_TRY(list_parts(series, error));
    source = source_of(series, 0, error, false);
    piv_file *first;
    fc_status status = read_entry(series, &source, 0, &first);
    if (status == FC_OK) {
        series->grid = first->grid;
        series->scale = first->scale;
        series->announced = announced_nodes(first);
        find_common_grid(series, first->table.rows);
        status = find_times(series, error);
    }
    piv_free_file(first);
    return status;
}

static fc_status take_options(fc_piv_series *series, const fc_piv_options *given, fc_error *error)
{
    fc_piv_options *options = &series->options;
    *options = fc_piv_default_options();
    if (given)
        FC_TRY(fc_copy_sized(options, given, "fc_piv_default_options", error));
    if (!(options->frame_interval >= 0 && options->frame_interval < 1e100))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Frame Interval is %g. Set it to the time between files, or to 0 to take "
                       "the times from the files.",
                       options->frame_interval);
    const char **texts[] = {&options->columns, &options->axes};
    for (size_t i = 0; i < FC_COUNT(texts); i++)
        *texts[i] =
            *texts[i] ? fc_duplicate(&series->texts, *texts[i], strlen(*texts[i]) + 1) : NULL;
    return fc_arena_check(&series->texts, error);
}

fc_status fc_piv_open(const char *const *paths, size_t count, const fc_piv_options *options,
                      fc_piv_series **result, fc_error *error)
{
    if (!result)
        return FC_FAIL(error, FC_ERROR_ARGUMENT, "Pass a place for the series, not NULL.");
    *result = NULL;
    bool named = paths && count;
    for (size_t i = 0; named && i < count; i++)
        named = paths[i] && *paths[i];
    if (!named)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "A file name is missing. Set File Names to one PIV export or a series.");
    fc_piv_series *series = calloc(1, sizeof *series);
    const piv_source source = {
        .path = paths[0], .options = series ? &series->options : NULL, .error = error};
    if (!series)
        return PIV_NO_MEMORY(&source);
    fc_status status = take_options(series, options, error);
    if (status == FC_OK)
        status = piv_list_files(&source, paths, count, &series->texts, &series->files);
    if (status == FC_OK)
        status = survey(series, error);
    if (status == FC_OK)
        *result = series;
    else
        fc_piv_close(series);
    return status;
}

void fc_piv_close(fc_piv_series *series)
{
    if (!series)
        return;
    fc_list_clear(&series->files);
    piv_free_contents(series->first);
    fc_arena_free(&series->texts);
    free(series);
}

size_t fc_piv_frame_count(const fc_piv_series *series)
{
    return series->files.count;
}

double fc_piv_time(const fc_piv_series *series, size_t index)
{
    return index < series->files.count ? piv_entry_of(&series->files, index)->time : NAN;
}

void fc_piv_grid(const fc_piv_series *series, int nodes[3], double origin[3], double spacing[3])
{
    const piv_axis *axes = series->grid.axis;
    double finest = INFINITY;
    for (int a = 0; a < 3; a++)
        if (axes[a].nodes > 1)
            finest = fmin(finest, axes[a].spacing);
    for (int a = 0; a < 3; a++) {
        nodes[a] = (int)axes[a].nodes;
        origin[a] = axes[a].first;
        spacing[a] = nodes[a] > 1 ? axes[a].spacing : isfinite(finest) ? finest : 1;
    }
}

const char *fc_piv_length_unit(const fc_piv_series *series)
{
    return series ? fc_symbol_of(series->scale.length) : "";
}

bool piv_is_per_second(const fc_piv_series *series)
{
    return series->scale.converted && !series->scale.per_frame;
}

/* A time in a file may be in any unit. */
const char *fc_piv_time_unit(const fc_piv_series *series)
{
    if (!series)
        return "";

    const double interval = series->options.frame_interval;
    /* An interval of 1 is the way to count in frames. */
    return piv_is_per_second(series) || (interval > 0 && interval != 1) ? "s" : "";
}

static fc_status place(const piv_source *source, const fc_piv_series *series, const piv_file *file,
                       double offset[3])
{
    if (!piv_scales_agree(&series->scale, &file->scale))
        return PIV_FAIL(source, FC_ERROR_DATA, file->layout.first_line,
                        "The units differ from those of the first file, or only one of them names "
                        "any. Export the series alike, or give the units in Columns.");
    const piv_axis *own = file->grid.axis, *all = series->grid.axis;
    const double announced = announced_nodes(file), rows = (double)file->table.rows;
    bool fits = piv_align(&series->grid, &file->grid, offset) && announces_alike(series, file);
    for (int a = 0; a < 3; a++)
        fits = fits && offset[a] >= 0 && offset[a] + own[a].nodes <= all[a].nodes;
    if (!fits)
        return PIV_FAIL(source, FC_ERROR_DATA, file->layout.first_line,
                        "The grid changes between files. This one has %.0f x %.0f x %.0f nodes "
                        "from (%g, %g, %g) to (%g, %g, %g), and the series %.0f x %.0f x %.0f from "
                        "(%g, %g, %g) to (%g, %g, %g). Open only files of one recording together.",
                        own[0].nodes, own[1].nodes, own[2].nodes, own[0].first, own[1].first,
                        own[2].first, own[0].last, own[1].last, own[2].last, all[0].nodes,
                        all[1].nodes, all[2].nodes, all[0].first, all[1].first, all[2].first,
                        all[0].last, all[1].last, all[2].last);
    /* Gaps within a file show that masked rows are left out. Without them, it is in doubt. */
    const double expected = fmax(announced, piv_node_count(&series->grid));
    if (rows < expected && (announced > 0 || rows == piv_node_count(&file->grid)))
        PIV_WARN(source, piv_line_of(&file->table, file->table.rows - 1),
                 "The file has %.0f of %.0f vectors, and the rest are marked invalid. If they are "
                 "not masked, it is cut short or of another recording.",
                 rows, expected);
    return FC_OK;
}

fc_status fc_piv_read(const fc_piv_series *series, size_t index, fc_piv_frame **frame,
                      fc_error *error)
{
    if (frame)
        *frame = NULL;
    if (!series || !frame || index >= series->files.count)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Frame %zu cannot be read. Pass an open series, an index below its frame "
                       "count, and a place for the frame.",
                       index);
    /* What holds for all files was said on opening. */
    piv_source source = source_of(series, index, error, true);
    piv_file *file;
    fc_status status = read_entry(series, &source, index, &file);
    source.quiet = false;
    double offset[3];
    if (status == FC_OK)
        status = place(&source, series, file, offset);
    if (status == FC_OK)
        status = piv_make_frame(&source, file, &series->grid, offset, frame);
    piv_free_file(file);
    return status;
}
