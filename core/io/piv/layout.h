/* What the lines above the vectors say: whose file it is, and what its columns are. */
#ifndef FC_IO_PIV_LAYOUT_H
#define FC_IO_PIV_LAYOUT_H

#include "describe/labels.h"
#include "io/piv/source.h"

typedef struct piv_columns {
    size_t count;
    fc_label at[PIV_MOST_COLUMNS];
    int position[3], velocity[3]; /* indices into `at`, or FC_ABSENT */
    int rival;                    /* a column with as good a claim as a chosen one, or FC_ABSENT */
} piv_columns;

/* Fills in `position`, `velocity` and `rival`, and tells if there are two or more of both. */
bool piv_assign_roles(piv_columns *columns);
void piv_set_role_units(piv_columns *columns, const char *length, const char *velocity);

/* Whether a line can be split into this many words that are no numbers. */
bool piv_could_be_names(fc_text line, size_t count);

/* Splits a line of names in whichever way yields positions and velocities, if possible into
 * `wanted` columns, and tells if there was such a way. */
bool piv_parse_names(fc_text line, size_t wanted, piv_columns *columns);

bool piv_has_role(const piv_columns *columns, size_t column);
int piv_find_column(const piv_columns *columns, const char *key);

/* Names the columns from the start of `names`, and numbers the rest up to `width`. */
void piv_assume_columns(piv_columns *columns, const char *names, size_t width);
/* Sets the units of PIVlab's columns from its factors from pixels, for positions and velocities. */
void piv_set_pivlab_units(piv_columns *columns, double length_factor, double velocity_factor);

/* What a file states of a frame. */
typedef struct piv_stated {
    double time;        /* NaN if there is none */
    double rows;        /* how many are announced, or 0 */
    bool rows_are_grid; /* they are announced as a product of sizes, not as a list */
} piv_stated;

/* The records of Tecplot's ASCII format, which TSI Insight, PIVview, DaVis and Dantec also write */

/* Where a zone's variable comes from, unless that is the zone of a number from 1. */
enum { PIV_WRITTEN = 0, PIV_PREVIOUS = -1, PIV_PASSIVE = -2 };

typedef struct piv_zone {
    bool begun;    /* there was a ZONE record */
    bool geometry; /* the last record is a GEOMETRY, whose numbers follow */
    enum { PIV_UNSTATED, PIV_POINT, PIV_BLOCK } packing;
    piv_stated stated;
    double pulse_delay; /* seconds over which displacements were measured, or 0 */
    int donor[PIV_MOST_COLUMNS];
} piv_zone;

/* Reads records, of which one may be a zone's. If they list variables, it sets `columns`. The zone
 * keeps its time unless they state one. */
fc_status piv_parse_tecplot(const piv_source *source, piv_lines lines, piv_zone *zone,
                            piv_columns *columns);

bool piv_starts_zone(fc_text line);
bool piv_starts_record(fc_text line);

typedef enum piv_vendor {
    PIV_ANYONE,
    PIV_DANTEC,
    PIV_DAVIS,
    PIV_FLOWNET,
    PIV_IMAGEJ,
    PIV_INSIGHT,
    PIV_JPIV,
    PIV_OPENPIV,
    PIV_PIVLAB,
    PIV_PIVVIEW
} piv_vendor;

typedef struct piv_layout {
    piv_vendor vendor;
    bool tecplot;
    piv_zone zone;      /* the first; other formats have only what it states */
    bool flag_legend;   /* PIVview has listed its flag values */
    bool marks_missing; /* the format has a value for missing vectors, so that zeros are real */
    bool stray_unit;    /* the time's unit has a byte that could not be decoded */
    bool dated;         /* times count from 1970 */
    char axes[8];       /* the order of unnamed axes, if it was found from the flow */
    piv_columns columns;
    bool unnamed;       /* by the file and the user, so that x y u v is assumed */
    bool odd_names;     /* a line above the vectors may name the columns, in unknown words */
    size_t odd_numbers; /* a line above unnamed vectors with too few numbers for one, or 0 */
    char separator;     /* as for piv_split */
    bool row_names;     /* the first column has no heading, and only names the rows */
    piv_lines data;     /* points into the text, and lasts only as long */
    size_t first_line;  /* of the data */
    int time_column;    /* or FC_ABSENT */
} piv_layout;

/* `layout` starts zeroed. */
fc_status piv_find_layout(const piv_source *source, piv_bytes text, piv_layout *layout);

/* Also names the columns if the header does so in a vendor's own way. Otherwise their count is 0.
 * `width` is the number of values in the first row. */
fc_status piv_parse_header(const piv_source *source, piv_lines lines, size_t width,
                           piv_layout *layout);

/* Adds the units that the comments give, once the columns have their roles. */
void piv_take_commented_units(piv_lines lines, piv_vendor vendor, piv_columns *columns);

#endif
