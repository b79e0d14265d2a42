#include "core/compute/compute.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/clock.h"
#include "core/compute/program_list.h"

enum { MOST_STAGING_BYTES = 4 << 20, STAGING_OVERHEAD = 4096 /* for the driver's own record of a write */ };

struct StagingCopy {
    StagingCopy *earlier;
    size_t total_bytes; /* of this copy and all earlier ones */
    char bytes[];
};

/* Called after anything that has drained the queue, when the staging copies are no longer needed. */
static void note_wait(Compute *compute)
{
    compute->waits++;
    for (StagingCopy *done; (done = compute->staging); free(done)) compute->staging = done->earlier;
}

static bool choose(int index, int lanes, Compute *compute, Error *error)
{
    Device devices[MAX_DEVICES];
    const int count = device_list(devices, error);
    if (count == 0) return false;
    if (index == DEVICE_AUTOMATIC) index = device_preferred(devices, count);
    if (index < 0 || index >= count)
        return REFUSE(error, "there is no OpenCL device %d: they count from 0 to %d, as `undine doctor` lists them%s",
                      index, count - 1, count == MAX_DEVICES ? "; Undine lists no more devices than that" : "");
    compute->device = devices[index];

    const char *requested = getenv("UNDINE_LANES");
    compute->lanes = lanes ? lanes : requested && *requested ? (int)strtol(requested, NULL, 10) : compute->device.lanes;
    return compute->lanes == 1 || compute->lanes == 8 || compute->lanes == 16 ||
           REFUSE(error, "the vector width (UNDINE_LANES) must be 1, 8 or 16");
}

Compute *compute_open(int device, int lanes, Error *error)
{
    Compute *compute = calloc(1, sizeof *compute);
    if (!compute) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    if (choose(device, lanes, compute, error)) {
        cl_int status;
        const cl_context_properties platform[] = {CL_CONTEXT_PLATFORM,
                                                  (cl_context_properties)compute->device.platform_id, 0};
        compute->context = clCreateContext(platform, 1, &compute->device.id, NULL, NULL, &status);
        if (compute_note(compute, status, "opening the device")) {
            compute->queue = clCreateCommandQueue(compute->context, compute->device.id, 0, &status);
            compute_note(compute, status, "opening a queue");
        }
        if (compute_check(compute, error)) return compute;
    }
    compute_close(compute);
    return NULL;
}

void compute_close(Compute *compute)
{
    if (!compute) return;
    if (compute->queue) clFinish(compute->queue);
    note_wait(compute);
    program_list_release(compute->programs);
    if (compute->queue) clReleaseCommandQueue(compute->queue);
    if (compute->context) clReleaseContext(compute->context);
    free(compute);
}

static bool fits_one_buffer(const Device *device, double bytes, const char *what, Error *error)
{
    /* Kernels index floats with 32-bit signed integers. */
    const double limit = fmin((double)device->largest_buffer_bytes, 4.0 * INT32_MAX);
    return bytes <= limit ||
           REFUSE(error, "%s is too large: it needs %.0f MB of memory in one piece, and the device %s allows %.0f MB",
                  what, bytes / 1e6, device->name, limit / 1e6);
}

bool compute_fits(const Compute *compute, double total_bytes, double largest_bytes, const char *what, Error *error)
{
    const Device *device = &compute->device;
    const double free_bytes = (double)device->memory_bytes - (double)compute->held_bytes;
    if (total_bytes > free_bytes)
        return REFUSE(error, "%s is too large: it needs %.0f MB of memory, and the device %s has %.0f MB", what,
                      total_bytes / 1e6, device->name, free_bytes / 1e6);
    return fits_one_buffer(device, largest_bytes, what, error);
}

static size_t size_of(cl_mem buffer)
{
    size_t bytes = 0;
    clGetMemObjectInfo(buffer, CL_MEM_SIZE, sizeof bytes, &bytes, NULL);
    return bytes;
}

cl_mem compute_raw_buffer(Compute *compute, size_t bytes)
{
    if (compute->failure.status || !fits_one_buffer(&compute->device, (double)bytes, "the scene", &compute->failure))
        return NULL;
    cl_int status;
    cl_mem buffer = clCreateBuffer(compute->context, CL_MEM_READ_WRITE, bytes, NULL, &status);
    if (!compute_note(compute, status, "allocating memory")) return NULL;
    compute->held_bytes += bytes;
    return buffer;
}

cl_mem compute_buffer(Compute *compute, size_t bytes)
{
    ASSERT(bytes % 4 == 0);
    cl_mem buffer = compute_raw_buffer(compute, bytes);
    compute_clear(compute, buffer);
    return buffer;
}

void compute_release(Compute *compute, cl_mem *buffer)
{
    if (!*buffer) return;
    const size_t bytes = size_of(*buffer);
    ASSERT(bytes <= compute->held_bytes);
    compute->held_bytes -= bytes;
    clReleaseMemObject(*buffer);
    *buffer = NULL;
}

void compute_clear(Compute *compute, cl_mem buffer)
{
    if (compute->failure.status) return;
    const cl_uint zero = 0;
    compute_note(compute,
                 clEnqueueFillBuffer(compute->queue, buffer, &zero, sizeof zero, 0, size_of(buffer), 0, NULL, NULL),
                 "clearing memory");
}

void compute_copy(Compute *compute, cl_mem to, cl_mem from, size_t bytes)
{
    if (compute->failure.status || bytes == 0) return;
    compute_note(compute, clEnqueueCopyBuffer(compute->queue, from, to, 0, 0, bytes, 0, NULL, NULL), "copying memory");
}

void compute_write(Compute *compute, cl_mem buffer, size_t offset, size_t bytes, const void *from)
{
    if (compute->failure.status || bytes == 0) return;
    const size_t total = (compute->staging ? compute->staging->total_bytes : 0) + bytes + STAGING_OVERHEAD;
    StagingCopy *copy = total <= MOST_STAGING_BYTES ? malloc(sizeof *copy + bytes) : NULL;
    if (copy) {
        *copy = (StagingCopy){compute->staging, total};
        from = memcpy(copy->bytes, from, bytes);
        compute->staging = copy;
    }
    compute_note(compute, clEnqueueWriteBuffer(compute->queue, buffer, CL_FALSE, offset, bytes, from, 0, NULL, NULL),
                 "writing to the device");
    if (!copy) compute_wait(compute, "writing to the device");
}

void compute_read(Compute *compute, cl_mem buffer, size_t offset, size_t bytes, void *to)
{
    if (bytes == 0) return; /* OpenCL 1.2 calls an empty transfer an error */
    if (compute->failure.status ||
        !compute_note(compute, clEnqueueReadBuffer(compute->queue, buffer, CL_TRUE, offset, bytes, to, 0, NULL, NULL),
                      "reading from the device"))
        memset(to, 0, bytes);
    else
        note_wait(compute);
}

const void *compute_map(Compute *compute, cl_mem buffer)
{
    if (compute->failure.status) return NULL;
    cl_int status;
    const void *mapped =
        clEnqueueMapBuffer(compute->queue, buffer, CL_TRUE, CL_MAP_READ, 0, size_of(buffer), 0, NULL, NULL, &status);
    if (!compute_note(compute, status, "reading from the device")) return NULL;
    note_wait(compute);
    return mapped;
}

void compute_unmap(Compute *compute, cl_mem buffer, const void *mapped)
{
    if (!mapped) return;
    compute_note(compute, clEnqueueUnmapMemObject(compute->queue, buffer, (void *)mapped, 0, NULL, NULL), "unmapping");
}

void compute_serialize(Compute *compute, Archive *archive, const char *name, cl_mem *buffer, size_t bytes)
{
    bool exists = *buffer != NULL;
    archive_serialize_flag(archive, name, &exists);
    if (!archive_is_good(archive)) return;
    if (!exists) compute_release(compute, buffer);
    if (exists && !*buffer && archive_require(archive, bytes > 0, name)) *buffer = compute_buffer(compute, bytes);
    if (!*buffer) return;
    cl_int status;
    const size_t size = size_of(*buffer);
    void *mapped =
        clEnqueueMapBuffer(compute->queue, *buffer, CL_TRUE, archive_reads(archive) ? CL_MAP_WRITE : CL_MAP_READ, 0,
                           size, 0, NULL, NULL, &status);
    if (!compute_note(compute, status, "reaching the device's memory")) return;
    archive_serialize(archive, name, mapped, size);
    compute_unmap(compute, *buffer, mapped);
}

bool compute_note(Compute *compute, cl_int status, const char *what)
{
    if (compute->failure.status) return false;
    if (status == CL_SUCCESS) return true;
    const bool exhausted =
        status == CL_MEM_OBJECT_ALLOCATION_FAILURE || status == CL_OUT_OF_RESOURCES || status == CL_OUT_OF_HOST_MEMORY;
    return FAIL(&compute->failure, "OpenCL error %d on %s (%s): %s", status, compute->device.name, what,
                exhausted ? "it ran out of memory; use fewer cells" : "try another --device");
}

bool compute_check(const Compute *compute, Error *error)
{
    if (compute->failure.status) *error = compute->failure;
    return !compute->failure.status;
}

bool compute_wait(Compute *compute, const char *what)
{
    const bool good = compute_note(compute, clFinish(compute->queue), what);
    note_wait(compute);
    return good;
}

bool compute_finish(Compute *compute, Error *error)
{
    compute_wait(compute, "computing");
    return compute_check(compute, error);
}

void compute_stage(Compute *compute, const char *name)
{
    if (!compute->timing) return;
    compute_wait(compute, "computing");
    const double now = clock_seconds();
    if (compute->running_stage) compute->running_stage->seconds += now - compute->stage_start;
    compute->running_stage = NULL;
    compute->stage_start = now;
    if (!name) return;

    int index = 0;
    while (index < compute->stage_count && strcmp(compute->stages[index].name, name) != 0) index++;
    ASSERT(index < MAX_STAGES); /* the names are constants of the program, so no input can exceed the limit */
    if (index == MAX_STAGES) return;
    if (index == compute->stage_count) compute->stages[compute->stage_count++] = (Stage){.name = name};
    compute->running_stage = &compute->stages[index];
}
