#ifndef FC_FOURIER_BLEND_TABLE_H
#define FC_FOURIER_BLEND_TABLE_H

enum { FC_MATCH = 5, FC_BLEND = 25 };

/* The value j + 1 nodes past a line's end is the sum over m of table[m][j] times the m-th
 * difference of the values at that end. */
extern const double fc_blend_table[FC_MATCH][FC_BLEND];

#endif
