/* An OpenCL layer that lists GPUs ahead of the real device, which does their work. Each answers as its driver does.
 *
 * STANDIN_DEVICES is a list such as "iris,rtx:crash=kernels/sim/lbm". A fault follows the colon, and strikes the
 * programs whose source holds the text after "=", or else all:
 *
 *   refuse  the build fails             wrong  kernels that advect do nothing
 *   crash   the compiler aborts         busy   no context can be made
 *   exit    the compiler calls exit(1), as LLVM does on a fatal error
 *
 * Each context adds a line to the file STANDIN_LOG: the device's word, after "child " in one of Undine's helpers. */
#include <CL/cl_layer.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST = 8, ANSWER_SIZE = 256 };

typedef struct {
    const char *word, *platform, *name, *driver, *language;
    cl_uint vendor, units, gigabytes;
    cl_bool has_unified_memory;
} Model;

static const Model models[] = {
    {"iris", "Intel(R) OpenCL HD Graphics", "Intel(R) Iris(R) Xe Graphics [0x9a49]", "22.43.24595", "OpenCL C 1.2 ",
     0x8086, 96, 13, CL_TRUE},
    {"rtx", "NVIDIA CUDA", "NVIDIA GeForce RTX 3060 Laptop GPU", "535.261.03", "OpenCL C 1.2 ", 0x10de, 28, 6,
     CL_FALSE},
    {"clover", "Clover", "AMD Radeon RX 6600 (navi23, LLVM 15.0.6, DRM 3.49, 6.1.0-18-amd64)", "22.3.6",
     "OpenCL C 1.1 ", 0x1002, 28, 8, CL_FALSE},
    {"rusticl", "rusticl", "AMD Radeon RX 6600 (radeonsi, navi23, LLVM 19.1.7, DRM 3.61, 6.12.38)", "25.0.7",
     "OpenCL C 1.2 ", 0x1002, 28, 8, CL_FALSE},
};

/* Its address is the handle of both a platform and that platform's one device. */
typedef struct {
    const Model *model;
    char fault[16], victim[128];
} Gpu;

static Gpu gpus[MOST];
static cl_uint gpu_count;
static const Gpu *in_use; /* the device of the newest context; NULL for the real one */
static const cl_icd_dispatch *next;
static cl_icd_dispatch own;

static const Gpu *gpu_of(const void *handle)
{
    for (cl_uint i = 0; i < gpu_count; i++)
        if (handle == &gpus[i]) return &gpus[i];
    return NULL;
}

static bool has_fault(const char *fault)
{
    return in_use && strcmp(in_use->fault, fault) == 0;
}

static cl_platform_id real_platform(void)
{
    cl_platform_id platform = NULL;
    next->clGetPlatformIDs(1, &platform, NULL);
    return platform;
}

static cl_device_id real(cl_device_id device)
{
    if (gpu_of(device)) next->clGetDeviceIDs(real_platform(), CL_DEVICE_TYPE_ALL, 1, &device, NULL);
    return device;
}

static cl_int answer(const void *value, size_t bytes, size_t room, void *to, size_t *size)
{
    if (to && room < bytes) return CL_INVALID_VALUE;
    if (to) memcpy(to, value, bytes);
    if (size) *size = bytes;
    return CL_SUCCESS;
}

#define ANSWER(type, value) answer(&(type){value}, sizeof(type), room, to, size)
#define ANSWER_TEXT(text) answer(text, strlen(text) + 1, room, to, size)

/* The loader puts platforms with GPUs first. */
static cl_int get_platforms(cl_uint room, cl_platform_id *platforms, cl_uint *count)
{
    const cl_uint all = gpu_count + !getenv("STANDIN_NO_PROCESSOR");
    for (cl_uint i = 0; platforms && i < room && i < all; i++)
        platforms[i] = i < gpu_count ? (cl_platform_id)&gpus[i] : real_platform();
    if (count) *count = all;
    return CL_SUCCESS;
}

static cl_int get_platform_info(cl_platform_id platform, cl_platform_info name, size_t room, void *to, size_t *size)
{
    const Gpu *gpu = gpu_of(platform);
    if (gpu && name == CL_PLATFORM_NAME) return ANSWER_TEXT(gpu->model->platform);
    return next->clGetPlatformInfo(gpu ? real_platform() : platform, name, room, to, size);
}

static cl_int get_devices(cl_platform_id platform, cl_device_type type, cl_uint room, cl_device_id *ids, cl_uint *count)
{
    const Gpu *gpu = gpu_of(platform);
    if (!gpu) return next->clGetDeviceIDs(platform, type, room, ids, count);
    const char *enabled = getenv("RUSTICL_ENABLE");
    if (strcmp(gpu->model->word, "rusticl") == 0 && !(enabled && strstr(enabled, "radeonsi")))
        return CL_DEVICE_NOT_FOUND;
    if (ids && room) ids[0] = (cl_device_id)platform;
    if (count) *count = 1;
    return CL_SUCCESS;
}

static cl_int get_device_info(cl_device_id device, cl_device_info name, size_t room, void *to, size_t *size)
{
    const Gpu *gpu = gpu_of(device);
    if (!gpu) return next->clGetDeviceInfo(device, name, room, to, size);
    const Model *model = gpu->model;
    switch (name) {
    case CL_DEVICE_NAME: return ANSWER_TEXT(model->name);
    case CL_DRIVER_VERSION: return ANSWER_TEXT(model->driver);
    case CL_DEVICE_OPENCL_C_VERSION: return ANSWER_TEXT(model->language);
    case CL_DEVICE_TYPE: return ANSWER(cl_device_type, CL_DEVICE_TYPE_GPU);
    case CL_DEVICE_VENDOR_ID: return ANSWER(cl_uint, model->vendor);
    case CL_DEVICE_MAX_COMPUTE_UNITS: return ANSWER(cl_uint, model->units);
    case CL_DEVICE_GLOBAL_MEM_SIZE: return ANSWER(cl_ulong, (cl_ulong)model->gigabytes << 30);
    case CL_DEVICE_HOST_UNIFIED_MEMORY: return ANSWER(cl_bool, model->has_unified_memory);
    default: return next->clGetDeviceInfo(real(device), name, room, to, size);
    }
}

static void log_context(void)
{
    char words[ANSWER_SIZE] = "";
    FILE *file = fopen("/proc/self/cmdline", "r");
    if (file) {
        fread(words, 1, sizeof words - 2, file);
        fclose(file);
    }
    const char *path = getenv("STANDIN_LOG");
    if (!path || !(file = fopen(path, "a"))) return;
    fprintf(file, "%s%s\n", strcmp(words + strlen(words) + 1, "--helper") == 0 ? "child " : "",
            in_use ? in_use->model->word : "processor");
    fclose(file);
}

static cl_context create_context(const cl_context_properties *properties, cl_uint count, const cl_device_id *devices,
                                 void (*notify)(const char *, const void *, size_t, void *), void *data, cl_int *status)
{
    in_use = gpu_of(devices[0]);
    log_context();
    if (has_fault("busy")) {
        *status = CL_OUT_OF_RESOURCES;
        return NULL;
    }
    cl_device_id device = real(devices[0]);
    return next->clCreateContext(in_use ? NULL : properties, count, &device, notify, data, status);
}

static cl_command_queue create_queue(cl_context context, cl_device_id device, cl_command_queue_properties properties,
                                     cl_int *status)
{
    return next->clCreateCommandQueue(context, real(device), properties, status);
}

static bool is_victim(cl_program program)
{
    size_t size = 0;
    next->clGetProgramInfo(program, CL_PROGRAM_SOURCE, 0, NULL, &size);
    char *source = calloc(size + 1, 1);
    next->clGetProgramInfo(program, CL_PROGRAM_SOURCE, size, source, NULL);
    const bool found = source && strstr(source, in_use->victim);
    free(source);
    return found;
}

static cl_int build(cl_program program, cl_uint count, const cl_device_id *devices, const char *options,
                    void (*notify)(cl_program, void *), void *data)
{
    if (in_use && strstr(in_use->model->language, "1.1") && strstr(options, "-cl-std=CL1.2"))
        return CL_INVALID_BUILD_OPTIONS;
    if (in_use && is_victim(program)) {
        if (has_fault("refuse")) return CL_BUILD_PROGRAM_FAILURE;
        if (has_fault("exit")) _exit(1);
        if (has_fault("crash")) {
            char host[ANSWER_SIZE] = "";
            gethostname(host, sizeof host - 1);
            fprintf(stderr, "<fatal> %s on %s, in %s/.cache/kernel.cl\n", getenv("USER"), host, getenv("HOME"));
            abort();
        }
    }
    cl_device_id device = real(devices[0]);
    return next->clBuildProgram(program, count, &device, options, notify, data);
}

static cl_int get_build_info(cl_program program, cl_device_id device, cl_program_build_info name, size_t room, void *to,
                             size_t *size)
{
    return next->clGetProgramBuildInfo(program, real(device), name, room, to, size);
}

/* A binary is the source itself. A real one would make PoCL compile every kernel anew. */
static cl_int get_program_info(cl_program program, cl_program_info name, size_t room, void *to, size_t *size)
{
    if (!in_use || (name != CL_PROGRAM_BINARY_SIZES && name != CL_PROGRAM_BINARIES))
        return next->clGetProgramInfo(program, name, room, to, size);
    size_t bytes = 0;
    next->clGetProgramInfo(program, CL_PROGRAM_SOURCE, 0, NULL, &bytes);
    return name == CL_PROGRAM_BINARY_SIZES
               ? ANSWER(size_t, bytes)
               : next->clGetProgramInfo(program, CL_PROGRAM_SOURCE, bytes, *(void **)to, NULL);
}

static cl_program create_with_binary(cl_context context, cl_uint count, const cl_device_id *devices,
                                     const size_t *sizes, const unsigned char **binaries, cl_int *each, cl_int *status)
{
    return gpu_of(devices[0]) ? next->clCreateProgramWithSource(context, 1, (const char **)binaries, NULL, status)
                              : next->clCreateProgramWithBinary(context, count, devices, sizes, binaries, each, status);
}

static cl_int get_group_info(cl_kernel kernel, cl_device_id device, cl_kernel_work_group_info name, size_t room,
                             void *to, size_t *size)
{
    return next->clGetKernelWorkGroupInfo(kernel, real(device), name, room, to, size);
}

static cl_int launch(cl_command_queue queue, cl_kernel kernel, cl_uint axes, const size_t *offset, const size_t *items,
                     const size_t *group, cl_uint wait_count, const cl_event *waits, cl_event *event)
{
    char name[ANSWER_SIZE] = "";
    if (has_fault("wrong")) next->clGetKernelInfo(kernel, CL_KERNEL_FUNCTION_NAME, sizeof name - 1, name, NULL);
    return strstr(name, "advect")
               ? next->clEnqueueMarkerWithWaitList(queue, wait_count, waits, event)
               : next->clEnqueueNDRangeKernel(queue, kernel, axes, offset, items, group, wait_count, waits, event);
}

static void read_devices(void)
{
    const char *given = getenv("STANDIN_DEVICES");
    char list[1024];
    snprintf(list, sizeof list, "%s", given ? given : "");
    for (char *rest = list, *entry; gpu_count < MOST && (entry = strsep(&rest, ","));) {
        const char *word = strsep(&entry, ":"), *fault = strsep(&entry, "=");
        Gpu *gpu = &gpus[gpu_count];
        for (size_t i = 0; i < sizeof models / sizeof *models; i++)
            if (strcmp(models[i].word, word) == 0) gpu->model = &models[i];
        snprintf(gpu->fault, sizeof gpu->fault, "%s", fault ? fault : "");
        snprintf(gpu->victim, sizeof gpu->victim, "%s", entry ? entry : "");
        gpu_count += gpu->model != NULL;
    }
}

cl_int clGetLayerInfo(cl_layer_info param_name, size_t param_value_size, void *param_value,
                      size_t *param_value_size_ret)
{
    if (param_name != CL_LAYER_API_VERSION) return CL_INVALID_VALUE;
    return answer(&(cl_layer_api_version){CL_LAYER_API_VERSION_100}, sizeof(cl_layer_api_version), param_value_size,
                  param_value, param_value_size_ret);
}

cl_int clInitLayer(cl_uint num_entries, const cl_icd_dispatch *target_dispatch, cl_uint *num_entries_ret,
                   const cl_icd_dispatch **layer_dispatch_ret)
{
    const size_t offered = num_entries * sizeof(void *), bytes = offered < sizeof own ? offered : sizeof own;
    read_devices();
    next = target_dispatch;
    memcpy(&own, next, bytes);
    own.clGetPlatformIDs = get_platforms;
    own.clGetPlatformInfo = get_platform_info;
    own.clGetDeviceIDs = get_devices;
    own.clGetDeviceInfo = get_device_info;
    own.clCreateContext = create_context;
    own.clCreateCommandQueue = create_queue;
    own.clBuildProgram = build;
    own.clGetProgramBuildInfo = get_build_info;
    own.clGetProgramInfo = get_program_info;
    own.clCreateProgramWithBinary = create_with_binary;
    own.clGetKernelWorkGroupInfo = get_group_info;
    own.clEnqueueNDRangeKernel = launch;
    *layer_dispatch_ret = &own;
    *num_entries_ret = (cl_uint)(bytes / sizeof(void *));
    return CL_SUCCESS;
}
