/* One OpenCL device with its queue, its memory and its stage timer.
 *
 * The first failure is remembered and makes later calls do nothing, so a sequence of allocations or launches is
 * checked once, by compute_check or compute_finish. */
#pragma once

#include "core/base/archive.h"
#include "core/compute/device.h"

enum { MAX_STAGES = 24 };

typedef struct Program Program;
typedef struct Outgoing Outgoing;

typedef struct {
    const char *name;
    double seconds;
} Stage;

typedef struct {
    Device device;
    cl_context context;
    cl_command_queue queue;
    int lanes;
    size_t held_bytes;
    Outgoing *outgoing; /* copies of what was written since the host last waited for the device */
    int64_t waits;      /* how often it has */
    Error failure;
    Program *programs;
    _Atomic int ready_kernels; /* those that have run once; any thread may read it */

    bool timing; /* set it to fill `stages`; each stage then waits for the device */
    Stage stages[MAX_STAGES];
    int stage_count;
    Stage *running_stage;
    double stage_start;
} Compute;

/* `device` counts as in device_list, or is DEVICE_AUTOMATIC. `lanes` is 1, 8 or 16; 0 takes UNDINE_LANES from the
 * environment, else the device's own width. */
Compute *compute_open(int device, int lanes, Error *error);
void compute_close(Compute *compute);

/* Refuses an allocation plan that the device cannot hold beside what it holds now. `what` names it for the user. */
bool compute_fits(const Compute *compute, double total_bytes, double largest_bytes, const char *what, Error *error);

/* Filled with zeros. `bytes` is a multiple of 4. */
cl_mem compute_buffer(Compute *compute, size_t bytes);
/* Holds anything. */
cl_mem compute_raw_buffer(Compute *compute, size_t bytes);
void compute_release(Compute *compute, cl_mem *buffer);
void compute_clear(Compute *compute, cl_mem buffer);
/* From the start of one to the start of the other. */
void compute_copy(Compute *compute, cl_mem to, cl_mem from, size_t bytes);

/* `from` may change at once. It waits for the queue only when some megabytes are under way. */
void compute_write(Compute *compute, cl_mem buffer, size_t offset, size_t bytes, const void *from);
/* These two wait for the queue. */
void compute_read(Compute *compute, cl_mem buffer, size_t offset, size_t bytes, void *to);
/* The whole buffer, for reading, with no copy on a CPU. NULL after a failure. */
const void *compute_map(Compute *compute, cl_mem buffer);
void compute_unmap(Compute *compute, cl_mem buffer, const void *mapped);

/* A buffer in a checkpoint, which may be NULL. If reading has to make it, it gets `bytes`. */
void compute_serialize(Compute *compute, Archive *archive, const char *name, cl_mem *buffer, size_t bytes);

/* Remembers a failed OpenCL call; true if nothing has failed so far. */
bool compute_note(Compute *compute, cl_int status, const char *what);
bool compute_check(const Compute *compute, Error *error);
/* Both wait for the queue. `what` names the work, should it have failed. */
bool compute_wait(Compute *compute, const char *what);
bool compute_finish(Compute *compute, Error *error);

/* Work from here on counts toward the stage `name`, a string that lasts; NULL counts toward none. */
void compute_stage(Compute *compute, const char *name);

static inline void swap_buffers(cl_mem *a, cl_mem *b)
{
    cl_mem was_a = *a;
    *a = *b;
    *b = was_a;
}
