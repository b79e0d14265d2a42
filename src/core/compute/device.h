/* Finding OpenCL devices and ranking them. */
#pragma once

#include <CL/cl.h>

#include "core/base/error.h"

enum { MAX_DEVICES = 32, DEVICE_AUTOMATIC = -1, DEVICE_UUID_SIZE = 16 };
enum { VENDOR_AMD = 0x1002, VENDOR_NVIDIA = 0x10de, VENDOR_INTEL = 0x8086 }; /* PCI's numbers, which OpenCL uses too */

/* Mesa's Rusticl offers no device unless RUSTICL_ENABLE names its driver. The program sets this value where the user
 * has set none, and its last comma tells it from a user's. Devices that appear only thereby are listed last, so that
 * the others keep their numbers. */
#define DEVICE_RUSTICL_DRIVERS "radeonsi,iris,"

struct Compute;

typedef struct {
    cl_device_id id;
    cl_platform_id platform_id;
    int number; /* as --device counts */
    char name[256], platform[128], driver[128];
    cl_uint vendor;
    cl_uchar uuid[DEVICE_UUID_SIZE]; /* zeros if the driver gives none */
    bool is_gpu, is_cpu;
    bool is_discrete;  /* a GPU with memory of its own */
    const char *unfit; /* why the device cannot run the kernels, or NULL */
    int units;
    int lanes; /* the SIMD width that suits the device: 1, 8 or 16 */
    cl_ulong memory_bytes, largest_buffer_bytes;

    /* NULL, unless the owner of a Compute sets it. It is called before a program that is not in the cache is compiled,
     * and may fill the cache from another process, so that a compiler's crash becomes an error. */
    bool (*compile_apart)(const struct Compute *compute, const char *path, int dimensions, Error *error);
} Device;

/* Lists the devices in the order that --device counts them, and returns their number. If that is 0, `error` is set. */
int device_list(Device devices[MAX_DEVICES], Error *error);

/* What OpenGL tells of the GPU that draws. All zeros if nothing is drawn, or if the processor draws. */
typedef struct {
    char vendor[128], renderer[256];
    cl_uchar uuid[DEVICE_UUID_SIZE];
} DrawingGpu;

bool device_draws(const Device *devices, int count, int number, const DrawingGpu *drawing);

/* Gives the numbers of the devices that are fit, best first, and returns how many. The GPU that draws leads, since its
 * frames need not cross the bus. Discrete GPUs follow, then integrated ones, then processors. */
int device_rank(const Device *devices, int count, const DrawingGpu *drawing, int order[MAX_DEVICES]);
/* The best device for work that is not drawn, or 0 if none is fit. */
int device_preferred(const Device *devices, int count);

/* Precedes the opening of a device. Refuses one that is unfit, and mends its driver's cache. */
bool device_prepare(const Device *device, Error *error);

bool device_is_pocl(const Device *device);
bool device_is_rusticl(const Device *device);

/* PoCL offers no device, or compiles nothing, if it cannot write its cache. In that case this returns true and sets
 * `error`. */
bool device_cache_is_blocked(Error *error);
