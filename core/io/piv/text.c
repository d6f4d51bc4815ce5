#include "io/piv/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "util/system.h"

enum { LARGEST_FILE_GIB = 2 };

static fc_status unreadable(const piv_source *source)
{
    if (errno == EISDIR)
        return PIV_FAIL(source, FC_ERROR_FILE, 0,
                        "This is a folder or a device. Choose the exported files themselves.");
    char reason[128] = "unknown reason";
    fc_describe_errno(reason, sizeof reason);
    return PIV_FAIL(source, FC_ERROR_FILE, 0,
                    "The file cannot be read (%s). Check its name and its permissions.", reason);
}

static fc_status read_bytes(const piv_source *source, FILE *file, int64_t size, size_t most,
                            piv_text *text)
{
    if (size > (int64_t)LARGEST_FILE_GIB << 30)
        return PIV_FAIL(source, FC_ERROR_LIMIT, 0,
                        "The file is larger than the limit of %d GiB. Export a smaller region or "
                        "fewer columns.",
                        LARGEST_FILE_GIB);
    const size_t wanted = (size_t)size < most ? (size_t)size : most;
    text->data = calloc(wanted + 1, 1);
    if (!text->data)
        return PIV_NO_MEMORY(source);
    text->size = fread(text->data, 1, wanted, file);
    return ferror(file) ? unreadable(source) : FC_OK;
}

static bool starts_with(const char *at, const char *end, const char *bytes, size_t count)
{
    return (size_t)(end - at) >= count && memcmp(at, bytes, count) == 0;
}

static const char *wide_encoding(const piv_text *text)
{
    const char *at = text->data, *end = at + text->size;
    if (starts_with(at, end, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (starts_with(at, end, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (starts_with(at, end, "\xFF\xFE", 2))
        return "UTF-16LE";
    if (starts_with(at, end, "\xFE\xFF", 2))
        return "UTF-16BE";
    /* Without a mark, UTF-16 shows in the zero half of every ASCII character. */
    size_t zeros[2] = {0, 0};
    const size_t sample = text->size < 512 ? text->size : 512;
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += at[i] == 0;
    if ((zeros[0] > sample / 4) == (zeros[1] > sample / 4))
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

static size_t count_high_bytes(const piv_text *text)
{
    size_t count = 0;
    for (size_t i = 0; i < text->size; i++)
        count += (unsigned char)text->data[i] >> 7;
    return count;
}

/* Leaves the text as it was if it is not in that encoding. */
static fc_status convert(piv_text *text, const char *encoding, size_t room, bool partial)
{
    piv_text converted = {calloc(room + 1, 1), 0};
    const fc_conversion conversion = {encoding,   text->data, converted.data,
                                      text->size, room,       partial};
    const fc_status status =
        converted.data ? fc_convert_to_utf8(conversion, &converted.size) : FC_ERROR_MEMORY;
    free(status == FC_OK ? text->data : converted.data);
    if (status == FC_OK)
        *text = converted;
    return status;
}

/* Word processors and spreadsheets put these in place of plain characters. */
static void replace_typography(piv_text *text)
{
    static const struct {
        const char *fancy;
        char plain;
    } forms[] = {{"\xEF\xBB\xBF", 0},   {"\xE2\x80\x8B", 0},   {"\xC2\xA0", ' '},
                 {"\xE2\x80\xAF", ' '}, {"\xE2\x88\x92", '-'}, {"\xE2\x80\x93", '-'},
                 {"\xE2\x80\x9C", '"'}, {"\xE2\x80\x9D", '"'}};
    char *out = text->data;
    for (const char *at = out, *end = at + text->size; at < end;) {
        size_t form = *at & 0x80 ? 0 : FC_COUNT(forms);
        while (form < FC_COUNT(forms) &&
               !starts_with(at, end, forms[form].fancy, strlen(forms[form].fancy)))
            form++;
        if (form == FC_COUNT(forms)) {
            *out++ = *at++;
            continue;
        }
        at += strlen(forms[form].fancy);
        if (forms[form].plain)
            *out++ = forms[form].plain;
    }
    text->size = (size_t)(out - text->data);
}

static fc_status decode(const piv_source *source, piv_text *text, bool partial)
{
    const char *wide = wide_encoding(text);
    fc_status status = FC_ERROR_FORMAT;
    if (wide) {
        status = convert(text, wide, text->size + text->size / 2, partial);
    } else {
        const size_t high = count_high_bytes(text);
        if (!high)
            return FC_OK;
        /* A wrong guess of the code page can garble a name, but never a number. */
        static const char *const guesses[] = {"UTF-8", "WINDOWS-1252", "ISO-8859-1"};
        for (size_t i = 0; i < FC_COUNT(guesses) && status == FC_ERROR_FORMAT; i++)
            status = convert(text, guesses[i], text->size + 2 * high, partial);
    }
    if (status == FC_ERROR_MEMORY)
        return PIV_NO_MEMORY(source);
    if (status != FC_OK)
        return PIV_MALFORMED(source, 0,
                             "The file starts as %s text, but is cut short or damaged. Export it "
                             "again as text.",
                             wide ? wide : "8-bit");
    replace_typography(text);
    return FC_OK;
}

static void unify_line_ends(piv_text *text)
{
    char *out = memchr(text->data, '\r', text->size);
    if (!out)
        return;
    for (const char *at = out, *end = text->data + text->size; at < end; at++) {
        if (*at != '\r')
            *out++ = *at;
        else if (at + 1 == end || at[1] != '\n')
            *out++ = '\n';
    }
    text->size = (size_t)(out - text->data);
}

static fc_status refuse_binary(const piv_source *source, const piv_text *text)
{
    const char *zero = memchr(text->data, 0, text->size);
    if (!zero)
        return FC_OK;
    size_t line = 1;
    for (const char *at = text->data; at < zero; at++)
        line += *at == '\n';
    return PIV_MALFORMED(source, line,
                         "There is a zero byte, so the file is damaged, or in a binary format that "
                         "is not read. Export the vectors as text.");
}

fc_status piv_load_bytes(const piv_source *source, size_t most, piv_text *text)
{
    *text = (piv_text){NULL, 0};
    int64_t size;
    FILE *file = fc_open_file(source->path, &size);
    if (!file)
        return unreadable(source);
    const fc_status status = read_bytes(source, file, size, most, text);
    fclose(file);
    return status;
}

fc_status piv_load_text(const piv_source *source, size_t most, piv_text *text)
{
    FC_TRY(piv_load_bytes(source, most, text));
    const bool partial = text->size == most;
    FC_TRY(decode(source, text, partial));
    unify_line_ends(text);
    while (partial && text->size && text->data[text->size - 1] != '\n')
        text->size--;
    if (text->size && text->data[text->size - 1] == '\x1A') /* the end mark of DOS */
        text->size--;
    return refuse_binary(source, text);
}
