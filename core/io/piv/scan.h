/* Lines, fields and numbers of decoded text. Nothing here depends on the process's locale. */
#ifndef FC_IO_PIV_SCAN_H
#define FC_IO_PIV_SCAN_H

#include <stdint.h>
#include <stdio.h>

#include "util/numeric.h"
#include "util/text.h"

enum { PIV_MOST_COLUMNS = 256 };

typedef struct piv_lines {
    fc_text rest;
    size_t number; /* of the line last taken, from 1 */
} piv_lines;

typedef struct piv_fields {
    size_t count;  /* PIV_MOST_COLUMNS + 1 stands for any more */
    size_t filled; /* the count without the empty fields at the end */
    fc_text at[PIV_MOST_COLUMNS + 1];
} piv_fields;

/* Passes over lines that hold nothing but spaces and separators. */
bool piv_next_line(piv_lines *lines, fc_text *line);
bool piv_is_comment(fc_text line);
fc_text piv_uncomment(fc_text line);

/* Trims and unquotes the fields. The separator ' ' stands for any run of white space. */
void piv_split(fc_text line, char separator, piv_fields *fields);

/* Reads a whole field, correctly rounded and in any locale. An empty field and the usual spellings
 * of "no value" give NaN. `mark` receives the decimal point or comma, or NULL if there is none. */
bool piv_number(fc_text field, double *value, const char **mark);

/* The same for digits at the start of `text`, where a `separator` is no decimal mark. Returns where
 * the number ends, or NULL if there is none. */
const char *piv_take_number(fc_text text, char separator, double *value, const char **mark);

/* NaN unless the field, or the next word, is a number. */
double piv_value_of(fc_text field);
double piv_next_number(fc_text *rest, const char *separators);

/* NaN unless it is a number with no decimal mark. */
double piv_whole_value_of(fc_text field);

/* Whether the field is a number, or a word for a missing one. An empty field is neither. */
bool piv_is_number(fc_text field);

/* Takes the count off Tecplot's "30*0.5", and returns it, or 1 if there is none. */
size_t piv_take_repeats(fc_text *field);

#endif
