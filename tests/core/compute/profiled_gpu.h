/* Makes the device look like a GPU whose launches take known times. These functions take the place of the OpenCL
 * loader's in a program that includes them. As OpenCL 1.2 says (5.12), a time is given only for a complete event. */
#pragma once

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "core/compute/program.h"
#include "support/fluid.h"

enum { MOST_TIMED = 8192 };

static struct {
    double (*nanoseconds)(int group, double rows, int launch); /* the cost model; 0 stands for no time at all */
    bool skips_kernels; /* a marker is queued in a kernel's place, so nothing is compiled for its size */
    bool lags;          /* no timed launch has ended yet */
    int launches, last_group, timed;
    struct {
        cl_event event;
        cl_ulong nanoseconds;
        int group;
        char kernel[64];
    } log[MOST_TIMED];
} gpu;

#define REAL(function) (__extension__(__typeof__(function) *) dlsym(RTLD_NEXT, #function))

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,misc-definitions-in-headers)
cl_int clEnqueueNDRangeKernel(cl_command_queue queue, cl_kernel kernel, cl_uint axes, const size_t *offset,
                              const size_t *items, const size_t *group, cl_uint count, const cl_event *after,
                              cl_event *event)
{
    assert_int_equal(items[0] % group[0], 0);
    const cl_int status = gpu.skips_kernels ? clEnqueueMarkerWithWaitList(queue, count, after, event)
                                            : REAL(clEnqueueNDRangeKernel)(queue, kernel, axes, offset, items, group,
                                                                           count, after, event);
    gpu.last_group = (int)group[0];
    if (event && gpu.nanoseconds) {
        assert_true(axes == 3 && gpu.timed < MOST_TIMED);
        __typeof__(*gpu.log) *entry = &gpu.log[gpu.timed++];
        entry->event = *event;
        entry->group = gpu.last_group;
        entry->nanoseconds = (cl_ulong)gpu.nanoseconds(gpu.last_group, (double)(items[1] * items[2]), gpu.launches);
        clGetKernelInfo(kernel, CL_KERNEL_FUNCTION_NAME, sizeof entry->kernel, entry->kernel, NULL);
    }
    gpu.launches++;
    return status;
}

cl_int clGetEventInfo(cl_event event, cl_event_info name, size_t size, void *value, size_t *size_given)
{
    if (!gpu.skips_kernels || name != CL_EVENT_COMMAND_EXECUTION_STATUS)
        return REAL(clGetEventInfo)(event, name, size, value, size_given);
    *(cl_int *)value = gpu.lags ? CL_RUNNING : CL_COMPLETE;
    return CL_SUCCESS;
}

cl_int clGetEventProfilingInfo(cl_event event, cl_profiling_info name, size_t size, void *value, size_t *size_given)
{
    int i = gpu.timed - 1; /* the newest, since the driver reuses addresses */
    while (i >= 0 && gpu.log[i].event != event) i--;
    if (i < 0 || gpu.lags || !gpu.log[i].nanoseconds) return CL_PROFILING_INFO_NOT_AVAILABLE;
    *(cl_ulong *)value = 1000000007 + (name == CL_PROFILING_COMMAND_END ? gpu.log[i].nanoseconds : 0);
    return CL_SUCCESS;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name,misc-definitions-in-headers)

static inline Compute *open_profiled_gpu(void)
{
    Error error;
    Compute *compute = compute_open(DEVICE_AUTOMATIC, 1, &error);
    assert_ok(compute, error);
    compute->device.is_cpu = false;
    gpu.launches = gpu.timed = 0;
    return compute;
}

static inline bool was_timed(const char *kernel, int group)
{
    for (int i = 0; i < gpu.timed; i++)
        if (gpu.log[i].group == group && strcmp(gpu.log[i].kernel, kernel) == 0) return true;
    return false;
}

static inline double fastest_at_128(int group, double rows, int launch)
{
    return rows * (group == 128 ? 80 : 100);
}

/* Plays a scene with trials and without. Each of the kernels, a list that ends with NULL, must run with every size. */
static inline void check_trials_change_no_bits(const char *source, const char *settings, const char *const *kernels)
{
    static const FieldName names[] = {FIELD_VELOCITY, FIELD_DYE};
    enum { STEPS = 50 }; /* a kernel that runs in every second step has then had a turn with each size */
    gpu.nanoseconds = fastest_at_128;
    gpu.skips_kernels = false;
    Error error;
    Compute *compute = open_profiled_gpu();
    Scene *scene = load_scene(source, settings);
    World *tried = world_create(compute, scene, &error), *plain = open_world(source, settings, 1);
    assert_ok(tried, error);
    run_steps(tried, STEPS);
    for (; *kernels; kernels++)
        for (int group = 32; group <= 256; group *= 2)
            if (!was_timed(*kernels, group)) fail_msg("%s did not run in groups of %d", *kernels, group);
    run_steps(plain, STEPS);
    assert_true(world_speed(plain) > 0);
    for (int k = 0; k < 2; k++) assert_true(same_bits(read_field(tried, names[k]), read_field(plain, names[k])));
    world_destroy(tried);
    world_destroy(plain);
    free(scene);
    compute_close(compute);
}
