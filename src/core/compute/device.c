#include "core/compute/device.h"

#include <CL/cl_ext.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/compute/pocl_cache.h"

static bool flag_of(cl_device_id id, cl_device_info name, bool otherwise)
{
    cl_bool flag = otherwise;
    clGetDeviceInfo(id, name, sizeof flag, &flag, NULL);
    return flag;
}

static const char *why_unfit(cl_device_id id)
{
    static const char old_language[][16] = {"OpenCL C 1.0", "OpenCL C 1.1"};
    char language[256] = "";
    clGetDeviceInfo(id, CL_DEVICE_OPENCL_C_VERSION, sizeof language - 1, language, NULL);
    for (int i = 0; i < COUNT_OF(old_language); i++)
        if (strstr(language, old_language[i])) return "its driver is older than OpenCL C 1.2";
    if (!flag_of(id, CL_DEVICE_AVAILABLE, true)) return "its driver says that it is not available";
    if (!flag_of(id, CL_DEVICE_COMPILER_AVAILABLE, true)) return "its driver has no compiler";
    return NULL;
}

static Device describe(cl_platform_id platform, cl_device_id id)
{
    Device device = {.id = id, .platform_id = platform, .unfit = why_unfit(id)};
    cl_device_type type = 0;
    cl_uint units = 0, width = 0;
    char extensions[16384] = "";
    clGetPlatformInfo(platform, CL_PLATFORM_NAME, sizeof device.platform - 1, device.platform, NULL);
    clGetDeviceInfo(id, CL_DEVICE_NAME, sizeof device.name - 1, device.name, NULL);
    clGetDeviceInfo(id, CL_DRIVER_VERSION, sizeof device.driver - 1, device.driver, NULL);
    clGetDeviceInfo(id, CL_DEVICE_VENDOR_ID, sizeof device.vendor, &device.vendor, NULL);
    clGetDeviceInfo(id, CL_DEVICE_TYPE, sizeof type, &type, NULL);
    clGetDeviceInfo(id, CL_DEVICE_MAX_COMPUTE_UNITS, sizeof units, &units, NULL);
    clGetDeviceInfo(id, CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT, sizeof width, &width, NULL);
    clGetDeviceInfo(id, CL_DEVICE_GLOBAL_MEM_SIZE, sizeof device.memory_bytes, &device.memory_bytes, NULL);
    clGetDeviceInfo(id, CL_DEVICE_MAX_MEM_ALLOC_SIZE, sizeof(cl_ulong), &device.largest_buffer_bytes, NULL);
    clGetDeviceInfo(id, CL_DEVICE_EXTENSIONS, sizeof extensions - 1, extensions, NULL);
    if (strstr(extensions, "cl_khr_device_uuid"))
        clGetDeviceInfo(id, CL_DEVICE_UUID_KHR, sizeof device.uuid, device.uuid, NULL);
    device.is_gpu = (type & CL_DEVICE_TYPE_GPU) != 0;
    device.is_cpu = !device.is_gpu && (type & CL_DEVICE_TYPE_CPU) != 0;
    device.is_discrete = device.is_gpu && !flag_of(id, CL_DEVICE_HOST_UNIFIED_MEMORY, true);
    device.units = (int)units;
    /* Mesa's llvmpipe runs on a CPU but vectorises across work items itself, so it takes one lane, as a GPU does. */
    device.lanes = !device.is_cpu || strstr(device.name, "llvmpipe") ? 1 : width >= 16 ? 16 : 8;
    return device;
}

bool device_is_pocl(const Device *device)
{
    return strstr(device->platform, "Portable Computing Language") != NULL;
}

bool device_is_rusticl(const Device *device)
{
    return strcmp(device->platform, "rusticl") == 0;
}

bool device_cache_is_blocked(Error *error)
{
    static const char probe[1 << 16] = {0};
    char folder[PATH_MAX], path[PATH_MAX + 32];
    pocl_cache_folder(folder);
    snprintf(path, sizeof path, "%s/undine-probe-%d", folder, getpid());
    Error cause;
    if (file_make_folder(folder, &cause) && file_write(path, probe, sizeof probe, NULL, 0, &cause)) {
        remove(path);
        return false;
    }
    return !FAIL(error, "PoCL needs a folder for compiled kernels; set POCL_CACHE_DIR to one that can be written (%s)",
                 cause.message);
}

static void move_rusticl_last(Device *devices, int count)
{
    for (int i = count - 1, end = count - 1; i >= 0; i--) {
        if (!device_is_rusticl(&devices[i])) continue;
        const Device moved = devices[i];
        memmove(devices + i, devices + i + 1, (size_t)(end - i) * sizeof *devices);
        devices[end--] = moved;
    }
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
    const char *enabled = getenv("RUSTICL_ENABLE");
    if (enabled && strcmp(enabled, DEVICE_RUSTICL_DRIVERS) == 0) move_rusticl_last(devices, count);
    for (int i = 0; i < count; i++) devices[i].number = i;
    if (count == 0 && !device_cache_is_blocked(error))
        FAIL(error, "no OpenCL device was found. Install pocl-opencl-icd to compute on the processor. `undine doctor` "
                    "names the driver for your GPU, which you may use only if you are in the group `render`");
    return count;
}

bool device_prepare(const Device *device, Error *error)
{
    if (device->unfit)
        return REFUSE(error,
                      "OpenCL device %d, %s (%s), cannot serve: %s. `undine doctor` lists the others, and names the "
                      "driver to install; pocl-opencl-icd computes on the processor",
                      device->number, device->name, device->platform, device->unfit);
    if (device_is_pocl(device)) pocl_cache_mend(false);
    return true;
}
