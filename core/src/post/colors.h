/* Separate dyes, mixed like inks on white by Beer and Lambert's law: absorbances add. */
#ifndef FC_POST_COLORS_H
#define FC_POST_COLORS_H

#include <stddef.h>

/* Adds one dye's absorbance in the red (0), green or blue channel. */
void fc_add_absorbance(int ink, int channel, const double *dye, size_t count, double *absorbance);

/* Sets one of each colour's `size` bytes to the light that gets through. */
void fc_transmit(int channel, const double *absorbance, size_t count, size_t size,
                 unsigned char *colors);

/* Gives colours of four bytes the least opacity with which they look the same on white. */
void fc_make_translucent(size_t count, unsigned char *colors);

#endif
