#include "io/devices/choice.h"

#include <stdatomic.h>
#include <stdint.h>
#include <string.h>

#include "io/devices/trial.h"
#include "io/system/interrupt.h"
#include "io/system/log.h"

static atomic_int guarded = -1;    /* the number of the chosen device, if it has a successor */
static _Atomic uint32_t ruled_out; /* a bit for each device that has failed in this run; the cache may be off */
static atomic_bool restart_forbidden;

_Static_assert(MAX_DEVICES <= 32, "ruled_out has a bit for each device");

/* PoCL on the processor is what the tests run on, and its programs do not pass through our cache. */
static bool is_trusted(const Device *device)
{
    return device->is_cpu && device_is_pocl(device);
}

/* The leading devices that are of one driver and one kind take turns among the ranks. */
static void rotate_equals(const Device *devices, int *order, int count, int local_rank)
{
    const Device *best = &devices[order[0]];
    int equals = 1, before[MAX_DEVICES];
    while (equals < count && devices[order[equals]].is_gpu &&
           strcmp(devices[order[equals]].platform, best->platform) == 0 &&
           devices[order[equals]].is_discrete == best->is_discrete)
        equals++;
    for (int i = 0; i < equals; i++) before[i] = order[i];
    for (int i = 0; i < equals; i++) order[i] = before[(i + local_rank) % equals];
}

static bool passes(const Device *device)
{
    if (ruled_out >> device->number & 1) return false;
    Verdict verdict = trial_recall(device);
    if (verdict.outcome == TRIAL_NONE) verdict = trial_self_check(device, NULL);
    if (verdict.outcome == TRIAL_NONE || verdict.outcome == TRIAL_PASSED) return true;
    log_note("passing over %s, which `undine doctor` tries again: %s", device->name, verdict.cause);
    return false;
}

static void mention_idle_gpu(const Device *devices, const int *order, int count)
{
    const Device *chosen = &devices[order[0]];
    int i = 0;
    while (i < count && !devices[order[i]].is_discrete) i++;
    if (i > 0 && i < count)
        log_note("computing on %s, since it draws; `undine doctor` says how to use %s", chosen->name,
                 devices[order[i]].name);
}

bool choice_make(const DrawingGpu *drawing, int local_rank, int *number, Error *error)
{
    guarded = -1;
    Device devices[MAX_DEVICES];
    const int count = device_list(devices, error);
    if (count == 0) return false;
    int order[MAX_DEVICES], at = 0;
    const int fit = device_rank(devices, count, drawing, order);
    if (fit == 0) {
        device_prepare(&devices[0], error);
        error->status = STATUS_FAILED; /* the user has not asked for this device */
        return false;
    }
    rotate_equals(devices, order, fit, local_rank);
    while (at < fit - 1 && !is_trusted(&devices[order[at]]) && !passes(&devices[order[at]])) at++;
    *number = order[at];
    if (at < fit - 1 && !device_is_pocl(&devices[*number])) guarded = *number;
    mention_idle_gpu(devices, order + at, fit - at);
    return true;
}

static bool compile_apart(const Compute *compute, const char *path, int dimensions, Error *error)
{
    const Verdict verdict = trial_compile(compute, path, dimensions);
    if (verdict.outcome != TRIAL_FAILED) return true;
    ruled_out |= 1U << compute->device.number;
    return FAIL(error, "%s has failed, and is passed over from now on: %s", compute->device.name, verdict.cause);
}

void choice_guard(Compute *compute)
{
    if (compute->device.number == guarded) compute->device.compile_apart = compile_apart;
}

bool choice_wants_restart(void)
{
    return guarded >= 0 && (ruled_out >> guarded & 1) && !restart_forbidden && !interrupted();
}

bool choice_take_restart(void)
{
    const bool wanted = choice_wants_restart();
    guarded = -1;
    return wanted;
}

void choice_forbid_restart(void)
{
    restart_forbidden = true;
}
