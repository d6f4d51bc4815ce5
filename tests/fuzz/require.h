/* Stops the fuzzer at an input that breaks one of the reader's promises. */
#ifndef FC_FUZZ_REQUIRE_H
#define FC_FUZZ_REQUIRE_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition)                                       \
    do {                                                         \
        if (!(condition)) {                                      \
            fprintf(stderr, "broken promise: %s\n", #condition); \
            abort();                                             \
        }                                                        \
    } while (0)

static inline void check_message(void *context, const char *message)
{
    (void)context;
    REQUIRE(strstr(message, " (fuzz-") && message[strlen(message) - 1] == ')');
}

#endif
