#include "compute/program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/embedded.h"
#include "base/numbers.h"
#include "compute/program_cache.h"

enum { MAX_KERNELS = 32, LARGEST_GROUP = 64 };

typedef struct {
    char name[64];
    cl_kernel handle;
    int group_size;
} Kernel;

struct Program {
    Program *next;
    Compute *compute;
    char path[128];
    int dimensions;
    cl_program handle;
    Kernel kernels[MAX_KERNELS];
    int kernel_count;
};

/* Denormals slow a CPU a hundredfold as dye fades. Finite-math flags would hide NaN. */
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

static cl_program build(Compute *compute, const char *path, int dimensions)
{
    Text text = {0};
    text_print(&text, "#define LANES %d\n#define DIMENSIONS %d\n", compute->lanes, dimensions);
    embedded_expand(&text, path);
    char *source = text_finish(&text, &compute->failure);
    if (!source) return NULL;

    cl_program handle = program_cache_load(compute, source, build_options);
    if (!handle && (handle = compile(compute, path, source))) {
        /* The first run goes on with the stored binary too: it then computes with the same code as every later run. */
        program_cache_store(compute, source, build_options, handle);
        cl_program stored = program_cache_load(compute, source, build_options);
        if (stored) {
            clReleaseProgram(handle);
            handle = stored;
        }
    }
    free(source);
    return handle;
}

static void find_kernels(Program *program)
{
    cl_kernel handles[MAX_KERNELS];
    cl_uint count = 0;
    if (!compute_note(program->compute, clCreateKernelsInProgram(program->handle, MAX_KERNELS, handles, &count),
                      program->path))
        return;
    for (cl_uint i = 0; i < count; i++) {
        Kernel *kernel = &program->kernels[program->kernel_count++];
        size_t limit = 1;
        kernel->handle = handles[i];
        clGetKernelInfo(handles[i], CL_KERNEL_FUNCTION_NAME, sizeof kernel->name - 1, kernel->name, NULL);
        clGetKernelWorkGroupInfo(handles[i], program->compute->device.id, CL_KERNEL_WORK_GROUP_SIZE, sizeof limit,
                                 &limit, NULL);
        kernel->group_size = min_int((int)limit, LARGEST_GROUP);
    }
}

Program *program_get(Compute *compute, const char *path, int dimensions)
{
    if (compute->failure.status) return NULL;
    for (Program *program = compute->programs; program; program = program->next)
        if (program->dimensions == dimensions && strcmp(program->path, path) == 0) return program;

    Program *program = malloc(sizeof *program);
    if (!program) {
        OUT_OF_MEMORY(&compute->failure);
        return NULL;
    }
    *program = (Program){.next = compute->programs, .compute = compute, .dimensions = dimensions};
    snprintf(program->path, sizeof program->path, "%s", path);
    compute->programs = program;
    program->handle = build(compute, path, dimensions);
    if (program->handle) find_kernels(program);
    return compute->failure.status ? NULL : program;
}

void program_release_all(Compute *compute)
{
    while (compute->programs) {
        Program *program = compute->programs;
        compute->programs = program->next;
        for (int i = 0; i < program->kernel_count; i++) clReleaseKernel(program->kernels[i].handle);
        if (program->handle) clReleaseProgram(program->handle);
        free(program);
    }
}

static const Kernel *prepare(Program *program, const char *name, const Argument *arguments, int count)
{
    if (!program || program->compute->failure.status) return NULL;
    Compute *compute = program->compute;
    const Kernel *kernel = program->kernels, *end = kernel + program->kernel_count;
    while (kernel < end && strcmp(kernel->name, name) != 0) kernel++;
    if (!compute_note(compute, kernel < end ? CL_SUCCESS : CL_INVALID_KERNEL_NAME, name)) return NULL;
    for (int i = 0; i < count; i++)
        if (!compute_note(compute, clSetKernelArg(kernel->handle, (cl_uint)i, arguments[i].size, arguments[i].value),
                          name))
            return NULL;
    return kernel;
}

void program_launch_items(Program *program, const char *name, size_t items, size_t group, const Argument *arguments,
                          int count)
{
    const Kernel *kernel = prepare(program, name, arguments, count);
    if (!kernel) return;
    compute_note(
        program->compute,
        clEnqueueNDRangeKernel(program->compute->queue, kernel->handle, 1, NULL, &items, &group, 0, NULL, NULL), name);
}

void program_launch(Program *program, const char *name, Extent extent, const Argument *arguments, int count)
{
    const Kernel *kernel = prepare(program, name, arguments, count);
    if (!kernel || extent.x <= 0 || extent.y <= 0 || extent.z <= 0) return;
    Compute *compute = program->compute;

    /* Wide lanes: a work item walks a whole row. One lane: a work item has one cell, beside its neighbours'. */
    const int across = compute->lanes > 1 || extent.x == 1 ? 1 : kernel->group_size;
    const size_t group[3] = {(size_t)across, 1, 1};
    const size_t items[3] = {across == 1 ? 1 : (size_t)round_up(extent.x, across), (size_t)extent.y, (size_t)extent.z};
    compute_note(compute, clEnqueueNDRangeKernel(compute->queue, kernel->handle, 3, NULL, items, group, 0, NULL, NULL),
                 name);
}
