#include "app/cli/helper.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include "app/cli/doctor_devices.h"
#include "app/cli/self_check.h"
#include "core/base/embedded.h"
#include "core/compute/program.h"
#include "io/devices/trial.h"

static int number_in(const char *word)
{
    return (int)strtol(word, NULL, 10);
}

static int fail(const Error *error, int status)
{
    fprintf(stderr, "undine: %s\n", error->message);
    return status;
}

/* A device that does not open, or lacks memory, may be busy or just waking, so neither is held against it. */
static int end_trial(Compute *compute, bool good, const Error *error)
{
    const bool may_pass =
        !good && (!compute || error->status == STATUS_BAD_INPUT || strstr(error->message, "out of memory"));
    compute_close(compute);
    return good ? STATUS_OK : fail(error, may_pass ? HELPER_UNDECIDED : STATUS_FAILED);
}

static int check(int device, bool to_the_end)
{
    Error error;
    Compute *compute = compute_open(device, 0, &error);
    return end_trial(compute, compute && self_check(compute, to_the_end, &error), &error);
}

static int compile(int device, int lanes, int dimensions, const char *path)
{
    Error error;
    Compute *compute = compute_open(device, lanes, &error);
    if (compute) program_get(compute, path, dimensions);
    return end_trial(compute, compute && compute_check(compute, &error), &error);
}

int helper_run(int count, char **words)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}); /* a crash is an expected result here */
    setvbuf(stdout, NULL, _IOLBF, 0);               /* so that a crash loses no line */
    const char *job = count > 0 ? words[0] : "";
    if (count == 2 && strcmp(job, "check") == 0) return check(number_in(words[1]), false);
    if (count == 2 && strcmp(job, "check-all") == 0) return check(number_in(words[1]), true);
    if (count == 5 && strcmp(job, "compile") == 0 && embedded_text(words[4]))
        return compile(number_in(words[1]), number_in(words[2]), number_in(words[3]), words[4]);
    if (count == 1 && strcmp(job, "missing-drivers") == 0) {
        doctor_print_missing_drivers();
        return STATUS_OK;
    }
    if (count == 1 && strcmp(job, "survey") == 0) {
        doctor_print_survey();
        return STATUS_OK;
    }
    if (count == 2 && strcmp(job, "transport") == 0) {
        doctor_print_transport(number_in(words[1]));
        return STATUS_OK;
    }
    Error error;
    REFUSE(&error, HELPER_FLAG " is for Undine's own use; `undine --help` lists the options");
    return fail(&error, STATUS_BAD_INPUT);
}
