/* Making what flows into each cell flow out of it again. */
#ifndef FC_PATHLINES_BALANCE_H
#define FC_PATHLINES_BALANCE_H

#include "pathlines/field.h"

/* Sets the faces' shifts, which take away the divergence that the grid has made, or all of it if
 * the settings say so. *sealed says whether it is gone. `work` are two of the field's arrays. */
fc_status fc_balance_field(fc_path_field *field, const fc_prepared *prepared, float *work[2],
                           bool *sealed, fc_error *error);

#endif
