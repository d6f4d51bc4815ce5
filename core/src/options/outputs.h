/* The rows of the table of outputs, which fc_describe_output gives. */
#ifndef FC_OPTIONS_OUTPUTS_H
#define FC_OPTIONS_OUTPUTS_H

#include <fc/describe.h>

typedef enum fc_output_row {
#define FIELD(row, ...) FC_ROW_##row,
#include "options/fields.def"
#undef FIELD
    FC_FIELD_ROWS,
    FC_ROW_DYE_COLOR = FC_FIELD_ROWS,
    FC_ROW_DYE_OVERLAY,
    FC_ROW_EXIT_TIME,
    FC_ROW_ORIGIN,
    FC_ROW_FTLE,
    FC_ROW_VELOCITY,
    FC_ROW_NODE_KIND,
    FC_ROW_FILLED,
    FC_ROW_FLUID,
    FC_ROW_HIDDEN_NODES,
    FC_ROW_HIDDEN_CELLS,
    FC_ROW_SETTINGS,
    FC_ROW_DIFFERENCE,
    FC_ROW_REPORT,
    FC_ROW_FIRST_COLUMN, /* of the region metrics, in the order of fc_column */
    FC_ROW_PIV_VELOCITY = FC_ROW_FIRST_COLUMN + 8,
    FC_ROW_PIV_VALID,
    FC_ROW_LENGTH_UNIT,
    FC_ROW_TIME_UNIT,
    FC_ROW_VELOCITY_UNIT,
    FC_ROW_UNITS_FROM,
    FC_ROW_SPEED,
    FC_ROW_VORTICITY,
    FC_ROW_FLUID_SHARE,
    FC_ROW_MARKER
} fc_output_row;

/* The values of FC_ROW_SETTINGS, after the six boundaries. Users' files hold them, so they are only
 * ever appended. */
enum { FC_STORED_AXISYMMETRIC = 6, FC_STORED_CYCLE, FC_STORED_COUNT };

#endif
