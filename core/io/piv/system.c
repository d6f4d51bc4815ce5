/* What the readers ask of the operating system. */
#include "io/piv/source.h"

#include <errno.h>
#include <sys/stat.h>

void piv_close_file(FILE **file)
{
    if (*file)
        fclose(*file);
}

#ifdef _WIN32
#include <limits.h>
#include <windows.h>

/* The caller frees it. It has room for one more character. */
static wchar_t *wide_path(const char *path)
{
    const int length = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, NULL, 0);
    wchar_t *wide = length > 0 ? calloc((size_t)length + 1, sizeof *wide) : NULL;
    if (wide)
        MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, length);
    else
        errno = length > 0 ? ENOMEM : EILSEQ;
    return wide;
}

FILE *piv_open_file(const char *path, int64_t *size)
{
    wchar_t *wide = wide_path(path);
    struct _stati64 status;
    FILE *file = NULL;
    if (wide && _wstati64(wide, &status) == 0) {
        *size = status.st_size;
        errno = EISDIR;
        file = (status.st_mode & _S_IFMT) == _S_IFREG ? _wfopen(wide, L"rbN") : NULL;
    }
    const int reason = errno;
    free(wide);
    errno = reason;
    return file;
}

bool piv_list_folder(const char *path, void (*take)(void *user, const char *name), void *user)
{
    wchar_t *pattern = wide_path(path);
    if (!pattern)
        return false;
    pattern[wcslen(pattern)] = L'*';
    WIN32_FIND_DATAW item;
    HANDLE search = FindFirstFileW(pattern, &item);
    free(pattern);
    if (search == INVALID_HANDLE_VALUE)
        return false;
    do {
        char name[3 * MAX_PATH + 1];
        if (WideCharToMultiByte(CP_UTF8, 0, item.cFileName, -1, name, sizeof name, NULL, NULL) > 0)
            take(user, name);
    } while (FindNextFileW(search, &item));
    FindClose(search);
    return true;
}

const char *piv_base_name(const char *path)
{
    const char *name = path + strlen(path);
    while (name > path && !strchr("/\\:", name[-1]))
        name--;
    return name;
}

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
#include <dirent.h>
#include <fcntl.h>
#include <iconv.h>
#include <unistd.h>

FILE *piv_open_file(const char *path, int64_t *size)
{
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    struct stat status;
    FILE *file = NULL;
    if (descriptor >= 0 && fstat(descriptor, &status) == 0) {
        *size = status.st_size;
        errno = EISDIR;
        file = S_ISREG(status.st_mode) ? fdopen(descriptor, "rb") : NULL;
    }
    const int reason = errno;
    if (descriptor >= 0 && !file)
        close(descriptor);
    errno = reason;
    return file;
}

bool piv_list_folder(const char *path, void (*take)(void *user, const char *name), void *user)
{
    DIR *folder = opendir(*path ? path : ".");
    if (!folder)
        return false;
    for (const struct dirent *item; (item = readdir(folder));)
        take(user, item->d_name);
    closedir(folder);
    return true;
}

const char *piv_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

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
