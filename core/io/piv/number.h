#ifndef FC_IO_PIV_NUMBER_H
#define FC_IO_PIV_NUMBER_H

#include "scan.h"

/* Reads a whole field, correctly rounded and in any locale. An empty field and the usual spellings
 * of "no value" give NaN. `mark` receives the decimal point or comma, or NULL if there is none. */
bool piv_number(fc_text field, double *value, const char **mark);

/* The same for digits at the start of `text`, where a `separator` is no decimal mark. Returns where
 * the number ends, or NULL if there is none. */
const char *piv_take_number(fc_text text, char separator, double *value, const char **mark);

/* Whether the field is a number, or a word for a missing one. An empty field is neither. */
bool piv_is_number(fc_text field);

/* Takes the count off Tecplot's "30*0.5", and returns it, or 1 if there is none. */
size_t piv_take_repeats(fc_text *field);

#endif
