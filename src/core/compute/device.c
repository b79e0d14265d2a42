#include "core/compute/device.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/file.h"
#include "core/base/numbers.h"

static Device describe(cl_platform_id platform, cl_device_id id)
{
    Device device = {.id = id, .platform_id = platform};
    cl_device_type type = 0;
    cl_uint units = 0, width = 0;
    clGetPlatformInfo(platform, CL_PLATFORM_NAME, sizeof device.platform - 1, device.platform, NULL);
    clGetDeviceInfo(id, CL_DEVICE_NAME, sizeof device.name - 1, device.name, NULL);
    clGetDeviceInfo(id, CL_DRIVER_VERSION, sizeof device.driver - 1, device.driver, NULL);
    clGetDeviceInfo(id, CL_DEVICE_TYPE, sizeof type, &type, NULL);
    clGetDeviceInfo(id, CL_DEVICE_MAX_COMPUTE_UNITS, sizeof units, &units, NULL);
    clGetDeviceInfo(id, CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT, sizeof width, &width, NULL);
    clGetDeviceInfo(id, CL_DEVICE_GLOBAL_MEM_SIZE, sizeof device.memory_bytes, &device.memory_bytes, NULL);
    clGetDeviceInfo(id, CL_DEVICE_MAX_MEM_ALLOC_SIZE, sizeof(cl_ulong), &device.largest_buffer_bytes, NULL);
    device.is_gpu = (type & CL_DEVICE_TYPE_GPU) != 0;
    device.is_cpu = !device.is_gpu && (type & CL_DEVICE_TYPE_CPU) != 0;
    device.units = (int)units;
    /* Mesa's llvmpipe runs on a CPU but vectorises across work items itself, so it takes one lane, as a GPU does. */
    device.lanes = !device.is_cpu || strstr(device.name, "llvmpipe") ? 1 : width >= 16 ? 16 : 8;
    return device;
}

static bool gpu_is_forbidden(void)
{
    glob_t nodes;
    if (glob("/dev/dri/renderD*", 0, NULL, &nodes) != 0) return false;
    const bool forbidden = access(nodes.gl_pathv[0], R_OK | W_OK) != 0;
    globfree(&nodes);
    return forbidden;
}

bool device_cache_is_blocked(Error *error)
{
    static const char probe[1 << 16] = {0};
    const char *own = getenv("POCL_CACHE_DIR"), *shared = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    char folder[PATH_MAX], path[PATH_MAX + 32];
    if (own)
        snprintf(folder, sizeof folder, "%s", own);
    else if (shared && *shared)
        snprintf(folder, sizeof folder, "%s/pocl", shared);
    else
        snprintf(folder, sizeof folder, "%s/.cache/pocl", home ? home : "/tmp");
    snprintf(path, sizeof path, "%s/undine-probe-%d", folder, getpid());
    Error cause;
    if (file_make_folder(folder, &cause) && file_write(path, probe, sizeof probe, NULL, 0, &cause)) {
        remove(path);
        return false;
    }
    return !FAIL(error, "PoCL needs a folder for compiled kernels; set POCL_CACHE_DIR to one that can be written (%s)",
                 cause.message);
}

int device_list(Device devices[MAX_DEVICES], Error *error)
{
    cl_platform_id platforms[MAX_DEVICES];
    cl_uint platform_count = 0;
    if (clGetPlatformIDs(COUNT_OF(platforms), platforms, &platform_count) != CL_SUCCESS) platform_count = 0;

    int count = 0;
    for (int p = 0; p < min_int((int)platform_count, COUNT_OF(platforms)); p++) {
        cl_device_id ids[MAX_DEVICES];
        cl_uint id_count = 0;
        if (clGetDeviceIDs(platforms[p], CL_DEVICE_TYPE_ALL, MAX_DEVICES, ids, &id_count) != CL_SUCCESS) continue;
        for (cl_uint d = 0; d < id_count && count < MAX_DEVICES; d++) devices[count++] = describe(platforms[p], ids[d]);
    }
    if (count == 0 && !device_cache_is_blocked(error))
        FAIL(error,
             "no OpenCL device was found. Install pocl-opencl-icd to compute on the processor, or your GPU's driver: "
             "mesa-opencl-icd (AMD), intel-opencl-icd or nvidia-opencl-icd. %s",
             gpu_is_forbidden()
                 ? "There is a GPU that you may not open: run `sudo usermod -aG render $USER` and log in again"
                 : "To use a GPU you must also be in the group `render`");
    return count;
}

int device_preferred(const Device *devices, int count)
{
    int best = 0;
    for (int i = 1; i < count; i++)
        if (devices[i].is_gpu && (!devices[best].is_gpu || devices[i].units > devices[best].units)) best = i;
    return best;
}
