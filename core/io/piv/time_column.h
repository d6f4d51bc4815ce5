#ifndef FC_IO_PIV_TIME_COLUMN_H
#define FC_IO_PIV_TIME_COLUMN_H

#include "io/piv/contents.h"

/* If the only table lists its grid again for each value of a time or frame column, makes each of
 * those a part. */
fc_status piv_split_by_time(const piv_source *source, piv_contents *contents);

#endif
