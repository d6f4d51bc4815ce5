/* The classic NetCDF formats. NetCDF-4 is HDF5. */
#include "io/binary/archive.h"

#include <math.h>
#include <netcdf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static int id_of(const piv_archive *archive, const piv_variable *variable)
{
    int id = NC_GLOBAL;
    return !variable || nc_inq_varid((int)archive->file, variable->path, &id) == NC_NOERR ? id : -2;
}

static bool read_values(const piv_archive *archive, const piv_variable *variable,
                        const size_t *start, const size_t *count, double *values)
{
    return nc_get_vara_double((int)archive->file, id_of(archive, variable), start, count, values) ==
           NC_NOERR;
}

static piv_attribute read_attribute(const piv_archive *archive, const piv_variable *variable,
                                    const char *name)
{
    const int file = (int)archive->file, id = id_of(archive, variable);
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
static fc_status add_variable(piv_archive *archive, int id, int format, double *bytes)
{
    const int file = (int)archive->file;
    const double word = format == NC_FORMAT_CDF5 ? 8 : 4;
    char name[NC_MAX_NAME + 1];
    int rank, dimensions[NC_MAX_VAR_DIMS];
    nc_type type;
    if (nc_inq_varndims(file, id, &rank) != NC_NOERR || rank > NC_MAX_VAR_DIMS ||
        nc_inq_var(file, id, name, &type, &rank, dimensions, NULL) != NC_NOERR)
        return PIV_DAMAGED(archive->source, "Its list of arrays cannot be read");
    *bytes += name_bytes(name, word) + word * (2 + rank) + attribute_bytes(file, id, word) + 4 +
              (format == NC_FORMAT_CLASSIC ? 4 : 8);
    piv_variable *variable;
    FC_TRY(piv_add_variable(archive, name, &variable));
    double size = 1;
    for (int axis = 0; axis < rank; axis++) {
        size_t length = 0;
        nc_inq_dim(file, dimensions[axis], name, &length);
        size *= (double)length;
        if (axis < PIV_MOST_AXES) {
            variable->shape[variable->rank++] = length;
            fc_copy_text(fc_text_of(name), variable->axes[axis], sizeof variable->axes[axis]);
        }
    }
    *bytes += bytes_of(file, type, size);
    archive->variables.count -= type == NC_CHAR || rank > PIV_MOST_AXES || size == 0;
    return FC_OK;
}

/* The library reads zeros beyond the end of a file that is cut short, so its length is checked. */
static fc_status list_variables(piv_archive *archive)
{
    const int file = (int)archive->file;
    int format = 0, dimensions = 0, variables = 0;
    nc_inq_format(file, &format);
    nc_inq(file, &dimensions, &variables, NULL, NULL);
    const double word = format == NC_FORMAT_CDF5 ? 8 : 4;
    double bytes = 3 * (4 + word) + attribute_bytes(file, NC_GLOBAL, word);
    char name[NC_MAX_NAME + 1];
    for (int id = 0; id < dimensions && nc_inq_dimname(file, id, name) == NC_NOERR; id++)
        bytes += name_bytes(name, word) + word;
    for (int id = 0; id < variables; id++)
        FC_TRY(add_variable(archive, id, format, &bytes));
    struct stat status;
    if (stat(archive->source->path, &status) != 0 || (double)status.st_size < bytes)
        return PIV_DAMAGED(archive->source, "It is shorter than its arrays");
    return FC_OK;
}

fc_status piv_load_netcdf(const piv_source *source, size_t wanted, piv_contents *contents)
{
    /* The library would take a relative path that looks like an address as one. */
    char path[4096];
    int file;
    snprintf(path, sizeof path, "%s%s", *source->path == '/' ? "" : "./", source->path);
    if (nc_open(path, NC_NOWRITE, &file) != NC_NOERR)
        return PIV_DAMAGED(source, "The NetCDF library cannot open it");
    piv_archive archive = {source, file, .read = read_values, .attribute = read_attribute};
    fc_status status = list_variables(&archive);
    if (status == FC_OK)
        status = piv_load_archive(&archive, wanted, contents);
    fc_list_clear(&archive.variables);
    nc_close(file);
    return status;
}
