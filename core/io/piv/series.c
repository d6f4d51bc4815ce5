#include "io/piv/file.h"

#include "util/sized.h"

struct fc_piv_series {
    fc_piv_options options;
    fc_arena arena;    /* the paths, and what the options point to */
    fc_list frames;    /* of piv_entry */
    piv_contents held; /* of the first file, which is so read only once */
    piv_file first;    /* the first frame, whose table is borrowed from that */
    piv_grid grid;
};

void fc_piv_init_options(fc_piv_options *options, size_t size)
{
    const fc_piv_options defaults = {.size = size, .convert_units = 1, .zero_is_masked = 1};
    fc_init_sized(options, size, &defaults, sizeof defaults);
}

static piv_entry *entries_of(const fc_piv_series *series)
{
    return series->frames.items;
}

static piv_source source_of(const fc_piv_series *series, size_t index, fc_error *error, bool quiet)
{
    return (piv_source){entries_of(series)[index].path, &series->options, error, quiet};
}

/* If the first file has several frames, so may the others. */
static bool has_parts(const fc_piv_series *series)
{
    return series->held.parts.count > 1;
}

static fc_status read_entry(const fc_piv_series *series, size_t index, bool quiet, piv_file *file,
                            fc_error *error)
{
    const piv_source source = source_of(series, index, error, quiet);
    const piv_entry *entry = &entries_of(series)[index];
    return piv_read_file(&source, entry->held, entry->part, !has_parts(series), file);
}

/* The size of the grid that a file's header gives, or 0. */
static double announced_nodes(const piv_file *file)
{
    return file->part->stated.rows_are_grid ? file->part->stated.rows : 0;
}

static bool announces_alike(const fc_piv_series *series, const piv_file *file)
{
    const double own = announced_nodes(file), first = announced_nodes(&series->first);
    return own == first || own == 0 || first == 0;
}

/* Extends the series' grid over a file, and tells if the file filled it as it was. A file that
 * cannot be used is passed over here, and reported when its turn comes. */
static bool cover(fc_piv_series *series, size_t index, size_t *most_rows)
{
    const double before = piv_node_count(&series->grid);
    PIV_SCRATCH_FILE(file);
    if (read_entry(series, index, true, &file, NULL) != FC_OK || !announces_alike(series, &file))
        return false;
    const size_t rows = file.part->table.rows;
    *most_rows = rows > *most_rows ? rows : *most_rows;
    piv_extend(&series->grid, &file.grid, *most_rows);
    return (double)rows == before && piv_node_count(&series->grid) == before;
}

/* In bytes, or in rows for the frames of one file. */
static int64_t size_of(const piv_entry *entry)
{
    if (entry->held)
        return (int64_t)piv_part_of(entry->held, entry->part)->table.rows;
    int64_t size = 0;
    FILE *file = piv_open_file(entry->path, &size);
    piv_close_file(&file);
    return size;
}

/* Where masked rows are left out, only all files together show the grid. Reading them all would
 * make a long series slow to open, so it is spared if the first, the smallest and the largest file
 * each fill the same grid. */
static void find_common_grid(fc_piv_series *series)
{
    series->grid = series->first.grid;
    size_t rows = series->first.part->table.rows;
    const double nodes = piv_node_count(&series->grid);
    if (series->frames.count == 1 || nodes == announced_nodes(&series->first))
        return;
    size_t smallest = 1, largest = 1;
    int64_t least = 0, most = 0;
    for (size_t i = 1; i < series->frames.count; i++) {
        const int64_t size = size_of(&entries_of(series)[i]);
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
    for (size_t i = 1; i < series->frames.count; i++)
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
    piv_entry *entries = entries_of(series);
    const size_t count = series->frames.count;
    *found = false;
    for (size_t i = 1; i < count; i++) {
        const piv_source source = source_of(series, i, error, true);
        if (!has_parts(series))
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
        return PIV_FAIL(
            &source, FC_ERROR_DATA, 0,
            "Its time, %g, is also that of %.300s. Set Frame Interval, or leave one of them out.",
            entries[setback].time, entries[setback - 1].path);
    }
    PIV_WARN(&source, 0,
             "Its time is earlier than that of the file numbered before it, so the series is "
             "ordered by time. Set Frame Interval to order it by number.");
    return FC_OK;
}

static fc_status find_times(fc_piv_series *series, fc_error *error)
{
    piv_entry *entries = entries_of(series);
    const piv_source first = source_of(series, 0, error, false);
    const double interval = series->options.frame_interval;
    bool from_files = false;
    if (interval == 0 && !isnan(entries[0].time))
        FC_TRY(read_times(series, &from_files, error));
    for (size_t i = 0; i < series->frames.count && !from_files; i++)
        entries[i].time = (double)i * (interval > 0 ? interval : 1);
    for (size_t i = series->frames.count; i-- > 0 && from_files && series->held.layout.dated;)
        entries[i].time -= entries[0].time;
    if (series->frames.count == 1)
        return FC_OK;

    if (!from_files && interval == 0)
        PIV_WARN(&first, 0,
                 "The frames state no times: set Frame Interval to the time between them, in "
                 "seconds. Until then they are taken to be 1 apart.");
    else if (series->first.scale.per_frame && interval != 1)
        PIV_WARN(&first, 0,
                 "The vectors are displacements per image pair, not per second. Set Velocity Scale "
                 "in FC Transport to 1 over the time between the two images.");
    const size_t skip = from_files ? 0 : piv_find_skip(entries, series->frames.count);
    if (skip) {
        const piv_source source = source_of(series, skip, error, false);
        PIV_WARN(&source, 0,
                 "The numbers in the names jump before this file, but the files are taken to be "
                 "evenly spaced in time. Check that none is missing.");
    }
    return FC_OK;
}

/* Replaces each file's entry by one for each of its frames. */
static fc_status list_frames(fc_piv_series *series, fc_error *error)
{
    FC_CLEARED_BY(fc_list_clear) fc_list files = series->frames;
    series->frames = (fc_list){0};
    for (size_t i = 0; i < files.count; i++) {
        const piv_source source = {((piv_entry *)files.items)[i].path, &series->options, error,
                                   true};
        FC_CLEARED_BY(piv_clear_contents) piv_contents later = {.wanted = PIV_NO_PART};
        const piv_contents *held = i == 0 ? &series->held : NULL, *contents = held ? held : &later;
        if (!held)
            FC_TRY(piv_load(&source, &later));
        for (size_t part = 0; part < contents->parts.count; part++) {
            piv_entry *entry = FC_APPEND(&series->frames, piv_entry);
            if (!entry)
                return PIV_NO_MEMORY(&source);
            *entry = (piv_entry){source.path, piv_part_of(contents, part)->stated.time, part, held};
        }
    }
    return FC_OK;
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
            *texts[i] ? fc_duplicate(&series->arena, *texts[i], strlen(*texts[i]) + 1) : NULL;
    return fc_arena_check(&series->arena, error);
}

static fc_status survey(fc_piv_series *series, const char *const *paths, size_t count,
                        const fc_piv_options *options, fc_error *error)
{
    FC_TRY(take_options(series, options, error));
    piv_source source = {paths[0], &series->options, error, false};
    FC_TRY(piv_list_files(&source, paths, count, &series->arena, &series->frames));
    source.path = entries_of(series)[0].path;
    series->held.wanted = PIV_ALL_IF_SMALL;
    FC_TRY(piv_load(&source, &series->held));
    /* An order that the flow has shown holds for all frames. */
    if (*series->held.layout.axes)
        series->options.axes = series->held.layout.axes;
    entries_of(series)[0].held = &series->held;
    entries_of(series)[0].time = piv_part_of(&series->held, 0)->stated.time;
    if (has_parts(series))
        FC_TRY(list_frames(series, error));
    FC_TRY(read_entry(series, 0, false, &series->first, error));
    find_common_grid(series);
    return find_times(series, error);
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
    if (!series)
        return PIV_NO_MEMORY(&((piv_source){paths[0], .error = error}));
    const fc_status status = survey(series, paths, count, options, error);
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
    fc_list_clear(&series->frames);
    piv_clear_file(&series->first);
    piv_clear_contents(&series->held);
    fc_arena_free(&series->arena);
    free(series);
}

size_t fc_piv_frame_count(const fc_piv_series *series)
{
    return series->frames.count;
}

double fc_piv_time(const fc_piv_series *series, size_t index)
{
    return index < series->frames.count ? entries_of(series)[index].time : NAN;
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
    return series ? fc_symbol_of(series->first.scale.length) : "";
}

bool piv_is_per_second(const fc_piv_series *series)
{
    return series->first.scale.converted && !series->first.scale.per_frame;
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
    const piv_scale *scale = &file->scale, *first = &series->first.scale;
    if (scale->length.kind != first->length.kind || scale->length.length != first->length.length ||
        scale->converted != first->converted || scale->per_frame != first->per_frame)
        return PIV_FAIL(source, FC_ERROR_DATA, file->own.layout.first_line,
                        "The units differ from those of the first file, or only one of them names "
                        "any. Export the series alike, or give the units in Columns.");
    const piv_axis *own = file->grid.axis, *all = series->grid.axis;
    const double announced = announced_nodes(file), rows = (double)file->part->table.rows;
    bool fits = piv_align(&series->grid, &file->grid, offset) && announces_alike(series, file);
    for (int a = 0; a < 3; a++)
        fits = fits && offset[a] >= 0 && offset[a] + own[a].nodes <= all[a].nodes;
    if (!fits)
        return PIV_FAIL(source, FC_ERROR_DATA, file->own.layout.first_line,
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
        PIV_WARN(source, piv_line_of(&file->part->table, file->part->table.rows - 1),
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
    if (!series || !frame || index >= series->frames.count)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Frame %zu cannot be read. Pass an open series, an index below its frame "
                       "count, and a place for the frame.",
                       index);
    /* What holds for all files was said on opening. */
    PIV_SCRATCH_FILE(file);
    FC_TRY(read_entry(series, index, true, &file, error));
    const piv_source source = source_of(series, index, error, false);
    double offset[3];
    FC_TRY(place(&source, series, &file, offset));
    return piv_make_frame(&source, &file, &series->grid, offset, frame);
}
