/* Calling a front end's fc_writer. */
#ifndef FC_GRID_WRITER_H
#define FC_GRID_WRITER_H

#include <fc/dataset.h>

/* Completes the caller's writer, and checks it. */
fc_status fc_accept_writer(const fc_writer *given, fc_writer *writer, fc_error *error);

/* From what one of its functions has returned, after asking it for about this much memory. */
fc_status fc_writer_status(int outcome, double bytes, fc_error *error);

fc_status fc_write_layout(const fc_writer *writer, const fc_layout *layout, fc_error *error);
fc_status fc_write_array(const fc_writer *writer, const fc_array_info *info, void **values,
                         fc_error *error);

/* A row of the table of outputs, as an array of this length. */
fc_array_info fc_output_array(int row, size_t length);

#endif
