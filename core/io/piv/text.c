/* The one place where bytes become text: everything after it sees UTF-8 with \n line ends. */
#include "io/piv/source.h"

#include <errno.h>

enum { LARGEST_FILE_GIB = 2 };

static fc_status unreadable(const piv_source *source)
{
    if (errno == EISDIR)
        return PIV_FAIL(source, FC_ERROR_FILE, 0,
                        "This is a folder or a device. Choose the exported files themselves.");
    return PIV_FAIL(source, FC_ERROR_FILE, 0,
                    "The file cannot be read (%s). Check its name and its permissions.",
                    strerror(errno));
}

void piv_free_bytes(piv_bytes *bytes)
{
    free(bytes->data);
}

fc_status piv_load_bytes(const piv_source *source, size_t most, piv_bytes *bytes)
{
    int64_t size;
    FC_CLEARED_BY(piv_close_file) FILE *file = piv_open_file(source->path, &size);
    if (!file)
        return unreadable(source);
    if (size > (int64_t)LARGEST_FILE_GIB << 30)
        return PIV_FAIL(source, FC_ERROR_LIMIT, 0,
                        "The file is larger than the limit of %d GiB. Export a smaller region or "
                        "fewer columns.",
                        LARGEST_FILE_GIB);
    const size_t wanted = (size_t)size < most ? (size_t)size : most;
    bytes->data = calloc(wanted + 1, 1);
    if (!bytes->data)
        return PIV_NO_MEMORY(source);
    bytes->size = fread(bytes->data, 1, wanted, file);
    return ferror(file) ? unreadable(source) : FC_OK;
}

/* Word processors and spreadsheets put these in place of plain characters. */
static void replace_typography(piv_bytes *text)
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
        while (form < FC_COUNT(forms) && !fc_starts((fc_text){at, end}, forms[form].fancy))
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

/* The one that a byte-order mark names, or else UTF-8. */
static piv_encoding encoding_of(piv_bytes text)
{
    static const piv_encoding marked[] = {{"UTF-32LE", "\xFF\xFE\0\0", 4},
                                          {"UTF-32BE", "\0\0\xFE\xFF", 4},
                                          {"UTF-16LE", "\xFF\xFE", 2},
                                          {"UTF-16BE", "\xFE\xFF", 2}};
    for (size_t i = 0; i < FC_COUNT(marked); i++)
        if (text.size >= marked[i].width && memcmp(text.data, marked[i].mark, marked[i].width) == 0)
            return marked[i];
    return (piv_encoding){"UTF-8", "", 1};
}

static fc_status decode(const piv_source *source, piv_bytes *text)
{
    /* Most files are ASCII, which needs no change, and would take far longer to decode than to
     * check. */
    char bits = 0;
    for (size_t i = 0; i < text->size; i++)
        bits = (char)(bits | text->data[i]);
    if (!(bits & 0x80))
        return FC_OK;
    FC_CLEARED_BY(piv_free_bytes) piv_bytes bytes = *text;
    *text = (piv_bytes){malloc(3 * bytes.size + 1), 3 * bytes.size + 1};
    if (!text->data || !piv_decode(bytes, encoding_of(bytes), text))
        return PIV_NO_MEMORY(source);
    replace_typography(text);
    return FC_OK;
}

static void unify_line_ends(piv_bytes *text)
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

static fc_status refuse_binary(const piv_source *source, const piv_bytes *text)
{
    const char *zero = memchr(text->data, 0, text->size);
    if (!zero)
        return FC_OK;
    size_t line = 1;
    for (const char *at = text->data; at < zero; at++)
        line += *at == '\n';
    return PIV_MALFORMED(
        source, line,
        "There is a zero byte, so the file is damaged, in a binary format that is not read, or "
        "UTF-16 with no byte-order mark. Export the vectors as UTF-8 text.");
}

fc_status piv_load_text(const piv_source *source, size_t most, piv_bytes *text)
{
    FC_TRY(piv_load_bytes(source, most, text));
    const bool partial = text->size == most;
    FC_TRY(decode(source, text));
    unify_line_ends(text);
    while (partial && text->size && text->data[text->size - 1] != '\n')
        text->size--;
    if (text->size && text->data[text->size - 1] == '\x1A') /* the end mark of DOS */
        text->size--;
    return refuse_binary(source, text);
}
