/* Checking and comparing settings. */
#ifndef FC_OPTIONS_CHECK_H
#define FC_OPTIONS_CHECK_H

#include <stdint.h>

#include "options/settings.h"

/* Each value against its range, and against the others. */
fc_status fc_check_settings(const fc_settings *settings, fc_error *error);

/* Whether the settings name a dye source, if they need one. One that is still to be placed is no
 * reason not to read the input, so this is apart from the rest. */
fc_status fc_check_dye_source(const fc_settings *settings, fc_error *error);

/* Writes "A, B or C". */
void fc_list_choices(const fc_option_info *option, char *text, size_t size);

/* Whether an option has the same value in both, or applies in neither. */
bool fc_option_is_alike(const fc_settings *one, const fc_settings *other, const char *name);

/* Continues a hash, which starts as 0, over numbers, or over all that ranks must agree on. */
uint64_t fc_hash_numbers(uint64_t hash, const double *values, size_t count);
uint64_t fc_hash_settings(uint64_t hash, const fc_settings *settings);

#endif
