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
    int lanes; /* the vector width that suits it: 1, 8 or 16 */
    cl_ulong memory_bytes, largest_buffer_bytes;
} Device;

/* Fills `devices` in the order that --device counts. Finding none is a failure that names the cure. */
int device_list(Device devices[MAX_DEVICES], Error *error);

/* The GPU with the most compute units, else the first device. */
int device_preferred(const Device *devices, int count);

/* PoCL offers no device, or compiles nothing, if it cannot write its cache. True, with the cure, if that is so. */
bool device_cache_is_blocked(Error *error);
