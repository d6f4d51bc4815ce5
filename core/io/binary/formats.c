#include "io/binary/formats.h"

/* Formats.cmake names each loader, or NULL if the build lacks its library. */
static const piv_format vc7 = {"DaVis", NULL, piv_load_vc7, false},
                        pivlab = {"MATLAB", "matio", PIV_MATIO_LOADER, false},
                        netcdf = {"NetCDF", "NetCDF", PIV_NETCDF_LOADER, true},
                        hdf5 = {"HDF5 or NetCDF-4", "HDF5", PIV_HDF5_LOADER, true};

const piv_format *piv_binary_format(const char *path)
{
    /* HDF5 may follow a block of the user's own, of 512 bytes or twice or four times that. */
    char head[2048 + 8] = {0};
    int64_t size;
    FC_CLEARED_BY(piv_close_file) FILE *file = piv_open_file(path, &size);
    if (!file)
        return NULL;
    const size_t got = fread(head, 1, sizeof head, file);
    if (memcmp(head, "MATLAB ", 7) == 0 && memcmp(head + 10, " MAT-file", 9) == 0)
        return &pivlab;
    if (memcmp(head, "CDF", 3) == 0 && (head[3] == 1 || head[3] == 2 || head[3] == 5))
        return &netcdf;
    for (size_t at = 0; at < got; at = at ? 2 * at : 512)
        if (memcmp(head + at, "\x89HDF\r\n\x1A\n", 8) == 0)
            return &hdf5;
    /* DaVis has no signature. */
    const char *dot = strrchr(path, '.');
    return dot && fc_is_one_of(dot + 1, "vc7 im7") ? &vc7 : NULL;
}

/* Columns that name the positions and the velocity give their units. */
static void take_typed_units(const piv_source *source, piv_columns *columns)
{
    piv_columns typed;
    if (!piv_is_typed(source->options->columns) ||
        !piv_parse_names(fc_text_of(source->options->columns), 0, &typed))
        return;
    const int *own[] = {columns->position, columns->velocity},
              *given[] = {typed.position, typed.velocity};
    for (int role = 0; role < 6; role++) {
        const int to = own[role / 3][role % 3], from = given[role / 3][role % 3];
        const int first = given[role / 3][given[role / 3][0] == FC_ABSENT];
        const fc_unit unit = typed.at[from == FC_ABSENT ? first : from].unit;
        if (to != FC_ABSENT && unit.kind != FC_NO_UNIT)
            columns->at[to].unit = unit;
    }
}

fc_status piv_load_binary(const piv_source *source, const piv_format *format,
                          piv_contents *contents)
{
    if (!format->load)
        return PIV_MALFORMED(
            source, 0,
            "This is a %s file, and this build lacks the %s library that reads it. Install that "
            "library's development files and build again, or export the vectors as text.",
            format->name, format->library);
    contents->layout.time_column = FC_ABSENT;
#ifdef _WIN32
    FC_TRY(format->load(source, contents));
#else
    FC_TRY(format->library ? piv_load_apart(source, format, contents)
                           : format->load(source, contents));
#endif
    take_typed_units(source, &contents->layout.columns);
    return FC_OK;
}

fc_status piv_check_size(const piv_source *source, double rows)
{
    if (!(rows >= 1 && rows <= PIV_MOST_NODES))
        return PIV_FAIL(source, FC_ERROR_LIMIT, 0,
                        "A frame has %.0f vectors, and from 1 to the limit of %d are read. If the "
                        "file is not damaged, export a smaller region.",
                        rows, PIV_MOST_NODES);
    return FC_OK;
}

fc_status piv_size_part(const piv_source *source, piv_part *part, double rows)
{
    FC_TRY(piv_check_size(source, rows));
    FC_TRY(piv_reserve_rows(source, &part->table, (size_t)rows, false));
    part->table.rows = (size_t)rows;
    part->stated = (piv_stated){part->stated.time, rows, true};
    return FC_OK;
}
