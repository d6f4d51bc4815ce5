/* HDF5, and with it NetCDF-4, which names its axes by HDF5's dimension scales. */
#include "io/binary/archive.h"

#include <hdf5.h>
#include <stdio.h>
#include <string.h>

static bool is_number(hid_t type)
{
    const H5T_class_t kind = H5Tget_class(type);
    return kind == H5T_INTEGER || kind == H5T_FLOAT || kind == H5T_ENUM;
}

static bool read_values(const piv_archive *archive, const piv_variable *variable,
                        const size_t *start, const size_t *count, double *values)
{
    hsize_t first[PIV_MOST_AXES], sizes[PIV_MOST_AXES];
    for (int axis = 0; axis < variable->rank; axis++) {
        first[axis] = start[axis];
        sizes[axis] = count[axis];
    }
    const hid_t set = H5Dopen2(archive->file, variable->path, H5P_DEFAULT),
                space = H5Dget_space(set);
    const hid_t room = H5Screate_simple(variable->rank, sizes, NULL);
    const bool done = (variable->rank == 0 ||
                       H5Sselect_hyperslab(space, H5S_SELECT_SET, first, NULL, sizes, NULL) >= 0) &&
                      H5Dread(set, H5T_NATIVE_DOUBLE, room, space, H5P_DEFAULT, values) >= 0;
    H5Sclose(room);
    H5Sclose(space);
    H5Dclose(set);
    return done;
}

/* Of an attribute with `count` strings. */
static void read_texts(hid_t attribute, hid_t type, int count, char (*texts)[FC_NAME_SIZE])
{
    const hid_t wanted = H5Tcopy(type);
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
    H5Tclose(wanted);
}

typedef struct opened {
    hid_t attribute, type;
    hssize_t count; /* negative if there is no such attribute */
} opened;

static opened open_attribute(const piv_archive *archive, const piv_variable *variable,
                             const char *name)
{
    const hid_t attribute = H5Aopen_by_name(archive->file, variable ? variable->path : ".", name,
                                            H5P_DEFAULT, H5P_DEFAULT);
    const hid_t space = H5Aget_space(attribute);
    const opened it = {attribute, H5Aget_type(attribute), H5Sget_simple_extent_npoints(space)};
    H5Sclose(space);
    return it;
}

static void close_attribute(opened it)
{
    H5Tclose(it.type);
    H5Aclose(it.attribute);
}

static piv_attribute read_attribute(const piv_archive *archive, const piv_variable *variable,
                                    const char *name)
{
    piv_attribute found = {0};
    const opened it = open_attribute(archive, variable, name);
    if (it.count == 1 && H5Tget_class(it.type) == H5T_STRING)
        read_texts(it.attribute, it.type, 1, &found.text);
    else if (it.count >= 1 && it.count <= 3 && is_number(it.type) &&
             H5Aread(it.attribute, H5T_NATIVE_DOUBLE, found.numbers) >= 0)
        found.count = (int)it.count;
    close_attribute(it);
    return found;
}

static void name_by_scale(hid_t file, const hvl_t *scales, char name[FC_NAME_SIZE])
{
    piv_variable scale = {.rank = 0};
    const hid_t set =
        scales->len > 0 ? H5Rdereference2(file, H5P_DEFAULT, H5R_OBJECT, scales->p) : -1;
    if (set >= 0 && H5Iget_name(set, scale.path, sizeof scale.path) > 0)
        fc_copy_text(fc_text_of(piv_name_of(&scale)), name, FC_NAME_SIZE);
    H5Oclose(set);
    H5free_memory(scales->p);
}

static void name_axes(const piv_archive *archive, piv_variable *variable)
{
    opened it = open_attribute(archive, variable, "DIMENSION_LABELS");
    if (it.count == variable->rank && H5Tget_class(it.type) == H5T_STRING)
        read_texts(it.attribute, it.type, variable->rank, variable->axes);
    close_attribute(it);
    it = open_attribute(archive, variable, "DIMENSION_LIST");
    hvl_t scales[PIV_MOST_AXES];
    const hid_t lists = H5Tvlen_create(H5T_STD_REF_OBJ);
    if (it.count == variable->rank && H5Aread(it.attribute, lists, scales) >= 0)
        for (int axis = 0; axis < variable->rank; axis++)
            name_by_scale(archive->file, &scales[axis], variable->axes[axis]);
    H5Tclose(lists);
    close_attribute(it);
    if (variable->rank == 1 &&
        strcmp(read_attribute(archive, variable, "CLASS").text, "DIMENSION_SCALE") == 0)
        fc_copy_text(fc_text_of(piv_name_of(variable)), variable->axes[0], FC_NAME_SIZE);
}

/* An array whose values lie in other files is left out, as are links to those. */
static fc_status add_dataset(piv_archive *archive, hid_t set, const char *path)
{
    const hid_t type = H5Dget_type(set), space = H5Dget_space(set),
                storage = H5Dget_create_plist(set);
    const int rank = H5Sget_simple_extent_ndims(space);
    hsize_t shape[PIV_MOST_AXES];
    const bool usable = is_number(type) && rank >= 0 && rank <= PIV_MOST_AXES &&
                        H5Sget_simple_extent_npoints(space) > 0 &&
                        H5Pget_external_count(storage) == 0 &&
                        H5Pget_layout(storage) != H5D_VIRTUAL &&
                        H5Sget_simple_extent_dims(space, shape, NULL) == rank;
    H5Pclose(storage);
    H5Sclose(space);
    H5Tclose(type);
    if (!usable)
        return FC_OK;
    piv_variable *variable;
    FC_TRY(piv_add_variable(archive, path, &variable));
    for (; variable->rank < rank; variable->rank++)
        variable->shape[variable->rank] = (size_t)shape[variable->rank];
    name_axes(archive, variable);
    archive->variables.count -=
        fc_starts(fc_text_of(read_attribute(archive, variable, "NAME").text),
                  "this is a netcdf dimension but not");
    return FC_OK;
}

typedef struct walk {
    piv_archive *archive;
    fc_status status;
} walk;

static herr_t visit(hid_t root, const char *path, const H5L_info_t *link, void *context)
{
    walk *w = context;
    if (link->type != H5L_TYPE_HARD || strlen(path) >= sizeof((piv_variable *)0)->path)
        return 0;
    const hid_t object = H5Oopen(root, path, H5P_DEFAULT);
    if (H5Iget_type(object) == H5I_DATASET)
        w->status = add_dataset(w->archive, object, path);
    H5Oclose(object);
    return object < 0 || w->status != FC_OK ? -1 : 0;
}

fc_status piv_load_hdf5(const piv_source *source, size_t wanted, piv_contents *contents)
{
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    piv_archive archive = {source, H5Fopen(source->path, H5F_ACC_RDONLY, H5P_DEFAULT),
                           .read = read_values, .attribute = read_attribute};
    if (archive.file < 0)
        return PIV_MALFORMED(
            source, 0,
            "The HDF5 library cannot open it, so the file is cut short or damaged, "
            "or another program is writing it. Close it there, or copy it again.");
    walk w = {&archive, FC_OK};
    if (H5Lvisit(archive.file, H5_INDEX_NAME, H5_ITER_INC, visit, &w) < 0 && w.status == FC_OK)
        w.status = PIV_DAMAGED(source, "Its list of arrays cannot be read");
    if (w.status == FC_OK)
        w.status = piv_load_archive(&archive, wanted, contents);
    fc_list_clear(&archive.variables);
    H5Fclose(archive.file);
    return w.status;
}
