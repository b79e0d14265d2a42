#include "io/devices/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/assert.h"
#include "io/system/interrupt.h"

enum { MOST_WORDS = 32, MOST_OUTPUT = 1 << 16, POLL_MICROSECONDS = 5000 };

static bool is_allowed;

void child_allow(void)
{
    is_allowed = true;
}

/* Returns 0 or an errno value. A plain fork would not do, since drivers and their threads do not survive one. */
static int spawn(const char *const *words, int output, int errors, pid_t *child)
{
    char *arguments[MOST_WORDS + 2] = {"undine"};
    for (int i = 0; words[i]; i++) {
        ASSERT(i < MOST_WORDS);
        arguments[i + 1] = (char *)words[i];
    }
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, errors, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    /* The caller may be a worker thread, which blocks all signals. */
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    const int cause = posix_spawn(child, "/proc/self/exe", &files, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return cause;
}

/* Polls are counted in place of time, so that a program that was suspended does not take its child for hung. */
static void await(pid_t child, double seconds, ChildResult *result)
{
    int status = 0;
    pid_t ended;
    for (long polls = 0; (ended = waitpid(child, &status, WNOHANG)) == 0; polls++) {
        if (interrupted() || (double)polls * POLL_MICROSECONDS > seconds * 1e6) break;
        usleep(POLL_MICROSECONDS);
    }
    if (ended == 0) {
        kill(child, SIGKILL);
        /* A process that is stuck in the kernel's driver does not end even now, so the wait for it is short. */
        for (int polls = 0; polls < 200 && waitpid(child, NULL, WNOHANG) == 0; polls++) usleep(POLL_MICROSECONDS);
    }
    const int signal = ended > 0 && WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    result->status = ended > 0 && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    result->was_stopped =
        ended < 0 || interrupted() || signal == SIGINT || signal == SIGTERM || signal == SIGHUP || signal == SIGKILL;
    if (result->was_stopped)
        snprintf(result->cause, sizeof result->cause, "it was stopped");
    else if (ended == 0)
        snprintf(result->cause, sizeof result->cause, "its driver had not finished after %g s", seconds);
    else if (signal)
        snprintf(result->cause, sizeof result->cause, "its driver crashed (%s)", strsignal(signal));
    else if (result->status)
        snprintf(result->cause, sizeof result->cause, "its driver ended the process with status %d", result->status);
}

/* Keeps the end of a long text, where the cause of a failure stands. */
static void read_printed(int file, char text[MOST_OUTPUT])
{
    const off_t size = lseek(file, 0, SEEK_END);
    const ssize_t count = pread(file, text, MOST_OUTPUT - 1, size < MOST_OUTPUT ? 0 : size - (MOST_OUTPUT - 1));
    text[count > 0 ? count : 0] = 0;
}

static void take_message(ChildResult *result)
{
    static const char mark[] = "undine: ";
    for (const char *at = result->errors; result->status > 0 && (at = strstr(at, mark));) {
        at += strlen(mark);
        snprintf(result->cause, sizeof result->cause, "%.*s", (int)strcspn(at, "\n"), at);
    }
}

bool child_run(const char *const *words, double seconds, ChildResult *result, Error *error)
{
    *result = (ChildResult){.output = malloc(MOST_OUTPUT), .errors = malloc(MOST_OUTPUT)};
    const int output = memfd_create("output", MFD_CLOEXEC), errors = memfd_create("errors", MFD_CLOEXEC);
    pid_t child = 0;
    const int cause = !is_allowed ? ENOTSUP
                      : !result->output || !result->errors || output < 0 || errors < 0
                          ? ENOMEM
                          : spawn(words, output, errors, &child);
    if (cause) {
        child_result_free(result);
    } else {
        await(child, seconds, result);
        read_printed(output, result->output);
        read_printed(errors, result->errors);
        take_message(result);
    }
    if (output >= 0) close(output);
    if (errors >= 0) close(errors);
    return !cause || FAIL(error, "cannot start a second process: %s", strerror(cause));
}

void child_result_free(ChildResult *result)
{
    free(result->output);
    free(result->errors);
    result->output = result->errors = NULL;
}
