/* What a frame's velocity does at its walls, and where between the nodes they lie. */
#ifndef FC_PATHLINES_WALLS_H
#define FC_PATHLINES_WALLS_H

#include "pathlines/field.h"

/* Sets the kind and the velocity of the solid nodes, the bends of the edges that walls cut, and the
 * level. The fluid's bends must be set. `work` are two of the field's arrays. */
void fc_find_walls(const fc_path_field *field, float *work[2]);

/* Puts the solid nodes at rest again, so that the walls can be found for another velocity. */
void fc_forget_walls(const fc_path_field *field);

#endif
