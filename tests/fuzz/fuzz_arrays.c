/* Takes the bytes as the names, shapes, attributes and values of arrays, and has the reader find a
 * velocity in them: as NetCDF or HDF5 would list them, or in a .mat file that matio writes. */
#include "require.h"

#include "io/binary/archive.h"
#include "io/piv/file.h"

#include <math.h>
#include <matio.h>

#define PICK(list) ((list)[next() % FC_COUNT(list)])

static const uint8_t *input;
static size_t input_size, position;

static size_t next(void)
{
    return position < input_size ? input[position++] : 0;
}

/* Mostly a ramp, so that coordinates and times are often sound. */
static double value_of(size_t kind, size_t index)
{
    static const double odd[] = {0, 1, -1, 0.5, NAN, INFINITY, 1e300, 1e-320, -9999, 90};
    const double special = odd[kind / 4 % FC_COUNT(odd)];
    return kind % 4 == 3 || (kind % 4 == 2 && index == 1) ? special
           : kind % 4 == 1                                ? sin((double)index)
                                                          : (double)index;
}

/* NetCDF and HDF5 */

enum { MOST_ARRAYS = 8, ATTRIBUTES = 3 };

static struct {
    size_t values;
    const char *names[ATTRIBUTES];
    piv_attribute attributes[ATTRIBUTES];
} arrays[MOST_ARRAYS + 1];

static const piv_archive *current;

static size_t number_of(const piv_variable *variable)
{
    size_t number = 0;
    for (const piv_variable *v = current->variables; v != variable; v = v->next)
        number++;
    return variable ? number : MOST_ARRAYS;
}

static bool read_values(int64_t file, const piv_variable *variable, const size_t *start,
                        const size_t *count, double *values)
{
    (void)file;
    size_t size = 1;
    for (int axis = 0; axis < variable->rank; axis++) {
        REQUIRE(start[axis] + count[axis] <= variable->shape[axis]);
        size *= count[axis];
    }
    const size_t kind = arrays[number_of(variable)].values;
    for (size_t i = 0; i < size; i++)
        values[i] = value_of(kind, i);
    return kind != 255;
}

static piv_attribute read_attribute(int64_t file, const piv_variable *variable, const char *name)
{
    (void)file;
    const size_t number = number_of(variable);
    for (int i = 0; i < ATTRIBUTES; i++)
        if (strcmp(arrays[number].names[i], name) == 0)
            return arrays[number].attributes[i];
    return (piv_attribute){0};
}

static void make_attributes(size_t number)
{
    static const char *const names[] = {"",          "units",      "standard_name", "axis",
                                        "positive",  "_FillValue", "valid_range",   "scale_factor",
                                        "coord_min", "coord_max",  "time",          "dx"};
    static const char *const texts[] = {"m",
                                        "mm/s",
                                        "degrees_east",
                                        "eastward_wind",
                                        "northward_wind",
                                        "X",
                                        "down",
                                        "days since 9999-99-0 1:1"};
    for (int i = 0; i < ATTRIBUTES; i++) {
        piv_attribute *attribute = &arrays[number].attributes[i];
        arrays[number].names[i] = PICK(names);
        *attribute = (piv_attribute){.count = (int)(next() % 4)};
        for (int k = 0; k < attribute->count; k++)
            attribute->numbers[k] = value_of(next(), 1);
        if (attribute->count == 0)
            snprintf(attribute->text, sizeof attribute->text, "%s", PICK(texts));
    }
}

static fc_status load_archive(const piv_source *source, piv_contents *contents)
{
    static const char *const names[] = {"u",    "v",        "w",      "x",   "y",   "z",
                                        "time", "velocity", "mask",   "chc", "dx",  "venc_u",
                                        "lon",  "lat",      "origin", "g/u", "g/v", "piv_flags"};
    static const char *const axes[] = {"", "x", "y", "z", "time", "lon", "lat", "comp", "n"};
    FC_SCRATCH(arena);
    piv_archive archive = {source, 0, &arena, .read = read_values, .attribute = read_attribute};
    current = &archive;
    make_attributes(MOST_ARRAYS);
    for (size_t n = 0; n < MOST_ARRAYS && position < input_size; n++) {
        piv_variable variable = {.rank = 0};
        snprintf(variable.path, sizeof variable.path, "%s", PICK(names));
        variable.rank = (int)(next() % (PIV_MOST_AXES + 1));
        for (int axis = 0; axis < variable.rank; axis++) {
            variable.shape[axis] = 1 + next() % (axis < 3 ? 12 : 3);
            snprintf(variable.axes[axis], FC_NAME_SIZE, "%s", PICK(axes));
        }
        REQUIRE(piv_add_variable(&archive, &variable) == FC_OK);
        arrays[n].values = next();
        make_attributes(n);
    }
    const fc_status status = piv_load_archive(&archive, contents);
    current = NULL;
    return status;
}

/* MATLAB */

static matvar_t *make_matrix(const char *name)
{
    const size_t shape = next(), kind = next();
    size_t dims[3] = {shape % 4, shape / 4 % 4, 1 + shape / 16 % 3};
    double values[27];
    for (size_t i = 0; i < FC_COUNT(values); i++)
        values[i] = value_of(kind, kind & 128 ? i % 3 : i / 3);
    const bool bytes = shape >= 240;
    return Mat_VarCreate(name, bytes ? MAT_C_UINT8 : MAT_C_DOUBLE,
                         bytes ? MAT_T_UINT8 : MAT_T_DOUBLE, dims[2] > 1 ? 3 : 2, dims, values, 0);
}

static matvar_t *make_cells(const char *name)
{
    size_t dims[2] = {1 + next() % 12, 1 + next() % 3};
    matvar_t *cells = Mat_VarCreate(name, MAT_C_CELL, MAT_T_CELL, 2, dims, NULL, 0);
    for (size_t i = 0; i < dims[0] * dims[1]; i++)
        Mat_VarSetCell(cells, (int)i, make_matrix(NULL));
    return cells;
}

static fc_status load_mat(const piv_source *source, piv_contents *contents)
{
    static const char *const names[] = {
        "resultslist", "x",          "y",          "u",          "v",
        "u_original",  "v_original", "u_filtered", "v_filtered", "typevector_original",
        "ismean",      "calxy",      "calu",       "calv",       "size_of_the_image"};
    remove(source->path);
    mat_t *file = Mat_CreateVer(source->path, NULL, MAT_FT_MAT5);
    REQUIRE(file);
    for (int n = 0; n < MOST_ARRAYS && position < input_size; n++) {
        const char *name = PICK(names);
        matvar_t *variable = next() % 2 ? make_cells(name) : make_matrix(name);
        Mat_VarWrite(file, variable, MAT_COMPRESSION_NONE);
        Mat_VarFree(variable);
    }
    Mat_Close(file);
    return piv_load_pivlab(source, contents);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const axes[] = {"", "yx", "txyz", "tyxc", "cc", "zyx"};
    static const char *const columns[] = {"", "u v", "velocity", "/g/u x chc", "u v w x"};
    input = bytes;
    input_size = size;
    position = 0;
    fc_piv_options options = fc_piv_default_options();
    options.warn = check_message;
    options.axes = PICK(axes);
    options.columns = PICK(columns);
    fc_error error;
    const piv_source source = {"fuzz-arrays.mat", &options, &error, false};
    FC_CLEARED_BY(piv_clear_contents) piv_contents contents = {.wanted = PIV_ALL_IF_SMALL};
    PIV_SCRATCH_FILE(file);
    fc_status status =
        next() % 4 == 3 ? load_mat(&source, &contents) : load_archive(&source, &contents);
    if (status == FC_OK)
        status = piv_read_file(&source, &contents, contents.parts.count - 1, false, &file);
    if (status != FC_OK)
        check_message(NULL, error.message);
    return 0;
}
