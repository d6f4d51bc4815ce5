#ifndef FLOW_SOLVER_FAIL_H
#define FLOW_SOLVER_FAIL_H

#include <stdbool.h>
#include <stdio.h>

/* Prints a message as printf would, and yields false. */
#define FLOW_FAIL(...) (fprintf(stderr, "fc_flow: " __VA_ARGS__), fputc('\n', stderr), false)

#define FLOW_BLOW_UP \
    "The flow blew up before t = %g. Use a finer grid or the regularised collision."
#define FLOW_NO_MEMORY() FLOW_FAIL("There is not enough memory. Choose a coarser grid.")

#endif
