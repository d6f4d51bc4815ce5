/* The classic NetCDF formats. NetCDF-4 is HDF5. */
#include "io/binary/archive.h"

#include <netcdf.h>
#include <sys/stat.h>

static int id_of(int64_t file, const piv_variable *variable)
{
    int id = NC_GLOBAL;
    return !variable || nc_inq_varid((int)file, variable->path, &id) == NC_NOERR ? id : -2;
}

static bool read_values(int64_t file, const piv_variable *variable, const size_t *start,
                        const size_t *count, double *values)
{
    return nc_get_vara_double((int)file, id_of(file, variable), start, count, values) == NC_NOERR;
}

static piv_attribute read_attribute(int64_t handle, const piv_variable *variable, const char *name)
{
    const int file = (int)handle, id = id_of(file, variable);
    piv_attribute attribute = {0};
    nc_type type;
    size_t length;
    if (nc_inq_att(file, id, name, &type, &length) != NC_NOERR)
        return attribute;
    if (type == NC_CHAR && length < sizeof attribute.text)
        nc_get_att_text(file, id, name, attribute.text);
    else if (type != NC_CHAR && length <= 3 &&
             nc_get_att_double(file, id, name, attribute.numbers) == NC_NOERR)
        attribute.count = (int)length;
    return attribute;
}

static double padded(double bytes)
{
    return 4 * ceil(bytes / 4);
}

static double bytes_of(int file, nc_type type, double count)
{
    size_t size = 0;
    nc_inq_type(file, type, NULL, &size);
    return (double)size * count;
}

/* What a name and a list of attributes take in the header, where a count takes a `word`. */
static double name_bytes(const char *name, double word)
{
    return word + padded((double)strlen(name));
}

static double attribute_bytes(int file, int id, double word)
{
    char name[NC_MAX_NAME + 1];
    double bytes = 4 + word;
    nc_type type;
    size_t length;
    for (int i = 0; nc_inq_attname(file, id, i, name) == NC_NOERR &&
                    nc_inq_att(file, id, name, &type, &length) == NC_NOERR;
         i++)
        bytes += name_bytes(name, word) + 4 + word + padded(bytes_of(file, type, (double)length));
    return bytes;
}

/* Adds what the variable takes in the file to *bytes. */
static fc_status add_variable(piv_archive *archive, int id, double word, double *bytes)
{
    const int file = (int)archive->file;
    char name[NC_MAX_NAME + 1];
    int rank, dimensions[NC_MAX_VAR_DIMS];
    nc_type type;
    if (nc_inq_varndims(file, id, &rank) != NC_NOERR || rank > NC_MAX_VAR_DIMS ||
        nc_inq_var(file, id, name, &type, &rank, dimensions, NULL) != NC_NOERR)
        return PIV_DAMAGED(archive->source, "Its list of arrays cannot be read");
    *bytes += name_bytes(name, word) + word * (2 + rank) + attribute_bytes(file, id, word) + 4;
    piv_variable variable = {.rank = rank};
    fc_copy_text(fc_text_of(name), variable.path, sizeof variable.path);
    double size = 1;
    for (int axis = 0; axis < rank; axis++) {
        size_t length = 0;
        nc_inq_dim(file, dimensions[axis], name, &length);
        size *= (double)length;
        if (axis < PIV_MOST_AXES) {
            variable.shape[axis] = length;
            fc_copy_text(fc_text_of(name), variable.axes[axis], FC_NAME_SIZE);
        }
    }
    *bytes += bytes_of(file, type, size);
    return type == NC_CHAR || rank > PIV_MOST_AXES || size == 0
               ? FC_OK
               : piv_add_variable(archive, &variable);
}

/* The library reads zeros beyond the end of a file that is cut short, so its length is checked. */
static fc_status list_variables(piv_archive *archive)
{
    const int file = (int)archive->file;
    int format = 0, dimensions = 0, variables = 0;
    nc_inq_format(file, &format);
    nc_inq(file, &dimensions, &variables, NULL, NULL);
    const double word = format == NC_FORMAT_CDF5 ? 8 : 4,
                 address = format == NC_FORMAT_CLASSIC ? 4 : 8;
    double bytes = 3 * (4 + word) + variables * address + attribute_bytes(file, NC_GLOBAL, word);
    char name[NC_MAX_NAME + 1];
    for (int id = 0; id < dimensions && nc_inq_dimname(file, id, name) == NC_NOERR; id++)
        bytes += name_bytes(name, word) + word;
    for (int id = 0; id < variables; id++)
        FC_TRY(add_variable(archive, id, word, &bytes));
    struct stat status;
    if (stat(archive->source->path, &status) != 0 || (double)status.st_size < bytes)
        return PIV_DAMAGED(archive->source, "It is shorter than its arrays");
    return FC_OK;
}

/* The file is closed by the end of the process that loads it. */
fc_status piv_load_netcdf(const piv_source *source, piv_contents *contents)
{
    /* The library would take a relative path that looks like an address as one. */
    char path[4096];
    int file;
    snprintf(path, sizeof path, "%s%s", *source->path == '/' ? "" : "./", source->path);
    if (nc_open(path, NC_NOWRITE, &file) != NC_NOERR)
        return PIV_DAMAGED(source, "The NetCDF library cannot open it");
    FC_SCRATCH(arena);
    piv_archive archive = {source, file, &arena, .read = read_values, .attribute = read_attribute};
    FC_TRY(list_variables(&archive));
    return piv_load_archive(&archive, contents);
}
