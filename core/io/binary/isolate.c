/* HDF5, NetCDF and matio can crash or hang on a damaged file, and are not safe beside the host's
 * own use of them on other threads. So a child process reads the file, and sends the contents
 * through a pipe: its warnings, then its outcome, and on success the layout and each part with its
 * values. */
#include "io/binary/formats.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* A library gets this much processor time, and the second for each megabyte of the file. A slow
 * disk costs none, and is given ten times as long. */
enum { FIRST_SECONDS = 10, SECONDS_PER_MEGABYTE = 1, WAITING = 10 };

typedef struct note {
    bool is_outcome;
    fc_error error; /* a warning has only its message */
    size_t parts;
} note;

/* The child */

static void send_bytes(int file, const void *data, size_t bytes)
{
    for (size_t done = 0; done < bytes;) {
        const ssize_t sent = write(file, (const char *)data + done, bytes - done);
        if (sent < 0 && errno != EINTR)
            _exit(1);
        done += sent > 0 ? (size_t)sent : 0;
    }
}

static void send_warning(void *file, const char *message)
{
    note warning = {.is_outcome = false};
    fc_set_error(&warning.error, FC_OK, "%s", message);
    send_bytes(*(int *)file, &warning, sizeof warning);
}

/* The host's handlers would report a crash as the host's own. */
static void leave_host(int seconds)
{
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGXCPU};
    for (size_t i = 0; i < FC_COUNT(faults); i++)
        signal(faults[i], SIG_DFL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){(rlim_t)seconds, (rlim_t)seconds + 1});
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
}

static void load_and_send(piv_source source, piv_loader *load, piv_contents *contents, int out)
{
    fc_piv_options options = *source.options;
    options.warn = send_warning;
    options.context = &out;
    note outcome = {.is_outcome = true};
    source.options = &options;
    source.error = &outcome.error;
    outcome.error.status = load(&source, contents);
    outcome.parts = contents->parts.count;
    send_bytes(out, &outcome, sizeof outcome);
    if (outcome.error.status == FC_OK)
        send_bytes(out, &contents->layout, sizeof contents->layout);
    for (size_t i = 0; outcome.error.status == FC_OK && i < outcome.parts; i++) {
        piv_part *part = piv_part_of(contents, i);
        send_bytes(out, part, sizeof *part);
        send_bytes(out, part->table.values, part->table.rows * part->table.width * sizeof(double));
        piv_free_table(&part->table);
    }
    _exit(0);
}

/* The parent */

typedef struct channel {
    const piv_source *source;
    const char *library;
    int file, seconds;
} channel;

static fc_status lost(channel in)
{
    return PIV_MALFORMED(in.source, 0,
                         "The %s library crashed or hung on it, so the file is damaged, or too "
                         "large for the memory. Export or copy it again.",
                         in.library);
}

static fc_status receive(channel in, void *data, size_t bytes)
{
    for (size_t done = 0; done < bytes;) {
        const int ready =
            poll(&(struct pollfd){in.file, POLLIN, 0}, 1, 1000 * WAITING * in.seconds);
        const ssize_t got = ready > 0 ? read(in.file, (char *)data + done, bytes - done) : ready;
        if (got == 0 || (got < 0 && errno != EINTR))
            return lost(in);
        done += got > 0 ? (size_t)got : 0;
    }
    return FC_OK;
}

static fc_status receive_all(channel in, piv_contents *contents)
{
    const piv_source *source = in.source;
    note next = {.is_outcome = false};
    while (!next.is_outcome) {
        FC_TRY(receive(in, &next, sizeof next));
        if (!next.is_outcome && source->options->warn)
            source->options->warn(source->options->context, next.error.message);
    }
    if (next.error.status != FC_OK)
        return FC_FAIL(source->error, next.error.status, "%s", next.error.message);
    FC_TRY(receive(in, &contents->layout, sizeof contents->layout));
    if (next.parts == 0 || contents->layout.columns.count > PIV_MOST_COLUMNS)
        return lost(in);
    for (size_t i = 0; i < next.parts; i++) {
        piv_part sent;
        FC_TRY(receive(in, &sent, sizeof sent));
        FC_TRY(piv_add_part(source, contents, sent.stated.time));
        piv_part *part = piv_last_part(contents);
        if (sent.table.rows > 0)
            FC_TRY(piv_size_part(source, part, (double)sent.table.rows));
        FC_TRY(
            receive(in, part->table.values, part->table.rows * part->table.width * sizeof(double)));
    }
    return FC_OK;
}

fc_status piv_load_apart(const piv_source *source, const piv_format *format, piv_contents *contents)
{
    struct stat status;
    const off_t megabytes = stat(source->path, &status) == 0 ? status.st_size >> 20 : 0;
    const int seconds =
        FIRST_SECONDS + SECONDS_PER_MEGABYTE * (int)(megabytes < 100000 ? megabytes : 100000);
    int ends[2];
    if (pipe(ends) != 0)
        return PIV_FAIL(source, FC_ERROR_FILE, 0, "Too many files are open. Close some.");
    const pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        leave_host(seconds);
        load_and_send(*source, format->load, contents, ends[1]);
    }
    close(ends[1]);
    const channel in = {source, format->library, ends[0], seconds};
    const fc_status outcome = child < 0 ? PIV_NO_MEMORY(source) : receive_all(in, contents);
    close(ends[0]);
    /* A host that reaps its children may have taken this one, and its number is then not ours. */
    if (child > 0 && waitpid(child, NULL, WNOHANG) == 0) {
        kill(child, SIGKILL);
        while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
    return outcome;
}
