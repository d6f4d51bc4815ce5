/* Lines and fields of decoded text. */
#ifndef FC_IO_PIV_SCAN_H
#define FC_IO_PIV_SCAN_H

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

#endif
