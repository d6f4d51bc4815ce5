/* Calling a front end's fc_writer. */
#ifndef FC_GRID_WRITER_H
#define FC_GRID_WRITER_H

#include "grid/dataset.h"

/* Completes the caller's writer, and checks it. */
fc_status fc_accept_writer(const fc_writer *given, fc_writer *writer, fc_error *error);

/* From what one of its functions has returned, after asking it for about this much memory. */
fc_status fc_writer_status(int outcome, double bytes, fc_error *error);

fc_status fc_write_layout(const fc_writer *writer, const fc_layout *layout, fc_error *error);
fc_status fc_write_array(const fc_writer *writer, const fc_array_info *info, void **values,
                         fc_error *error);

/* Those of length and time. A void one is taken out of what has been passed on. */
fc_status fc_write_units(const fc_writer *writer, const fc_stated_units *units, fc_error *error);

/* The input's units, with that of time void if these scales leave physical time in another. */
fc_stated_units fc_scaled_units(fc_stated_units units, double time_scale, double velocity_scale,
                                bool steady);

/* A row of the table of outputs, as an array of this length. */
fc_array_info fc_output_array(int row, size_t length);

#endif
