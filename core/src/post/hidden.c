/* Nodes and cells both get flags, as viewers differ in which they look at. */
#include "post/hidden.h"

#include <string.h>

#include "grid/dataset.h"
#include "grid/writer.h"
#include "options/outputs.h"

static bool has_solid_corner(const int nodes[3], const unsigned char *fluid, const int at[3])
{
    for (int corner = 0; corner < 8; corner++) {
        size_t node = 0;
        for (int a = 3; a-- > 0;)
            node = node * (size_t)nodes[a] + (size_t)(at[a] + (nodes[a] > 1 && corner >> a & 1));
        if (!fluid[node])
            return true;
    }
    return false;
}

static fc_status write_flags(const fc_piece *piece, const unsigned char *fluid, fc_place place,
                             const fc_writer *writer, fc_error *error)
{
    const bool cells = place == FC_AT_CELLS;
    const fc_array_info info = fc_output_array(cells ? FC_ROW_HIDDEN_CELLS : FC_ROW_HIDDEN_NODES,
                                               fc_count_at(piece->nodes, place));
    void *values;
    FC_TRY(fc_write_array(writer, &info, &values, error));
    unsigned char *flags = values;
    int n[3], at[3];
    size_t i = 0;
    for (int a = 0; a < 3; a++)
        n[a] = fc_count_along(piece->nodes[a], place);
    for (at[2] = 0; at[2] < n[2]; at[2]++)
        for (at[1] = 0; at[1] < n[1]; at[1]++)
            for (at[0] = 0; at[0] < n[0]; at[0]++, i++) {
                flags[i] = cells ? has_solid_corner(piece->nodes, fluid, at) * FC_HIDDEN_CELL
                                 : !fluid[i] * FC_HIDDEN_NODE;
                for (int a = 0; a < 3; a++)
                    if (at[a] < piece->ghosts[2 * a] || at[a] >= n[a] - piece->ghosts[2 * a + 1])
                        flags[i] |= FC_DUPLICATE;
            }
    return FC_OK;
}

fc_status fc_write_hidden(const fc_piece *piece, const unsigned char *fluid,
                          const fc_writer *writer, fc_error *error)
{
    static const int none[6] = {0};
    const size_t count = fc_count_at(piece->nodes, FC_AT_NODES);
    if (count == 0 || (!memchr(fluid, 0, count) && memcmp(piece->ghosts, none, sizeof none) == 0))
        return FC_OK;
    FC_TRY(write_flags(piece, fluid, FC_AT_NODES, writer, error));
    return write_flags(piece, fluid, FC_AT_CELLS, writer, error);
}
