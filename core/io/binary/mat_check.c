/* What matio does not check. */

#include "io/binary/formats.h"

#include <stdio.h>
#include <zlib.h>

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

static bool has_whole_variables(FILE *file)
{
    unsigned char head[HEADER], tag[8];
    if (fread(head, 1, sizeof head, file) != sizeof head)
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

fc_status piv_check_mat(const piv_source *source)
{
    FILE *file = fopen(source->path, "rb");
    const bool whole = file && has_whole_variables(file);
    if (file)
        fclose(file);
    return whole ? FC_OK : PIV_DAMAGED(source, "One of its variables is incomplete");
}
