#include "core/compute/program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/embedded.h"
#include "core/base/numbers.h"
#include "core/compute/program_cache.h"
#include "core/compute/program_list.h"

enum { LARGEST_GROUP = 64 };

/* Denormals are flushed to zero, since they slow a CPU a hundredfold as dye fades. Finite-math flags would hide NaN. */
static const char build_options[] = "-cl-std=CL1.2 -w -cl-mad-enable -cl-denorms-are-zero";

static cl_program compile(Compute *compute, const char *path, const char *source)
{
    cl_int status;
    cl_program handle = clCreateProgramWithSource(compute->context, 1, &source, NULL, &status);
    if (!compute_note(compute, status, path)) return NULL;
    if (clBuildProgram(handle, 1, &compute->device.id, build_options, NULL, NULL) == CL_SUCCESS) return handle;

    size_t size = 0;
    clGetProgramBuildInfo(handle, compute->device.id, CL_PROGRAM_BUILD_LOG, 0, NULL, &size);
    char *log = calloc(size + 1, 1);
    if (log) clGetProgramBuildInfo(handle, compute->device.id, CL_PROGRAM_BUILD_LOG, size, log, NULL);
    if (!compute->device.is_cpu || !device_cache_is_blocked(&compute->failure))
        FAIL(&compute->failure, "%s does not compile for %s; try another --device\n%s", path, compute->device.name,
             log ? log : "");
    free(log);
    clReleaseProgram(handle);
    return NULL;
}

static cl_program build(Compute *compute, const char *path, int dimensions, const char *source)
{
    cl_program handle = program_cache_load(compute, source, build_options);
    if (!handle && compute->device.compile_apart) {
        if (!compute->device.compile_apart(compute, path, dimensions, &compute->failure)) return NULL;
        handle = program_cache_load(compute, source, build_options);
    }
    if (!handle && (handle = compile(compute, path, source))) {
        /* The first run also uses the cached binary, so that it computes with the same code as every later run. */
        program_cache_store(compute, source, build_options, handle);
        cl_program stored = program_cache_load(compute, source, build_options);
        if (stored) {
            clReleaseProgram(handle);
            handle = stored;
        }
    }
    return handle;
}

/* A CPU's driver compiles a kernel anew for each work-group size, so it has no trials. */
static GroupTrials *open_trials(const Compute *compute, const Kernel *kernel, int warp, const char *source)
{
    if (compute->lanes > 1 || compute->device.is_cpu) return NULL;
    char mark[sizeof kernel->name + 32], path[PATH_MAX];
    snprintf(mark, sizeof mark, "__kernel ANY_GROUP void %s(", kernel->name);
    if (!strstr(source, mark)) return NULL;
    const bool has_cache = program_cache_path(compute, source, build_options, "groups", path);
    const GroupLimits limits = {kernel->group_size, warp, (int)kernel->largest_group};
    return group_trials_create(kernel->name, limits, has_cache ? path : "");
}

static Kernel describe_kernel(const Compute *compute, cl_kernel handle, const char *source)
{
    cl_device_id device = compute->device.id;
    Kernel kernel = {.handle = handle, .largest_group = 1};
    size_t multiple = 1;
    clGetKernelInfo(handle, CL_KERNEL_FUNCTION_NAME, sizeof kernel.name - 1, kernel.name, NULL);
    clGetKernelWorkGroupInfo(handle, device, CL_KERNEL_WORK_GROUP_SIZE, sizeof kernel.largest_group,
                             &kernel.largest_group, NULL);
    clGetKernelWorkGroupInfo(handle, device, CL_KERNEL_PREFERRED_WORK_GROUP_SIZE_MULTIPLE, sizeof multiple, &multiple,
                             NULL);
    /* A work-group lies along a row, so a larger one would idle at the end of a short row. Kernels without
     * ANY_GROUP also size their local arrays for at most LARGEST_GROUP work items. */
    const int most = min_int((int)kernel.largest_group, LARGEST_GROUP), warp = (int)clamp((double)multiple, 1, most);
    kernel.group_size = most / warp * warp;
    kernel.trials = open_trials(compute, &kernel, warp, source);
    return kernel;
}

static void find_kernels(Program *program, const char *source)
{
    Compute *compute = program->compute;
    size_t count = 0;
    const cl_int status = clGetProgramInfo(program->handle, CL_PROGRAM_NUM_KERNELS, sizeof count, &count, NULL);
    if (!compute_note(compute, status, program->path) || count == 0) return;
    cl_kernel *handles = calloc(count, sizeof(cl_kernel));
    program->kernels = calloc(count, sizeof *program->kernels);
    if (!handles || !program->kernels)
        OUT_OF_MEMORY(&compute->failure);
    else if (compute_note(compute, clCreateKernelsInProgram(program->handle, (cl_uint)count, handles, NULL),
                          program->path))
        for (size_t i = 0; i < count; i++)
            program->kernels[program->kernel_count++] = describe_kernel(compute, handles[i], source);
    free(handles);
}

/* Returns the path of the folder's unity build if that includes this file, and else `path` itself. */
static const char *compilation_unit(const char *path, char unity_path[PROGRAM_PATH_SIZE])
{
    const char *name = strrchr(path, '/');
    snprintf(unity_path, PROGRAM_PATH_SIZE, "%.*s/unity.cl", name ? (int)(name - path) : 0, path);
    const char *list = embedded_text(unity_path);
    return list && strstr(list, path) ? unity_path : path;
}

static Program *find_program(const Compute *compute, const char *path, int dimensions)
{
    for (Program *program = compute->programs; program; program = program->next)
        if (program->dimensions == dimensions && strcmp(program->path, path) == 0) return program;
    return NULL;
}

static Program *add_program(Compute *compute, const char *path, int dimensions)
{
    Program *program = malloc(sizeof *program);
    if (!program) {
        OUT_OF_MEMORY(&compute->failure);
        return NULL;
    }
    *program = (Program){.next = compute->programs, .compute = compute, .dimensions = dimensions};
    snprintf(program->path, sizeof program->path, "%s", path);
    compute->programs = program;

    /* tests/gpus/programs.py makes the same text for the lint. */
    Text text = {0};
    text_print(&text, "#define LANES %d\n#define DIMENSIONS %d\n", compute->lanes, dimensions);
    embedded_expand(&text, path);
    char *source = text_finish(&text, &compute->failure);
    if (source && (program->handle = build(compute, path, dimensions, source))) find_kernels(program, source);
    free(source);
    return program;
}

Program *program_get(Compute *compute, const char *path, int dimensions)
{
    ASSERT(strlen(path) < PROGRAM_PATH_SIZE);
    if (compute->failure.status) return NULL;
    char unity_path[PROGRAM_PATH_SIZE];
    path = compilation_unit(path, unity_path);
    Program *program = find_program(compute, path, dimensions);
    if (!program) program = add_program(compute, path, dimensions);
    return compute->failure.status ? NULL : program;
}

static Kernel *prepare(Program *program, const char *name, const Argument *arguments, int count)
{
    if (!program || program->compute->failure.status) return NULL;
    Compute *compute = program->compute;
    Kernel *kernel = program->kernels, *end = kernel + program->kernel_count;
    while (kernel < end && strcmp(kernel->name, name) != 0) kernel++;
    if (!compute_note(compute, kernel < end ? CL_SUCCESS : CL_INVALID_KERNEL_NAME, name)) return NULL;
    for (int i = 0; i < count; i++)
        if (!compute_note(compute, clSetKernelArg(kernel->handle, (cl_uint)i, arguments[i].size, arguments[i].value),
                          name))
            return NULL;
    return kernel;
}

static void enqueue(Compute *compute, Kernel *kernel, cl_uint axes, const size_t *items, const size_t *group,
                    cl_event *event)
{
    compute_note(compute,
                 clEnqueueNDRangeKernel(compute->queue, kernel->handle, axes, NULL, items, group, 0, NULL, event),
                 kernel->name);
    if (kernel->has_run) return;
    /* Some drivers compile a kernel when it first runs. */
    kernel->has_run = compute_wait(compute, kernel->name);
    compute->ready_kernels++;
}

void program_launch_items(Program *program, const char *name, size_t items, size_t group, const Argument *arguments,
                          int count)
{
    Kernel *kernel = prepare(program, name, arguments, count);
    while (kernel && group > kernel->largest_group) group /= 2;
    if (kernel) enqueue(program->compute, kernel, 1, &items, &group, NULL);
}

void program_launch(Program *program, const char *name, Extent extent, const Argument *arguments, int count)
{
    Kernel *kernel = prepare(program, name, arguments, count);
    if (!kernel || extent.x <= 0 || extent.y <= 0 || extent.z <= 0) return;
    Compute *compute = program->compute;

    /* With vector lanes, one work item walks a whole row. With one lane, a work item has one cell, so that the
     * memory accesses of a work-group coalesce. */
    int across = compute->lanes > 1 || extent.x == 1 ? 1 : kernel->group_size;
    cl_event *timed = NULL;
    if (across > 1 && kernel->trials)
        across = group_trials_choose(kernel->trials, extent.x, (int64_t)extent.y * extent.z, &timed);
    const size_t group[3] = {(size_t)across, 1, 1};
    const size_t items[3] = {across == 1 ? 1 : (size_t)round_up(extent.x, across), (size_t)extent.y, (size_t)extent.z};
    enqueue(compute, kernel, 3, items, group, timed);
}
