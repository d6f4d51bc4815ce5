/* The system's conversion of text to UTF-8. */
#include "io/piv/text.h"

#include <stdlib.h>

#ifdef _WIN32
#include <limits.h>
#include <windows.h>

/* To Windows' own UTF-16, as it has no call for the other orders and widths. Returns the length. */
static int widen(piv_bytes from, piv_encoding encoding, wchar_t *wide)
{
    const size_t width = encoding.width;
    int length = 0;
    for (size_t at = 0; at < from.size; at += width) {
        uint32_t code = 0;
        for (size_t k = 0; k < width && at + width <= from.size; k++)
            code = code << 8 |
                   (unsigned char)from.data[at + (strchr(encoding.name, 'B') ? k : width - 1 - k)];
        if (code > 0x10FFFF || at + width > from.size)
            code = 0xFFFD;
        if (code > 0xFFFF)
            wide[length++] = (wchar_t)(0xD800 + ((code - 0x10000) >> 10));
        wide[length++] = (wchar_t)(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
    }
    return length;
}

bool piv_decode(piv_bytes from, piv_encoding encoding, piv_bytes *to)
{
    wchar_t *wide = to->size < INT_MAX ? calloc(from.size, sizeof *wide) : NULL;
    if (!wide)
        return false;
    const int size = (int)from.size;
    const int length = encoding.width == 1
                           ? MultiByteToWideChar(CP_UTF8, 0, from.data, size, wide, size)
                           : widen(from, encoding, wide);
    to->size =
        (size_t)WideCharToMultiByte(CP_UTF8, 0, wide, length, to->data, (int)to->size, NULL, NULL);
    free(wide);
    return true;
}
#else
#include <iconv.h>

bool piv_decode(piv_bytes from, piv_encoding encoding, piv_bytes *to)
{
    iconv_t converter = iconv_open("UTF-8", encoding.name);
    if ((intptr_t)converter == -1)
        return false;
    piv_bytes room = *to;
    while (iconv(converter, &from.data, &from.size, &room.data, &room.size) == (size_t)-1) {
        const size_t stray = from.size < encoding.width ? from.size : encoding.width;
        from = (piv_bytes){from.data + stray, from.size - stray};
        room = (piv_bytes){stpcpy(room.data, FC_STRAY), room.size - strlen(FC_STRAY)};
    }
    to->size -= room.size;
    iconv_close(converter);
    return true;
}
#endif
