#include "io/devices/trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/embedded.h"
#include "core/base/file.h"
#include "core/base/hash.h"
#include "core/compute/program_cache.h"
#include "io/devices/child.h"

/* s; less than the 600 for which a compiling kiosk pings its watchdog, so that the next device has time to start */
static const double longest_trial = 400;

/* A verdict's file holds one line, and one that lacks its end is not believed. */
#define PASSED_LINE "passed\n"
#define FAILED_WORD "failed: "

static bool verdict_path(const Device *device, char path[PATH_MAX])
{
    const char *lanes = getenv("UNDINE_LANES");
    uint64_t key = hash_bytes(HASH_START, UNDINE_VERSION, sizeof UNDINE_VERSION);
    if (lanes) key = hash_bytes(key, lanes, strlen(lanes));
    for (const EmbeddedFile *file = embedded_files; file->path; file++)
        if (strncmp(file->path, "kernels/", strlen("kernels/")) == 0)
            key = hash_bytes(key, file->text, strlen(file->text));
    return cache_entry_path(device, key, "verdict", path);
}

static void remember(const Device *device, const Verdict *verdict)
{
    char path[PATH_MAX], line[sizeof verdict->cause + 16] = PASSED_LINE;
    if (verdict->outcome == TRIAL_FAILED) snprintf(line, sizeof line, FAILED_WORD "%s\n", verdict->cause);
    Error ignored;
    if (verdict_path(device, path)) file_write(path, line, strlen(line), NULL, 0, &ignored);
}

Verdict trial_recall(const Device *device)
{
    char path[PATH_MAX];
    Verdict verdict = {0};
    size_t size = 0;
    Error ignored;
    char *line = verdict_path(device, path) ? file_read(path, 1 << 20, &size, &ignored) : NULL;
    if (line && strcmp(line, PASSED_LINE) == 0) verdict.outcome = TRIAL_PASSED;
    if (line && strncmp(line, FAILED_WORD, strlen(FAILED_WORD)) == 0 && strchr(line, '\n')) {
        const char *cause = line + strlen(FAILED_WORD);
        verdict.outcome = TRIAL_FAILED;
        snprintf(verdict.cause, sizeof verdict.cause, "%.*s", (int)strcspn(cause, "\n"), cause);
    }
    free(line);
    return verdict;
}

static Verdict run_trial(const char *const *words, Text *lines)
{
    Verdict verdict = {0};
    ChildResult child;
    Error error;
    if (!child_run(words, longest_trial, &child, &error)) {
        snprintf(verdict.cause, sizeof verdict.cause, "%s", error.message);
        return verdict;
    }
    verdict.outcome = child.status == 0                                       ? TRIAL_PASSED
                      : child.was_stopped || child.status == HELPER_UNDECIDED ? TRIAL_UNDECIDED
                                                                              : TRIAL_FAILED;
    if (child.status != 0) snprintf(verdict.cause, sizeof verdict.cause, "%s", child.cause);
    if (lines) text_print(lines, "%s%s", child.output, child.status == 0 ? "" : child.errors);
    child_result_free(&child);
    return verdict;
}

Verdict trial_self_check(const Device *device, Text *lines)
{
    char number[16];
    snprintf(number, sizeof number, "%d", device->number);
    const Verdict verdict =
        run_trial((const char *[]){HELPER_FLAG, lines ? "check-all" : "check", number, NULL}, lines);
    if (verdict.outcome == TRIAL_PASSED || verdict.outcome == TRIAL_FAILED) remember(device, &verdict);
    return verdict;
}

Verdict trial_compile(const Compute *compute, const char *path, int dimensions)
{
    char number[16], lanes[16], axes[16];
    snprintf(number, sizeof number, "%d", compute->device.number);
    snprintf(lanes, sizeof lanes, "%d", compute->lanes);
    snprintf(axes, sizeof axes, "%d", dimensions);
    Verdict verdict = run_trial((const char *[]){HELPER_FLAG, "compile", number, lanes, axes, path, NULL}, NULL);
    if (verdict.outcome != TRIAL_FAILED) return verdict;
    const size_t length = strlen(verdict.cause);
    if (!strstr(verdict.cause, path))
        snprintf(verdict.cause + length, sizeof verdict.cause - length, " while it compiled %s", path);
    remember(&compute->device, &verdict);
    return verdict;
}
