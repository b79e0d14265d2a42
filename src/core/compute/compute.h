/* One OpenCL device with its queue, its memory and its stage timer.
 *
 * The first failure is remembered and makes later calls do nothing, so a sequence of allocations or launches is
 * checked once, by compute_check or compute_finish. */
#pragma once

#include "core/base/archive.h"
#include "core/compute/device.h"

enum { MAX_STAGES = 64 };

typedef struct Program Program;
typedef struct StagingCopy StagingCopy;

typedef struct {
    const char *name;
    double seconds;
} Stage;

typedef struct Compute {
    Device device;
    cl_context context;
    cl_command_queue queue;
    int lanes;
    size_t held_bytes;
    bool shares_with_gl;                        /* the context was made with cl_khr_gl_sharing */
    StagingCopy *oldest_staged, *newest_staged; /* the list of writes that may be under way */
    size_t staged_bytes;
    int64_t waits; /* how often the host has waited for the device */
    Error failure;
    Program *programs;
    _Atomic int ready_kernels; /* how many kernels have run at least once; any thread may read this */

    bool timing; /* set it to fill `stages`; each stage then waits for the device */
    Stage stages[MAX_STAGES];
    int stage_count;
    Stage *running_stage;
    double stage_start;
} Compute;

/* `device` is an index into device_list, or DEVICE_AUTOMATIC. `lanes` is the SIMD width: 1, 8 or 16. With 0, the
 * width comes from UNDINE_LANES in the environment, or else from the device. */
Compute *compute_open(int device, int lanes, Error *error);

/* An OpenGL context, as the properties of cl_khr_gl_sharing name it. */
typedef struct {
    cl_context_properties display_key; /* CL_GLX_DISPLAY_KHR or CL_EGL_DISPLAY_KHR */
    cl_context_properties display, context;
} GlContext;

/* Fails if the device cannot share memory with that context. */
Compute *compute_open_shared(int device, const GlContext *gl, Error *error);
void compute_close(Compute *compute);

/* Refuses an allocation plan that the device cannot hold beside what it holds now. `what` names it for the user. */
bool compute_fits(const Compute *compute, double total_bytes, double largest_bytes, const char *what, Error *error);

/* Allocates a buffer of zeros. `bytes` is a multiple of 4. */
cl_mem compute_buffer(Compute *compute, size_t bytes);
/* Allocates a buffer without initialising it. */
cl_mem compute_raw_buffer(Compute *compute, size_t bytes);
void compute_release(Compute *compute, cl_mem *buffer);
void compute_clear(Compute *compute, cl_mem buffer);
/* Copies the first `bytes` of one buffer to the start of another. */
void compute_copy(Compute *compute, cl_mem to, cl_mem from, size_t bytes);

/* An asynchronous write from a staging copy, so the caller may reuse `from` at once. It waits for the queue only
 * when more than 32 MB are pending. */
void compute_write(Compute *compute, cl_mem buffer, size_t offset, size_t bytes, const void *from);
/* compute_read and compute_map wait for the queue. */
void compute_read(Compute *compute, cl_mem buffer, size_t offset, size_t bytes, void *to);
/* Maps the whole buffer for reading, which needs no copy on a CPU. Returns NULL after a failure. */
const void *compute_map(Compute *compute, cl_mem buffer);
void compute_unmap(Compute *compute, cl_mem buffer, const void *mapped);

/* Writes or reads a buffer, which may be NULL, in a checkpoint. If reading must allocate the buffer, its size is
 * `bytes`. */
void compute_serialize(Compute *compute, Archive *archive, const char *name, cl_mem *buffer, size_t bytes);

/* Remembers a failed OpenCL call; true if nothing has failed so far. */
bool compute_note(Compute *compute, cl_int status, const char *what);
bool compute_check(const Compute *compute, Error *error);
/* Both wait for the queue. `what` names the work, should it have failed. */
bool compute_wait(Compute *compute, const char *what);
bool compute_finish(Compute *compute, Error *error);
/* Waits for one event only. The device goes on with what was queued after it. */
bool compute_wait_for(Compute *compute, cl_event event, const char *what);

/* Times the following work as the stage `name`, which must be a string that is never freed. NULL ends the stage. */
void compute_stage(Compute *compute, const char *name);

static inline void swap_buffers(cl_mem *a, cl_mem *b)
{
    cl_mem was_a = *a;
    *a = *b;
    *b = was_a;
}
