/* The words in which messages advise an fc_remedy. The core knows no front end's tools, and
 * fc_error_name_tool adds their names after these words. */
#ifndef FC_UTIL_REMEDIES_H
#define FC_UTIL_REMEDIES_H

#define FC_RESAMPLE "Resample the input on one uniform grid"
#define FC_CROP "Crop the grid"
#define FC_SHIFT_TIMES "Shift the input's times"

#endif
