#include "core/compute/compute.h"

#include <CL/cl_gl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/clock.h"
#include "core/compute/program_list.h"

enum { MOST_STAGED_BYTES = 32 << 20, STAGING_OVERHEAD = 4096 /* for the driver's own record of a write */ };

struct StagingCopy {
    StagingCopy *next;
    cl_event written;
    size_t cost; /* bytes */
    char bytes[];
};

static bool has_ended(cl_event event)
{
    cl_int state = CL_COMPLETE;
    clGetEventInfo(event, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof state, &state, NULL);
    return state <= CL_COMPLETE; /* a failure is negative */
}

/* The queue is in order, so writes end in the order of the list. */
static void free_staging_copies(Compute *compute, bool all)
{
    for (StagingCopy *copy; (copy = compute->oldest_staged) && (all || has_ended(copy->written)); free(copy)) {
        clReleaseEvent(copy->written);
        compute->staged_bytes -= copy->cost;
        compute->oldest_staged = copy->next;
    }
}

/* Called after anything that has drained the queue. */
static void note_wait(Compute *compute)
{
    compute->waits++;
    free_staging_copies(compute, true);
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
    if (!device_prepare(&compute->device, error)) return false;

    const char *requested = getenv("UNDINE_LANES");
    compute->lanes = lanes ? lanes : requested && *requested ? (int)strtol(requested, NULL, 10) : compute->device.lanes;
    return compute->lanes == 1 || compute->lanes == 8 || compute->lanes == 16 ||
           REFUSE(error, "the vector width (UNDINE_LANES) must be 1, 8 or 16");
}

static bool offers_sharing(cl_device_id device)
{
    size_t size = 0;
    clGetDeviceInfo(device, CL_DEVICE_EXTENSIONS, 0, NULL, &size);
    char *extensions = calloc(size + 1, 1);
    const bool offers = extensions &&
                        clGetDeviceInfo(device, CL_DEVICE_EXTENSIONS, size, extensions, NULL) == CL_SUCCESS &&
                        strstr(extensions, "cl_khr_gl_sharing");
    free(extensions);
    return offers;
}

static bool open_queue(Compute *compute, const GlContext *gl, Error *error)
{
    const Device *device = &compute->device;
    if (gl && !offers_sharing(device->id)) return FAIL(error, "%s cannot share memory with OpenGL", device->name);
    cl_context_properties properties[7] = {CL_CONTEXT_PLATFORM, (cl_context_properties)device->platform_id};
    if (gl) {
        const cl_context_properties sharing[] = {gl->display_key, gl->display, CL_GL_CONTEXT_KHR, gl->context};
        memcpy(properties + 2, sharing, sizeof sharing);
        compute->shares_with_gl = true;
    }
    cl_int status;
    compute->context = clCreateContext(properties, 1, &device->id, NULL, NULL, &status);
    if (compute_note(compute, status, "opening the device")) {
        /* With profiling, Rusticl waits for the GPU after each command. */
        const cl_command_queue_properties profiling =
            strstr(device->platform, "rusticl") ? 0 : CL_QUEUE_PROFILING_ENABLE;
        compute->queue = clCreateCommandQueue(compute->context, device->id, profiling, &status);
        compute_note(compute, status, "opening a queue");
    }
    return compute_check(compute, error);
}

static Compute *open_device(int device, int lanes, const GlContext *gl, Error *error)
{
    Compute *compute = calloc(1, sizeof *compute);
    if (!compute) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    if (choose(device, lanes, compute, error) && open_queue(compute, gl, error)) return compute;
    compute_close(compute);
    return NULL;
}

Compute *compute_open(int device, int lanes, Error *error)
{
    return open_device(device, lanes, NULL, error);
}

Compute *compute_open_shared(int device, const GlContext *gl, Error *error)
{
    return open_device(device, 0, gl, error);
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
    static const char what[] = "writing to the device";
    free_staging_copies(compute, false);
    const size_t cost = bytes + STAGING_OVERHEAD;
    StagingCopy *copy = compute->staged_bytes + cost <= MOST_STAGED_BYTES ? malloc(sizeof *copy + bytes) : NULL;
    if (copy) {
        *copy = (StagingCopy){.cost = cost};
        from = memcpy(copy->bytes, from, bytes);
    }
    const cl_int status = clEnqueueWriteBuffer(compute->queue, buffer, CL_FALSE, offset, bytes, from, 0, NULL,
                                               copy ? &copy->written : NULL);
    if (!compute_note(compute, status, what) || !copy) {
        free(copy);
        compute_wait(compute, what);
        return;
    }
    *(compute->oldest_staged ? &compute->newest_staged->next : &compute->oldest_staged) = copy;
    compute->newest_staged = copy;
    compute->staged_bytes += cost;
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

bool compute_wait_for(Compute *compute, cl_event event, const char *what)
{
    clFlush(compute->queue); /* submits the later work before the host blocks */
    const bool good = compute_note(compute, clWaitForEvents(1, &event), what);
    free_staging_copies(compute, false);
    return good;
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
