/* HDF5, and with it NetCDF-4, which names its axes by HDF5's dimension scales. */
#include "io/binary/archive.h"

#include <hdf5.h>

static void release(const hid_t *handle)
{
    H5Idec_ref(*handle);
}

/* Declares a handle of any kind that is closed at the end of its scope. The library refuses one
 * that it has failed to open, here and in every other call. */
#define HANDLE(name) FC_CLEARED_BY(release) const hid_t name

static bool is_number(hid_t type)
{
    const H5T_class_t kind = H5Tget_class(type);
    return kind == H5T_INTEGER || kind == H5T_FLOAT || kind == H5T_ENUM;
}

static bool read_values(int64_t file, const piv_variable *variable, const size_t *start,
                        const size_t *count, double *values)
{
    hsize_t first[PIV_MOST_AXES], sizes[PIV_MOST_AXES];
    for (int axis = 0; axis < variable->rank; axis++) {
        first[axis] = start[axis];
        sizes[axis] = count[axis];
    }
    HANDLE(set) = H5Dopen2(file, variable->path, H5P_DEFAULT);
    HANDLE(space) = H5Dget_space(set);
    HANDLE(room) = H5Screate_simple(variable->rank, sizes, NULL);
    return (variable->rank == 0 ||
            H5Sselect_hyperslab(space, H5S_SELECT_SET, first, NULL, sizes, NULL) >= 0) &&
           H5Dread(set, H5T_NATIVE_DOUBLE, room, space, H5P_DEFAULT, values) >= 0;
}

static hid_t open_attribute(hid_t file, const piv_variable *variable, const char *name)
{
    return H5Aopen_by_name(file, variable ? variable->path : ".", name, H5P_DEFAULT, H5P_DEFAULT);
}

/* Negative if there is no such attribute. */
static hssize_t count_values(hid_t attribute)
{
    HANDLE(space) = H5Aget_space(attribute);
    return H5Sget_simple_extent_npoints(space);
}

/* If the attribute has `count` strings. */
static void read_texts(hid_t attribute, int count, char (*texts)[FC_NAME_SIZE])
{
    HANDLE(type) = H5Aget_type(attribute);
    if (count_values(attribute) != count || H5Tget_class(type) != H5T_STRING)
        return;
    HANDLE(wanted) = H5Tcopy(type);
    if (H5Tis_variable_str(type) > 0) {
        char *strings[PIV_MOST_AXES] = {NULL};
        H5Aread(attribute, wanted, strings);
        for (int i = 0; i < count; i++) {
            fc_copy_text(fc_text_of(strings[i] ? strings[i] : ""), texts[i], sizeof *texts);
            H5free_memory(strings[i]);
        }
    } else if (H5Tset_size(wanted, sizeof *texts) >= 0 &&
               H5Tset_strpad(wanted, H5T_STR_NULLTERM) >= 0) {
        H5Aread(attribute, wanted, texts);
    }
}

static piv_attribute read_attribute(int64_t file, const piv_variable *variable, const char *name)
{
    piv_attribute found = {0};
    HANDLE(attribute) = open_attribute(file, variable, name);
    if (attribute < 0)
        return found;
    HANDLE(type) = H5Aget_type(attribute);
    const hssize_t count = count_values(attribute);
    read_texts(attribute, 1, &found.text);
    if (count >= 1 && count <= 3 && is_number(type) &&
        H5Aread(attribute, H5T_NATIVE_DOUBLE, found.numbers) >= 0)
        found.count = (int)count;
    return found;
}

static void name_by_scale(hid_t file, const hvl_t *scales, char name[FC_NAME_SIZE])
{
    char path[PIV_PATH_SIZE];
    HANDLE(set) = scales->len > 0 ? H5Rdereference2(file, H5P_DEFAULT, H5R_OBJECT, scales->p) : -1;
    if (set >= 0 && H5Iget_name(set, path, sizeof path) > 0)
        fc_copy_text(fc_text_of(piv_base_name(path)), name, FC_NAME_SIZE);
    H5free_memory(scales->p);
}

static void name_axes(hid_t file, piv_variable *variable)
{
    HANDLE(labels) = open_attribute(file, variable, "DIMENSION_LABELS");
    read_texts(labels, variable->rank, variable->axes);
    HANDLE(list) = open_attribute(file, variable, "DIMENSION_LIST");
    HANDLE(type) = H5Tvlen_create(H5T_STD_REF_OBJ);
    hvl_t scales[PIV_MOST_AXES];
    if (count_values(list) == variable->rank && H5Aread(list, type, scales) >= 0)
        for (int axis = 0; axis < variable->rank; axis++)
            name_by_scale(file, &scales[axis], variable->axes[axis]);
    if (variable->rank == 1 &&
        strcmp(read_attribute(file, variable, "CLASS").text, "DIMENSION_SCALE") == 0)
        fc_copy_text(fc_text_of(piv_base_name(variable->path)), variable->axes[0], FC_NAME_SIZE);
}

/* An array whose values lie in other files is left out, as are links to those. */
static fc_status add_dataset(piv_archive *archive, hid_t set, const char *path)
{
    HANDLE(type) = H5Dget_type(set);
    HANDLE(space) = H5Dget_space(set);
    HANDLE(storage) = H5Dget_create_plist(set);
    piv_variable variable = {.rank = H5Sget_simple_extent_ndims(space)};
    hsize_t shape[PIV_MOST_AXES];
    if (!is_number(type) || variable.rank < 0 || variable.rank > PIV_MOST_AXES ||
        H5Sget_simple_extent_npoints(space) <= 0 || H5Pget_external_count(storage) != 0 ||
        H5Pget_layout(storage) == H5D_VIRTUAL ||
        H5Sget_simple_extent_dims(space, shape, NULL) != variable.rank)
        return FC_OK;
    fc_copy_text(fc_text_of(path), variable.path, sizeof variable.path);
    for (int axis = 0; axis < variable.rank; axis++)
        variable.shape[axis] = (size_t)shape[axis];
    name_axes(archive->file, &variable);
    const piv_attribute name = read_attribute(archive->file, &variable, "NAME");
    return fc_starts(fc_text_of(name.text), "this is a netcdf dimension but not")
               ? FC_OK
               : piv_add_variable(archive, &variable);
}

typedef struct walk {
    piv_archive *archive;
    fc_status status;
} walk;

static herr_t visit(hid_t root, const char *path, const H5L_info_t *link, void *context)
{
    walk *w = context;
    if (link->type != H5L_TYPE_HARD || strlen(path) >= PIV_PATH_SIZE)
        return 0;
    HANDLE(object) = H5Oopen(root, path, H5P_DEFAULT);
    if (H5Iget_type(object) == H5I_DATASET)
        w->status = add_dataset(w->archive, object, path);
    return object < 0 || w->status != FC_OK ? -1 : 0;
}

fc_status piv_load_hdf5(const piv_source *source, piv_contents *contents)
{
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    HANDLE(file) = H5Fopen(source->path, H5F_ACC_RDONLY, H5P_DEFAULT);
    if (file < 0)
        return PIV_MALFORMED(
            source, 0,
            "The HDF5 library cannot open it, so the file is cut short or damaged, or another "
            "program is writing it. Close it there, or copy it again.");
    FC_SCRATCH(arena);
    piv_archive archive = {source, file, &arena, .read = read_values, .attribute = read_attribute};
    walk w = {&archive, FC_OK};
    if (H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, visit, &w) >= 0)
        return piv_load_archive(&archive, contents);
    return w.status != FC_OK ? w.status : PIV_DAMAGED(source, "Its list of arrays cannot be read");
}
