#ifndef FC_IO_PIV_REPLACED_H
#define FC_IO_PIV_REPLACED_H

#include <stddef.h>

enum { PIV_INVALID, PIV_VALID, PIV_SUSPECT };

/* Makes each suspect node valid or invalid, and zeroes the velocity of the invalid ones. */
void piv_settle_suspects(const size_t nodes[3], unsigned char *valid, double *velocity);

#endif
