#include "post/colors.h"

#include "util/numeric.h"

/* What each ink lets through at full strength: Okabe and Ito's colours, which people with a colour
 * vision deficiency can tell apart too. */
static const double inks[][3] = {{0.02, 0.45, 0.70}, {0.84, 0.37, 0.02}, {0.02, 0.62, 0.45},
                                 {0.80, 0.47, 0.65}, {0.90, 0.62, 0.02}, {0.34, 0.71, 0.91},
                                 {0.94, 0.89, 0.26}, {0.15, 0.15, 0.15}};

void fc_add_absorbance(int ink, int channel, const double *dye, size_t count, double *absorbance)
{
    const double strength = -log(inks[(size_t)ink % FC_COUNT(inks)][channel]);
    for (size_t i = 0; i < count; i++)
        absorbance[i] += strength * fc_positive(dye[i]);
}

void fc_transmit(int channel, const double *absorbance, size_t count, size_t size,
                 unsigned char *colors)
{
    for (size_t i = 0; i < count; i++)
        colors[size * i + (size_t)channel] = (unsigned char)lround(255 * exp(-absorbance[i]));
}

void fc_make_translucent(size_t count, unsigned char *colors)
{
    for (unsigned char *c = colors; c < colors + 4 * count; c += 4) {
        const double clear = fc_min(c[0], fc_min(c[1], c[2]));
        c[3] = (unsigned char)(255 - clear);
        for (int channel = 0; c[3] > 0 && channel < 3; channel++)
            c[channel] = (unsigned char)lround(255 * (c[channel] - clear) / c[3]);
    }
}
