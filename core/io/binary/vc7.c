/* The vector files of DaVis 7 and 8: a header of 256 bytes, planes of single-precision numbers, and
 * records that hold the scales. All is little-endian. */
#include "io/binary/formats.h"

#ifdef FC_WITH_ZLIB
#include <zlib.h>
#endif

enum { HEADER = 256, TAIL = 256, UNPACKED = 0, ZLIB_PACKED = 2 };
/* zlib shrinks nothing by more. */
enum { MOST_SHRINKING = 1040 };
enum { END = 0, SCALE_X = 1, SCALE_Y = 2, SCALE_VECTOR = 4, ATTRIBUTE = 6 };

#define EXPORT_AS_TEXT "In DaVis, export the vectors as a text or Tecplot file, and open that."

/* By the header's format, from 1. With choices, the first plane says which of four vectors holds.
 */
static const struct {
    int planes, components;
    bool has_choices;
} kinds[] = {{9, 2, true}, {2, 2, false}, {10, 2, true}, {3, 3, false}, {14, 3, true}};

typedef struct scale {
    double factor, offset;
    char unit[FC_NAME_SIZE];
} scale;

typedef struct vc7 {
    const piv_source *source;
    fc_arena *arena;
    const unsigned char *bytes;
    size_t size, at; /* the next byte to read */
    size_t nx, ny, kind;
    double spacing; /* in pixels */
    const unsigned char *planes, *mask;
    scale scales[SCALE_VECTOR + 1];
    double time;
} vc7;

/* 0 beyond the end of the file. */
static uint64_t number_at(const unsigned char *bytes, size_t size, size_t at, size_t length)
{
    uint64_t number = 0;
    for (size_t i = length; at < size && length <= size - at && i-- > 0;)
        number = number << 8 | bytes[at + i];
    return number;
}

static uint64_t take(vc7 *f, size_t length)
{
    f->at += length;
    return number_at(f->bytes, f->size, f->at - length, length);
}

static fc_status inflate_block(vc7 *f, size_t packed, const unsigned char **block, size_t bytes)
{
#ifdef FC_WITH_ZLIB
    unsigned char *room = fc_alloc(f->arena, bytes, 1);
    if (!room)
        return PIV_NO_MEMORY(f->source);
    uLongf length = bytes;
    const int outcome = uncompress(room, &length, *block, packed);
    *block = room;
    /* Some files hold more planes than their format has. */
    if ((outcome == Z_OK || outcome == Z_BUF_ERROR) && length == bytes)
        return FC_OK;
    return PIV_DAMAGED(f->source, "The packed vectors cannot be unpacked");
#else
    (void)packed, (void)block, (void)bytes;
    return PIV_MALFORMED(
        f->source, 0,
        "The vectors are packed, and this build lacks the zlib library that unpacks them. Install "
        "its development files and build again. Or: " EXPORT_AS_TEXT);
#endif
}

static fc_status take_block(vc7 *f, uint64_t packing, size_t bytes, const unsigned char **block)
{
    if (packing != UNPACKED && packing != ZLIB_PACKED)
        return PIV_MALFORMED(
            f->source, 0,
            "It is packed by method %u, as DaVis 10 does, which is not read. " EXPORT_AS_TEXT,
            (unsigned)packing);
    const size_t stored = packing == UNPACKED ? bytes : (size_t)take(f, 4);
    if (f->at > f->size || stored > f->size - f->at || bytes / MOST_SHRINKING > stored)
        return PIV_DAMAGED(f->source, "The file ends within its vectors");
    *block = f->bytes + f->at;
    f->at += stored;
    return packing == UNPACKED ? FC_OK : inflate_block(f, stored, block, bytes);
}

/* The factor and the offset, and after a zero byte the unit. */
static void take_scale(fc_text text, scale *s)
{
    const char *zero = memchr(text.begin, 0, fc_length(text));
    fc_text numbers = {text.begin, zero ? zero : text.end};
    s->factor = piv_next_number(&numbers, "");
    s->offset = piv_next_number(&numbers, "");
    if (zero)
        fc_copy_text((fc_text){zero + 1, text.end}, s->unit, sizeof s->unit);
}

static void take_time(vc7 *f, fc_text text)
{
    fc_text key;
    if (!fc_starts(text, "acqtimeseries0=") || !fc_next_word(&text, "=", &key))
        return;
    const double microseconds = piv_next_number(&text, "=");
    f->time = isfinite(microseconds) ? 1e-6 * microseconds : f->time;
}

static fc_status take_records(vc7 *f)
{
    for (uint64_t type = !END; type != END;) {
        type = take(f, 4);
        const size_t length = (size_t)take(f, 4);
        if (f->at > f->size || length > f->size - f->at)
            return PIV_DAMAGED(f->source, "The file ends within its attributes");
        const fc_text text = {(const char *)f->bytes + f->at,
                              (const char *)f->bytes + f->at + length};
        if (type == ATTRIBUTE)
            take_time(f, text);
        else if (type != END && type <= SCALE_VECTOR)
            take_scale(text, &f->scales[type]);
        f->at += length;
    }
    for (size_t i = 0; i < 3; i++) {
        const scale *s = &f->scales[(int[]){SCALE_X, SCALE_Y, SCALE_VECTOR}[i]];
        if (!isnormal(s->factor) || !isfinite(s->offset))
            return PIV_DAMAGED(f->source, "A scale is missing");
    }
    return FC_OK;
}

/* The tail lists where the attributes, a mask and a packed mask start. */
static fc_status take_mask(vc7 *f, size_t attributes)
{
    uint64_t starts[6];
    f->at = f->size - TAIL;
    for (size_t i = 0; i < FC_COUNT(starts); i++)
        starts[i] = take(f, 8);
    if (starts[0] < attributes || starts[0] > f->size || starts[2] > f->size || starts[5] > f->size)
        return PIV_DAMAGED(f->source, "The table at its end is missing");
    f->at = (size_t)(starts[5] ? starts[5] : starts[2]);
    return f->at ? take_block(f, starts[5] ? take(f, 4) : UNPACKED, f->nx * f->ny, &f->mask)
                 : FC_OK;
}

static fc_status take_file(vc7 *f)
{
    if (f->size < HEADER)
        return PIV_DAMAGED(f->source, "The file ends within its header");
    const uint64_t version = take(f, 2), packing = take(f, 2), format = take(f, 2),
                   sparse = take(f, 2);
    const uint64_t nx = take(f, 4), ny = take(f, 4), planes = take(f, 4), frames = take(f, 4);
    take(f, 2);
    f->spacing = (double)take(f, 2);
    const bool has_tail = take(f, 2) & 1;
    if (version != 0 || sparse || format < 1 || format > FC_COUNT(kinds))
        return PIV_MALFORMED(f->source, 0,
                             "It holds no vector field of DaVis 7 or 8, but an image or a format "
                             "that is not read. " EXPORT_AS_TEXT);
    if (planes != 1 || frames != 1)
        return PIV_MALFORMED(
            f->source, 0,
            "It holds a volume or several frames, which are not read. " EXPORT_AS_TEXT);
    if (nx == 0 || ny == 0 || nx > 1 << 14 || ny > 1 << 14 || f->spacing == 0)
        return PIV_DAMAGED(f->source,
                           "The grid is empty, or over the limit of 16384 vectors each way");
    f->nx = (size_t)nx;
    f->ny = (size_t)ny;
    f->kind = (size_t)format - 1;
    f->at = HEADER;
    FC_TRY(take_block(f, packing, f->nx * f->ny * (size_t)kinds[f->kind].planes * sizeof(float),
                      &f->planes));
    const size_t attributes = f->at;
    FC_TRY(take_records(f));
    return has_tail ? take_mask(f, attributes) : FC_OK;
}

static double value_at(const vc7 *f, int plane, size_t node)
{
    const size_t at = sizeof(float) * ((size_t)plane * f->nx * f->ny + node);
    const uint32_t bits = (uint32_t)number_at(f->planes, SIZE_MAX, at, sizeof bits);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Vectors are stored along the image's axes, and a negative scale turns an axis round. The fourth
 * choice also holds what was filled in or smoothed. */
static void fill_row(const vc7 *f, size_t node, double *row)
{
    const scale *axes = &f->scales[SCALE_X], *vector = &f->scales[SCALE_VECTOR];
    const int components = kinds[f->kind].components;
    const double choice = kinds[f->kind].has_choices ? value_at(f, 0, node) : 1;
    const bool valid = choice >= 1 && (!f->mask || f->mask[node]);
    const int first =
        !kinds[f->kind].has_choices ? 0 : 1 + components * (valid ? (int)fmin(choice, 4) - 1 : 0);
    const size_t index[2] = {node % f->nx, node / f->nx};
    for (int a = 0; a < 2; a++)
        row[a] = axes[a].offset + axes[a].factor * f->spacing * ((double)index[a] + 0.5);
    for (int c = 0; c < components; c++) {
        const double value = vector->offset + vector->factor * value_at(f, first + c, node);
        row[2 + c] = !valid ? NAN : c < 2 && axes[c].factor < 0 ? -value : value;
    }
}

fc_status piv_load_vc7(const piv_source *source, piv_contents *contents)
{
    FC_SCRATCH(arena);
    FC_CLEARED_BY(piv_free_bytes) piv_bytes file = {0};
    FC_TRY(piv_load_bytes(source, PIV_WHOLE_FILE, &file));
    vc7 f = {source, &arena, (const unsigned char *)file.data, file.size, .time = NAN};
    FC_TRY(take_file(&f));
    piv_columns *columns = &contents->layout.columns;
    piv_assume_columns(columns, kinds[f.kind].components == 3 ? "x y u v w" : "x y u v", 0);
    piv_set_role_units(columns, f.scales[SCALE_X].unit, f.scales[SCALE_VECTOR].unit);
    contents->layout.vendor = PIV_DAVIS;
    FC_TRY(piv_add_part(source, contents, f.time));
    piv_part *part = piv_last_part(contents);
    FC_TRY(piv_size_part(source, part, (double)(f.nx * f.ny)));
    for (size_t node = 0; node < part->table.rows; node++)
        fill_row(&f, node, part->table.values + node * part->table.width);
    return FC_OK;
}
