#include "output/vtk.h"

#include "solver/fail.h"

#include <errno.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { PATH_SIZE = 4096, MAX_ARRAYS = 2 + MAX_MARKS };

/* Rounding by one part in 4,000 is far below the flow's error, and halves the files. */
enum { VELOCITY_BITS = 12 };

typedef struct packed {
    const char *name;
    uint64_t header[4]; /* VTK's: blocks, their size, the last one's size, the packed size */
    unsigned char *bytes;
} packed;

static bool pack(packed *array, const char *name, const void *values, size_t size)
{
    uLongf length = compressBound(size);
    array->name = name;
    array->bytes = malloc(length);
    if (!array->bytes || compress(array->bytes, &length, values, size) != Z_OK)
        return FLOW_NO_MEMORY();
    memcpy(array->header, (uint64_t[4]){1, size, size, length}, sizeof array->header);
    return true;
}

static float rounded(double value)
{
    int exponent;
    const double mantissa = frexp(value, &exponent);
    return (float)ldexp(round(ldexp(mantissa, VELOCITY_BITS)), exponent - VELOCITY_BITS);
}

static bool pack_arrays(const series *out, const frame *data, packed arrays[MAX_ARRAYS])
{
    float(*velocity)[3] = malloc(data->count * sizeof *velocity);
    unsigned char *inside = malloc(data->count);
    bool done = (velocity && inside) || FLOW_NO_MEMORY();
    for (size_t n = 0; done && n < data->count; n++)
        for (int a = 0; a < 3; a++)
            velocity[n][a] = data->is_fluid[n] ? rounded(data->sum[n][a] / data->samples) : 0;
    done = done && pack(&arrays[0], "velocity", velocity, data->count * sizeof *velocity) &&
           pack(&arrays[1], "FluidMask", data->is_fluid, data->count);
    for (int m = 0; done && m < MAX_MARKS && out->marks[m].name; m++) {
        for (size_t n = 0; n < data->count; n++) {
            double x[3];
            frame_position(data, n, x);
            inside[n] = data->is_fluid[n] && out->marks[m].holds(data->fluid, x);
        }
        done = pack(&arrays[2 + m], out->marks[m].name, inside, data->count);
    }
    free(velocity);
    free(inside);
    return done;
}

static FILE *begin_file(const series *out, const char *ending, const char *type)
{
    char path[PATH_SIZE];
    const int length = snprintf(path, sizeof path, "%s/%s%s", out->folder, out->name, ending);
    errno = ENAMETOOLONG;
    FILE *file = length < PATH_SIZE ? fopen(path, "wb") : NULL;
    if (!file) {
        (void)FLOW_FAIL("Cannot write %s: %s.", path, strerror(errno));
        return NULL;
    }
    const uint16_t one = 1;
    fprintf(file,
            "<?xml version=\"1.0\"?>\n<!-- %s -->\n<VTKFile type=\"%s\" version=\"1.0\" "
            "byte_order=\"%sEndian\" header_type=\"UInt64\" "
            "compressor=\"vtkZLibDataCompressor\">\n",
            out->description, type, *(const unsigned char *)&one ? "Little" : "Big");
    return file;
}

static bool end_file(const series *out, FILE *file)
{
    fputs("</VTKFile>\n", file);
    const bool failed = ferror(file);
    return (fclose(file) == 0 && !failed) ||
           FLOW_FAIL("Cannot finish a file in %s: %s.", out->folder, strerror(errno));
}

static void write_base64(FILE *file, const unsigned char *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t n = 0; n < 3; n++)
            group = group << 8 | (at + n < size ? bytes[at + n] : 0);
        for (size_t n = 0; n < 4; n++)
            fputc(at + n <= size ? digits[group >> (18 - 6 * n) & 63] : '=', file);
    }
}

static void write_image(FILE *file, const series *out, const frame *data, const packed *arrays)
{
    char extent[64];
    snprintf(extent, sizeof extent, "0 %d 0 %d 0 %d", data->size[0] - 1, data->size[1] - 1,
             data->size[2] - 1);
    fprintf(file,
            "<ImageData WholeExtent=\"%s\" Origin=\"%.15g %.15g %.15g\" "
            "Spacing=\"%.15g %.15g %.15g\">\n",
            extent, data->origin[0], data->origin[1], data->origin[2], data->spacing, data->spacing,
            data->spacing);
    /* As field data, the description stays with the flow in ParaView and in what it saves. */
    fputs("<FieldData><Array type=\"String\" Name=\"Description\" NumberOfTuples=\"1\" "
          "format=\"ascii\">",
          file);
    for (const char *c = out->description; *c; c++)
        fprintf(file, "%d ", *c);
    fprintf(file, "0</Array></FieldData>\n<Piece Extent=\"%s\">\n", extent);
    fputs("<PointData Vectors=\"velocity\">\n", file);
    /* Not appended, which would be smaller: with recent versions of Expat, VTK 9.2 cannot read
     * appended data. */
    for (int n = 0; n < MAX_ARRAYS && arrays[n].name; n++) {
        fprintf(file,
                "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"binary\">",
                n == 0 ? "Float32" : "UInt8", arrays[n].name, n == 0 ? 3 : 1);
        write_base64(file, (const unsigned char *)arrays[n].header, sizeof arrays[n].header);
        write_base64(file, arrays[n].bytes, arrays[n].header[3]);
        fputs("</DataArray>\n", file);
    }
    fputs("</PointData>\n</Piece>\n</ImageData>\n", file);
}

bool vtk_write_frame(const series *out, int index, const frame *data)
{
    char ending[32];
    snprintf(ending, sizeof ending, "_%03d.vti", index);
    packed arrays[MAX_ARRAYS] = {0};
    FILE *file = pack_arrays(out, data, arrays) ? begin_file(out, ending, "ImageData") : NULL;
    if (file)
        write_image(file, out, data, arrays);
    for (int n = 0; n < MAX_ARRAYS; n++)
        free(arrays[n].bytes);
    return file && end_file(out, file);
}

bool vtk_write_collection(const series *out, int frames, double interval)
{
    FILE *file = begin_file(out, ".pvd", "Collection");
    if (!file)
        return false;
    fputs("<Collection>\n", file);
    for (int n = 0; n < frames; n++)
        fprintf(file, "<DataSet timestep=\"%.10g\" file=\"%s_%03d.vti\"/>\n", n * interval,
                out->name, n);
    fputs("</Collection>\n", file);
    return end_file(out, file);
}
