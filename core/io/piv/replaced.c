/* OpenPIV leaves its flag on a rejected vector whether or not it then replaces it. A replacement is
 * a mean of the vectors round it, and so lies within their range. */
#include "io/piv/file.h"

/* In nodes: the reach of OpenPIV's usual kernel. */
enum { REACH = 2 };
/* Fewer valid neighbours do not show the range of the flow there. */
enum { FEWEST_NEIGHBOURS = 3 };
/* Of the fastest neighbour, beyond the width of their range: what smoothing may have added. */
static const double margin = 0.25;

enum { REPLACED = PIV_SUSPECT + 1, LEFT_WILD };

/* It stays suspect if it has too few valid neighbours. */
static unsigned char judge(const size_t n[3], const unsigned char *valid, const double *velocity,
                           size_t node)
{
    const size_t i = node % n[0], j = node / n[0] % n[1], plane = node - i - j * n[0];
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    int neighbours = 0;
    for (size_t y = j > REACH ? j - REACH : 0; y <= j + REACH && y < n[1]; y++)
        for (size_t x = i > REACH ? i - REACH : 0; x <= i + REACH && x < n[0]; x++) {
            const size_t other = plane + y * n[0] + x;
            if (valid[other] != PIV_VALID)
                continue;
            neighbours++;
            for (size_t c = 0; c < 3; c++) {
                low[c] = fc_min(low[c], velocity[3 * other + c]);
                high[c] = fc_max(high[c], velocity[3 * other + c]);
            }
        }
    if (neighbours < FEWEST_NEIGHBOURS)
        return PIV_SUSPECT;
    double width = 0, beyond = 0;
    for (size_t c = 0; c < 3; c++) {
        width = fc_max(width, high[c] - low[c]);
        beyond = fc_max(beyond,
                        fc_max(low[c] - velocity[3 * node + c], velocity[3 * node + c] - high[c]));
    }
    return beyond > width + margin * fc_max(fc_norm(low), fc_norm(high)) ? LEFT_WILD : REPLACED;
}

void piv_settle_suspects(const size_t nodes[3], unsigned char *valid, double *velocity)
{
    const size_t count = nodes[0] * nodes[1] * nodes[2];
    bool any_wild = false;
    for (size_t node = 0; node < count; node++)
        if (valid[node] == PIV_SUSPECT) {
            valid[node] = judge(nodes, valid, velocity, node);
            any_wild |= valid[node] == LEFT_WILD;
        }
    for (size_t node = 0; node < count; node++) {
        if (valid[node] == LEFT_WILD || (valid[node] == PIV_SUSPECT && any_wild)) {
            valid[node] = PIV_INVALID;
            memset(velocity + 3 * node, 0, 3 * sizeof *velocity);
        }
        valid[node] = valid[node] != PIV_INVALID;
    }
}
