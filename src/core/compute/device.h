/* Finding OpenCL devices and choosing one. */
#pragma once

#include <CL/cl.h>

#include "core/base/error.h"

enum { MAX_DEVICES = 32, DEVICE_AUTOMATIC = -1 };

typedef struct {
    cl_device_id id;
    cl_platform_id platform_id;
    char name[256], platform[128], driver[128];
    bool is_gpu, is_cpu;
    int units;
    int lanes; /* the SIMD width that suits the device: 1, 8 or 16 */
    cl_ulong memory_bytes, largest_buffer_bytes;
} Device;

/* Lists the devices in the order that --device counts them, and returns their number. If that is 0, `error` is set. */
int device_list(Device devices[MAX_DEVICES], Error *error);

/* The GPU with the most compute units, else the first device. */
int device_preferred(const Device *devices, int count);

/* PoCL offers no device, or compiles nothing, if it cannot write its cache. In that case this returns true and sets
 * `error`. */
bool device_cache_is_blocked(Error *error);
