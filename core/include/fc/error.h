/* How every call in the core reports its outcome. The core never prints and never aborts. */
#ifndef FC_ERROR_H
#define FC_ERROR_H

#include <fc/api.h>

#ifdef __cplusplus
extern "C" {
#endif

/* New codes are only ever appended. */
typedef enum fc_status {
    FC_OK = 0,
    FC_NEED_FRAME,     /* not a failure: supply the frame that is wanted, then call again */
    FC_CANCELLED,      /* the progress callback asked to stop */
    FC_ERROR_ARGUMENT, /* an option or argument is out of range, or a call is out of order */
    FC_ERROR_DATA,     /* the input data cannot be used */
    FC_ERROR_FILE,     /* a file cannot be opened or read */
    FC_ERROR_FORMAT,   /* a file's content is malformed or ambiguous */
    FC_ERROR_MEMORY,
    FC_ERROR_LIMIT,    /* a stated size or work limit is exceeded */
    FC_ERROR_DIVERGED, /* the solution is not a number, or has left its range */
    FC_ERROR_EXCHANGE  /* the exchange function failed */
} fc_status;

enum { FC_MESSAGE_SIZE = 1024 };

/* Filled in when a call fails. Every function that takes one also accepts NULL. */
typedef struct fc_error {
    fc_status status;
    char message[FC_MESSAGE_SIZE]; /* the cause and the cure, as whole sentences */
} fc_error;

/* Things that a message may advise doing to the input. */
typedef enum fc_remedy {
    FC_REMEDY_RESAMPLE, /* on a uniform grid */
    FC_REMEDY_CROP,     /* the grid */
    FC_REMEDY_SHIFT_TIMES
} fc_remedy;

/* If the message advises the remedy, this adds the name of the front end's tool for it. */
FC_API void fc_error_name_tool(fc_error *error, fc_remedy remedy, const char *tool);

#ifdef __cplusplus
}
#endif

#endif
