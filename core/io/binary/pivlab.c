/* PIVlab's .mat files. Its export has calibrated matrices, or cells with one for each frame. Its
 * session has them in pixels, in the rows of one cell array, and the calibration beside it. */
#include "grid/array.h"
#include "io/binary/formats.h"

#include <matio.h>
#include <zlib.h>

/* The first of the velocities that a frame has is used, as in PIVlab's own exports. */
enum {
    X,
    Y,
    U_SMOOTHED,
    V_SMOOTHED,
    U_FILTERED,
    V_FILTERED,
    U_RAW,
    V_RAW,
    U,
    V,
    TYPE_FILTERED,
    TYPE_RAW,
    TYPE,
    QUANTITIES
};
static const struct {
    const char *name;
    size_t row; /* in a session, from 1 */
} quantities[QUANTITIES] = {
    {"x", 1},          {"y", 2},          {"u_smoothed", 10},         {"v_smoothed", 11},
    {"u_filtered", 7}, {"v_filtered", 8}, {"u_original", 3},          {"v_original", 4},
    {"u", 0},          {"v", 0},          {"typevector_filtered", 9}, {"typevector_original", 5},
    {"typevector", 0}};
/* As in what PIVlab's scripts save. */
static const char *const script_names[QUANTITIES] = {
    [U_FILTERED] = "u_filt", [V_FILTERED] = "v_filt", [TYPE_FILTERED] = "typevector_filt"};

typedef struct mat {
    const piv_source *source;
    mat_t *file;
    matvar_t *session, *means, *exported[QUANTITIES];
    double factor[4], offset[4]; /* of x, y, u and v */
} mat;

/* It has no values if it is missing, empty or not of real numbers. */
typedef struct matrix {
    fc_array values;
    size_t rows, columns, layers, first;
} matrix;

static matrix matrix_of(const matvar_t *v)
{
    static const enum matio_types types[] = {MAT_T_DOUBLE, MAT_T_SINGLE, MAT_T_INT8,  MAT_T_UINT8,
                                             MAT_T_INT16,  MAT_T_UINT16, MAT_T_INT32, MAT_T_UINT32,
                                             MAT_T_INT64,  MAT_T_UINT64};
    if (!v || !v->data || v->isComplex || v->class_type < MAT_C_DOUBLE ||
        v->class_type > MAT_C_UINT64 || v->rank < 2 || v->rank > 3)
        return (matrix){.rows = 0};
    const size_t layers = v->rank == 3 ? v->dims[2] : 1;
    const double count = (double)v->dims[0] * (double)v->dims[1] * (double)layers;
    for (fc_type type = FC_FLOAT64; type <= FC_UINT64; type++)
        if (v->data_type == types[type] && count > 0 &&
            count * (double)fc_type_size(type) <= (double)v->nbytes)
            return (matrix){{.data = v->data, .type = type}, v->dims[0], v->dims[1], layers, 0};
    return (matrix){.rows = 0};
}

static double element(const matrix *m, size_t index)
{
    return fc_array_at(&m->values, m->first + index);
}

static size_t count_cells(const matvar_t *v)
{
    return v && v->class_type == MAT_C_CELL && v->data ? v->nbytes / sizeof(void *) : 0;
}

static matrix cell_of(const matvar_t *v, size_t index)
{
    return matrix_of(index < count_cells(v) ? ((matvar_t **)v->data)[index] : NULL);
}

static matrix quantity_of(const mat *m, int quantity, size_t frame)
{
    const size_t row = quantities[quantity].row;
    if (m->session)
        return row && row <= m->session->dims[0]
                   ? cell_of(m->session, row - 1 + m->session->dims[0] * frame)
                   : matrix_of(NULL);
    if (count_cells(m->exported[quantity]))
        return cell_of(m->exported[quantity], frame);
    /* Scripts stack the frames, and may give the positions once. */
    matrix stack = matrix_of(m->exported[quantity]);
    stack.first = stack.layers > 1 ? frame * stack.rows * stack.columns : 0;
    return frame < stack.layers || quantity <= Y ? stack : matrix_of(NULL);
}

static double number_of(const mat *m, const char *name, size_t index, double otherwise)
{
    matvar_t *variable = Mat_VarRead(m->file, name);
    const matrix numbers = matrix_of(variable);
    const double value =
        index < numbers.rows * numbers.columns ? element(&numbers, index) : otherwise;
    Mat_VarFree(variable);
    return value;
}

/* A negative factor of the velocity says that its axis runs from the far side of the image. */
static void calibrate(mat *m, piv_columns *columns)
{
    const double length = number_of(m, "calxy", 0, NAN), both = number_of(m, "caluv", 0, NAN);
    const double velocity[2] = {number_of(m, "calu", 0, both), number_of(m, "calv", 0, both)};
    const bool known = isnormal(length) && isnormal(velocity[0]) && isnormal(velocity[1]);
    if (known)
        piv_set_pivlab_units(columns, length, velocity[0]);
    for (int a = 0; a < 2; a++) {
        m->factor[a] = m->factor[2 + a] = 1;
        if (!m->session || !known)
            continue;
        const double size = velocity[a] < 0 ? number_of(m, "size_of_the_image", !a, 0) : 0;
        m->factor[a] = copysign(length, velocity[a]);
        m->factor[2 + a] = velocity[a];
        m->offset[a] = size * length - number_of(m, a ? "offset_y_true" : "offset_x_true", 0, 0);
    }
}

/* Finds x, y, u, v and the type. Returns whether the frame has been analysed. */
static bool find_matrices(const mat *m, size_t frame, matrix found[5])
{
    const matrix means = matrix_of(m->means);
    int u = U_SMOOTHED, type = TYPE_FILTERED;
    while (u < U && quantity_of(m, u, frame).rows == 0)
        u += 2;
    while (type < TYPE &&
           (quantity_of(m, type, frame).rows == 0 || (u == U_RAW && type == TYPE_FILTERED)))
        type++;
    const int chosen[5] = {X, Y, u, u + 1, type};
    for (int c = 0; c < 5; c++)
        found[c] = quantity_of(m, chosen[c], frame);
    return found[2].rows > 0 &&
           !(frame < means.rows * means.columns && element(&means, frame) == 1);
}

/* A frame that was not `analysed` gets the grid of one that was, and no vectors. */
static fc_status add_frame(const mat *m, const matrix found[5], bool analysed,
                           piv_contents *contents)
{
    for (int c = 0; c < 5; c++)
        if ((found[c].rows != found[2].rows || found[c].columns != found[2].columns ||
             found[c].first >= found[c].rows * found[c].columns * found[c].layers) &&
            (c < 4 || found[c].rows))
            return PIV_DAMAGED(m->source, "The matrices of x, y, u and v differ in size");
    FC_TRY(piv_add_part(m->source, contents, NAN));
    piv_part *part = piv_last_part(contents);
    FC_TRY(piv_size_part(m->source, part, (double)found[2].rows * (double)found[2].columns));
    const size_t width = part->table.width;
    for (size_t row = 0; row < part->table.rows; row++) {
        double *values = part->table.values + row * width;
        for (int c = 0; c < 4; c++)
            values[c] =
                c < 2 || analysed ? m->offset[c] + m->factor[c] * element(&found[c], row) : NAN;
        if (width > 4)
            values[4] = found[4].rows ? element(&found[4], row) : 1;
    }
    return FC_OK;
}

static size_t count_frames(const mat *m)
{
    if (m->session)
        return count_cells(m->session) / m->session->dims[0];
    size_t frames = 0;
    for (int u = U_SMOOTHED; u <= U; u += 2) {
        const size_t own = count_cells(m->exported[u]) + matrix_of(m->exported[u]).layers;
        frames = own > frames ? own : frames;
    }
    return frames;
}

/* A user's own script may call the matrices what the columns of a table are called. */
static void find_other_names(mat *m)
{
    size_t count = 0;
    char *const *names = Mat_GetDir(m->file, &count);
    if (!names)
        return;
    fc_label labels[PIV_MOST_COLUMNS];
    count = count < PIV_MOST_COLUMNS ? count : PIV_MOST_COLUMNS;
    for (size_t i = 0; i < count; i++)
        labels[i] = fc_label_of(&(fc_attributes){.name = names[i]});
    const fc_label_set found[] = {fc_find_positions(labels, count),
                                  fc_find_velocity(labels, count, FC_COLUMNS)};
    for (int c = 0; c < 4; c++) {
        const int at = found[c / 2].at[c % 2], quantity = c < 2 ? X + c : U + c - 2;
        if (!m->exported[quantity] && at != FC_ABSENT && found[c / 2].rival == FC_ABSENT)
            m->exported[quantity] = Mat_VarRead(m->file, names[at]);
    }
}

enum { HEADER = 128, COMPRESSED = 15, CHUNK = 1 << 15 };

/* Reads through a variable of this many bytes. */
static bool is_whole(FILE *file, uint32_t bytes, bool compressed)
{
    unsigned char in[CHUNK], out[CHUNK];
    z_stream stream = {0};
    int state = compressed ? inflateInit(&stream) : Z_STREAM_END;
    for (size_t got = 1; bytes > 0 && got > 0; bytes -= (uint32_t)got) {
        got = fread(in, 1, bytes < CHUNK ? bytes : CHUNK, file);
        stream.next_in = in;
        stream.avail_in = (uInt)got;
        while (state == Z_OK && stream.avail_in > 0) {
            stream.next_out = out;
            stream.avail_out = CHUNK;
            state = inflate(&stream, Z_NO_FLUSH);
        }
    }
    if (compressed)
        inflateEnd(&stream);
    return bytes == 0 && state == Z_STREAM_END;
}

/* Tells if a file before version 7.3 has its full length, and passes its checksums. matio would
 * give the variables that are left, or wrong values, and say nothing. */
static bool has_whole_variables(const char *path)
{
    FC_CLEARED_BY(piv_close_file) FILE *file = fopen(path, "rb");
    unsigned char head[HEADER], tag[8];
    if (!file || fread(head, 1, sizeof head, file) != sizeof head)
        return false;
    const bool big_endian = head[HEADER - 2] == 'M';
    /* Version 7.3 is HDF5, whose library knows the file's length. */
    if (head[big_endian ? HEADER - 4 : HEADER - 3] == 2)
        return true;
    for (size_t got; (got = fread(tag, 1, sizeof tag, file)) > 0;) {
        uint32_t words[2] = {0};
        for (int i = 0; i < 8; i++)
            words[i / 4] |= (uint32_t)tag[i] << 8 * (big_endian ? 3 - i % 4 : i % 4);
        if (got < sizeof tag || !is_whole(file, words[1], words[0] == COMPRESSED))
            return false;
    }
    return true;
}

static void close_mat(mat *m)
{
    Mat_VarFree(m->session);
    Mat_VarFree(m->means);
    for (int q = 0; q < QUANTITIES; q++)
        Mat_VarFree(m->exported[q]);
    Mat_Close(m->file);
}

fc_status piv_load_pivlab(const piv_source *source, piv_contents *contents)
{
    if (!has_whole_variables(source->path))
        return PIV_DAMAGED(source, "One of its variables is incomplete");
    FC_CLEARED_BY(close_mat) mat opened = {source, .file = Mat_Open(source->path, MAT_ACC_RDONLY)};
    mat *m = &opened;
    if (!m->file)
        return PIV_DAMAGED(source, "The matio library cannot open it");
    m->session = Mat_VarRead(m->file, "resultslist");
    if (count_cells(m->session) == 0 || m->session->rank != 2 || m->session->dims[0] == 0) {
        Mat_VarFree(m->session);
        m->session = NULL;
    }
    m->means = m->session ? Mat_VarRead(m->file, "ismean") : NULL;
    for (int q = 0; !m->session && q < QUANTITIES; q++) {
        m->exported[q] = Mat_VarRead(m->file, quantities[q].name);
        if (!m->exported[q] && script_names[q])
            m->exported[q] = Mat_VarRead(m->file, script_names[q]);
    }
    if (!m->session && (count_frames(m) == 0 || !m->exported[X]))
        find_other_names(m);
    const bool has_types = m->session || m->exported[TYPE_RAW] || m->exported[TYPE];
    piv_assume_columns(&contents->layout.columns, has_types ? "x y u v typevector" : "x y u v", 0);
    contents->layout.vendor = PIV_PIVLAB;
    calibrate(m, &contents->layout.columns);

    matrix found[5];
    for (size_t frame = 0, skipped = 0; frame < count_frames(m); frame++) {
        if (!find_matrices(m, frame, found)) {
            skipped += contents->parts.count > 0;
            continue;
        }
        for (; skipped > 0; skipped--)
            FC_TRY(add_frame(m, found, false, contents));
        FC_TRY(add_frame(m, found, true, contents));
    }
    if (contents->parts.count == 0)
        return PIV_MALFORMED(m->source, 0,
                             "It holds no vectors: neither PIVlab's resultslist, nor x and y with "
                             "u_original and v_original, or with u and v. Analyse the frames in "
                             "PIVlab, and save the session or export a MAT file.");
    return FC_OK;
}
