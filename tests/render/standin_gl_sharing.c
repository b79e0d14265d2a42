/* An OpenCL layer (OPENCL_LAYERS) that offers cl_khr_gl_sharing for buffers on any driver, and ends the program when a
 * rule of the extension is broken:
 *
 * - OpenCL uses a shared buffer only between its acquire and its release.
 * - OpenGL binds it only after the host has waited for the release.
 * - Before an acquire, the host has waited for a fence that follows OpenGL's use.
 * - OpenGL's buffer keeps its storage for as long as OpenCL's object lives.
 *
 * OpenGL's copy holds garbage from the acquire until that wait. OpenGL is watched through GLEW's function pointers.
 * STANDIN_SHARING=refuse rejects every context, and =stale shows OpenGL a buffer's first contents for ever.
 * STANDIN_SHARING_LOG names a file for one line: the window system, the acquires, and the bytes that the program read.
 */
#include <CL/cl_layer.h>
#include <GL/glew.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BUFFERS = 128, MOST_ARGUMENTS = 512, MOST_FENCES = 64, GARBAGE = 0xa5 };

typedef struct {
    cl_mem memory; /* NULL marks a free slot */
    GLuint name;
    size_t bytes;
    char *contents;
    enum { WITH_OPENGL, ACQUIRED, RELEASING } state;
    cl_event released;
    long last_bind, publications;
} Shared;

static struct _cl_icd_dispatch next, layer;
static pthread_mutex_t lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static pthread_t gl_thread;
static Shared buffers[MOST_BUFFERS];
static struct {
    cl_kernel kernel;
    cl_uint index;
    cl_mem memory;
} arguments[MOST_ARGUMENTS];
static struct {
    GLsync fence;
    long binds_before;
} fences[MOST_FENCES];
static long binds, finished_binds, fence_count, acquires;
static atomic_size_t bytes_read;
static const char *window_system = "none";
static cl_context sharing_context;

static PFNGLBINDBUFFERPROC bind_buffer;
static PFNGLDELETEBUFFERSPROC delete_buffers;
static PFNGLFENCESYNCPROC fence_sync;
static PFNGLCLIENTWAITSYNCPROC client_wait_sync;

#define GLEW_POINTER(name) (*(__typeof__(__glew##name) *)dlsym(RTLD_DEFAULT, "__glew" #name))

static void require(bool holds, const char *rule)
{
    if (holds) return;
    fprintf(stderr, "cl_khr_gl_sharing: %s\n", rule);
    abort();
}

static bool has_fault(const char *name)
{
    const char *fault = getenv("STANDIN_SHARING");
    return fault && strcmp(fault, name) == 0;
}

static Shared *find_by_memory(cl_mem memory)
{
    for (Shared *shared = buffers; shared < buffers + MOST_BUFFERS; shared++)
        if (shared->memory == memory) return shared;
    return NULL;
}

static Shared *find_by_name(GLuint name)
{
    for (Shared *shared = buffers; shared < buffers + MOST_BUFFERS; shared++)
        if (shared->memory && shared->name == name) return shared;
    return NULL;
}

/* OpenGL's side. */

static void watch_bind(GLenum target, GLuint name)
{
    pthread_mutex_lock(&lock);
    Shared *shared = find_by_name(name);
    require(!shared || shared->state != ACQUIRED, "OpenGL used a buffer that is acquired");
    require(!shared || shared->state != RELEASING, "OpenGL used a buffer before its release was waited for");
    if (shared) shared->last_bind = ++binds;
    pthread_mutex_unlock(&lock);
    bind_buffer(target, name);
}

static void watch_delete(GLsizei count, const GLuint *names)
{
    for (GLsizei i = 0; i < count; i++) require(!find_by_name(names[i]), "OpenGL deleted a buffer that is shared");
    delete_buffers(count, names);
}

static GLsync watch_fence(GLenum condition, GLbitfield flags)
{
    GLsync fence = fence_sync(condition, flags);
    if (!pthread_equal(pthread_self(), gl_thread)) return fence;
    for (int i = 0; i < MOST_FENCES; i++)
        if (fences[i].fence == fence) fences[i].fence = NULL;
    fences[fence_count % MOST_FENCES].fence = fence;
    fences[fence_count++ % MOST_FENCES].binds_before = binds;
    return fence;
}

static GLenum watch_wait(GLsync fence, GLbitfield flags, GLuint64 timeout)
{
    const GLenum result = client_wait_sync(fence, flags, timeout);
    const bool has_ended = result == GL_ALREADY_SIGNALED || result == GL_CONDITION_SATISFIED;
    for (int i = 0; has_ended && pthread_equal(pthread_self(), gl_thread) && i < MOST_FENCES; i++)
        if (fences[i].fence == fence && fences[i].binds_before > finished_binds)
            finished_binds = fences[i].binds_before;
    return result;
}

static void watch_opengl(void)
{
    gl_thread = pthread_self();
    if (GLEW_POINTER(BindBuffer) == watch_bind) return;
    bind_buffer = GLEW_POINTER(BindBuffer);
    delete_buffers = GLEW_POINTER(DeleteBuffers);
    fence_sync = GLEW_POINTER(FenceSync);
    client_wait_sync = GLEW_POINTER(ClientWaitSync);
    GLEW_POINTER(BindBuffer) = watch_bind;
    GLEW_POINTER(DeleteBuffers) = watch_delete;
    GLEW_POINTER(FenceSync) = watch_fence;
    GLEW_POINTER(ClientWaitSync) = watch_wait;
}

static void show_to_opengl(const Shared *shared)
{
    if (has_fault("stale") && shared->publications > 0) return;
    bind_buffer(GL_TEXTURE_BUFFER, shared->name);
    GLEW_POINTER(BufferSubData)(GL_TEXTURE_BUFFER, 0, (GLsizeiptr)shared->bytes, shared->contents);
    bind_buffer(GL_TEXTURE_BUFFER, 0);
}

/* Follows each wait of the host. */
static cl_int publish_released(cl_int status)
{
    if (!sharing_context || !pthread_equal(pthread_self(), gl_thread)) return status;
    for (Shared *shared = buffers; shared < buffers + MOST_BUFFERS; shared++) {
        cl_int state = CL_QUEUED;
        if (shared->memory && shared->state == RELEASING)
            next.clGetEventInfo(shared->released, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof state, &state, NULL);
        if (state != CL_COMPLETE) continue;
        next.clReleaseEvent(shared->released);
        show_to_opengl(shared);
        shared->publications++;
        shared->state = WITH_OPENGL;
    }
    return status;
}

/* OpenCL's side. */

static cl_int get_device_info(cl_device_id device, cl_device_info name, size_t size, void *value, size_t *needed)
{
    if (name != CL_DEVICE_EXTENSIONS) return next.clGetDeviceInfo(device, name, size, value, needed);
    char list[8192] = "cl_khr_gl_sharing ";
    const size_t start = strlen(list);
    const cl_int status = next.clGetDeviceInfo(device, name, sizeof list - start, list + start, NULL);
    if (needed) *needed = strlen(list) + 1;
    if (value && size <= strlen(list)) return CL_INVALID_VALUE;
    if (value) memcpy(value, list, strlen(list) + 1);
    return status;
}

static bool is_current(const char *library, const char *getter, cl_context_properties handle)
{
    void *loaded = dlopen(library, RTLD_LAZY | RTLD_NOLOAD);
    const bool matches =
        loaded && handle && (cl_context_properties)((void *(*)(void))dlsym(loaded, getter))() == handle;
    if (loaded) dlclose(loaded);
    return matches;
}

static cl_context create_context(const cl_context_properties *properties, cl_uint count, const cl_device_id *devices,
                                 void (*notify)(const char *, const void *, size_t, void *), void *user, cl_int *status)
{
    cl_context_properties own[3] = {0}, context = 0, glx = 0, egl = 0;
    for (const cl_context_properties *pair = properties; pair && pair[0]; pair += 2) {
        if (pair[0] == CL_CONTEXT_PLATFORM) memcpy(own, pair, 2 * sizeof *pair);
        if (pair[0] == CL_GL_CONTEXT_KHR) context = pair[1];
        if (pair[0] == CL_GLX_DISPLAY_KHR) glx = pair[1];
        if (pair[0] == CL_EGL_DISPLAY_KHR) egl = pair[1];
    }
    if (!context) return next.clCreateContext(properties, count, devices, notify, user, status);
    const bool is_valid = glx ? !egl && is_current("libGL.so.1", "glXGetCurrentDisplay", glx) &&
                                    is_current("libGL.so.1", "glXGetCurrentContext", context)
                              : is_current("libEGL.so.1", "eglGetCurrentDisplay", egl) &&
                                    is_current("libEGL.so.1", "eglGetCurrentContext", context);
    if (!is_valid || has_fault("refuse")) {
        *status = CL_INVALID_GL_SHAREGROUP_REFERENCE_KHR;
        return NULL;
    }
    window_system = glx ? "GLX" : "EGL";
    watch_opengl();
    return sharing_context = next.clCreateContext(own, count, devices, notify, user, status);
}

static cl_mem create_from_gl_buffer(cl_context context, cl_mem_flags flags, cl_GLuint name, cl_int *status)
{
    GLint bytes = 0;
    bind_buffer(GL_TEXTURE_BUFFER, name);
    GLEW_POINTER(GetBufferParameteriv)(GL_TEXTURE_BUFFER, GL_BUFFER_SIZE, &bytes);
    bind_buffer(GL_TEXTURE_BUFFER, 0);
    require(context == sharing_context, "the context was not made from OpenGL's");
    require(bytes > 0, "OpenGL's buffer has no storage");
    pthread_mutex_lock(&lock);
    Shared *shared = find_by_memory(NULL);
    require(shared, "too many buffers are shared");
    *shared = (Shared){next.clCreateBuffer(context, flags, bytes, NULL, status), name, bytes, malloc(bytes)};
    pthread_mutex_unlock(&lock);
    return shared->memory;
}

static cl_int release_memory(cl_mem memory)
{
    pthread_mutex_lock(&lock);
    Shared *shared = memory ? find_by_memory(memory) : NULL;
    if (shared) {
        require(shared->state == WITH_OPENGL, "a buffer was freed before it was given back to OpenGL");
        free(shared->contents);
        shared->memory = NULL;
    }
    pthread_mutex_unlock(&lock);
    return next.clReleaseMemObject(memory);
}

#define EVENTS cl_uint event_count, const cl_event *events, cl_event *event
#define SAME_EVENTS event_count, events, event

static cl_int acquire(cl_command_queue queue, cl_uint count, const cl_mem *objects, EVENTS)
{
    for (cl_uint i = 0; i < count; i++, acquires++) {
        Shared *shared = find_by_memory(objects[i]);
        require(shared && shared->state == WITH_OPENGL, "a buffer was acquired that OpenGL does not have");
        require(shared->last_bind <= finished_binds, "a buffer was acquired while OpenGL may still use it");
        shared->state = ACQUIRED;
        memset(shared->contents, GARBAGE, shared->bytes);
        show_to_opengl(shared);
    }
    return next.clEnqueueMarkerWithWaitList(queue, SAME_EVENTS);
}

static cl_int release(cl_command_queue queue, cl_uint count, const cl_mem *objects, EVENTS)
{
    for (cl_uint i = 0; i < count; i++) {
        Shared *shared = find_by_memory(objects[i]);
        require(shared && shared->state == ACQUIRED, "a buffer was released that is not acquired");
        shared->state = RELEASING;
        next.clEnqueueReadBuffer(queue, shared->memory, CL_FALSE, 0, shared->bytes, shared->contents, 0, NULL,
                                 &shared->released);
    }
    return next.clEnqueueMarkerWithWaitList(queue, SAME_EVENTS);
}

static cl_mem used(cl_mem memory)
{
    pthread_mutex_lock(&lock);
    const Shared *shared = memory ? find_by_memory(memory) : NULL;
    require(!shared || shared->state == ACQUIRED, "OpenCL used a buffer that is not acquired");
    pthread_mutex_unlock(&lock);
    return memory;
}

static cl_int set_argument(cl_kernel kernel, cl_uint index, size_t size, const void *value)
{
    cl_mem memory = NULL;
    if (value && size == sizeof(cl_mem)) memcpy(&memory, value, size);
    pthread_mutex_lock(&lock);
    bool is_noted = !memory || !find_by_memory(memory);
    for (int i = 0; i < MOST_ARGUMENTS; i++) {
        if (arguments[i].kernel == kernel && arguments[i].index == index) arguments[i].kernel = NULL;
        if (is_noted || arguments[i].kernel) continue;
        arguments[i].kernel = kernel;
        arguments[i].index = index;
        arguments[i].memory = memory;
        is_noted = true;
    }
    pthread_mutex_unlock(&lock);
    require(is_noted, "too many arguments are shared");
    return next.clSetKernelArg(kernel, index, size, value);
}

static cl_int launch(cl_command_queue queue, cl_kernel kernel, cl_uint axes, const size_t *offset, const size_t *items,
                     const size_t *group, EVENTS)
{
    pthread_mutex_lock(&lock);
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        if (arguments[i].kernel == kernel) used(arguments[i].memory);
    pthread_mutex_unlock(&lock);
    return next.clEnqueueNDRangeKernel(queue, kernel, axes, offset, items, group, SAME_EVENTS);
}

static cl_int fill(cl_command_queue queue, cl_mem to, const void *pattern, size_t size, size_t at, size_t bytes, EVENTS)
{
    return next.clEnqueueFillBuffer(queue, used(to), pattern, size, at, bytes, SAME_EVENTS);
}

static cl_int copy(cl_command_queue queue, cl_mem from, cl_mem to, size_t from_at, size_t to_at, size_t bytes, EVENTS)
{
    return next.clEnqueueCopyBuffer(queue, used(from), used(to), from_at, to_at, bytes, SAME_EVENTS);
}

static cl_int write_buffer(cl_command_queue queue, cl_mem to, cl_bool blocks, size_t at, size_t bytes, const void *from,
                           EVENTS)
{
    return next.clEnqueueWriteBuffer(queue, used(to), blocks, at, bytes, from, SAME_EVENTS);
}

static cl_int read_buffer(cl_command_queue queue, cl_mem from, cl_bool blocks, size_t at, size_t bytes, void *to,
                          EVENTS)
{
    bytes_read += bytes;
    return next.clEnqueueReadBuffer(queue, used(from), blocks, at, bytes, to, SAME_EVENTS);
}

static void *map(cl_command_queue queue, cl_mem from, cl_bool blocks, cl_map_flags flags, size_t at, size_t bytes,
                 EVENTS, cl_int *status)
{
    bytes_read += bytes;
    return next.clEnqueueMapBuffer(queue, used(from), blocks, flags, at, bytes, SAME_EVENTS, status);
}

static cl_int wait_for_events(cl_uint count, const cl_event *events)
{
    return publish_released(next.clWaitForEvents(count, events));
}

static cl_int finish(cl_command_queue queue)
{
    return publish_released(next.clFinish(queue));
}

__attribute__((destructor)) static void write_log(void)
{
    const char *path = getenv("STANDIN_SHARING_LOG");
    FILE *file = path ? fopen(path, "w") : NULL;
    if (!file) return;
    fprintf(file, "%s %ld %zu\n", window_system, acquires, (size_t)bytes_read);
    fclose(file);
}

cl_int clGetLayerInfo(cl_layer_info param_name, size_t param_value_size, void *param_value,
                      size_t *param_value_size_ret)
{
    const cl_layer_api_version version = CL_LAYER_API_VERSION_100;
    if (param_name != CL_LAYER_API_VERSION || (param_value && param_value_size < sizeof version))
        return CL_INVALID_VALUE;
    if (param_value) memcpy(param_value, &version, sizeof version);
    if (param_value_size_ret) *param_value_size_ret = sizeof version;
    return CL_SUCCESS;
}

cl_int clInitLayer(cl_uint num_entries, const struct _cl_icd_dispatch *target_dispatch, cl_uint *num_entries_ret,
                   const struct _cl_icd_dispatch **layer_dispatch_ret)
{
    const size_t offered = num_entries * sizeof(void *), bytes = offered < sizeof next ? offered : sizeof next;
    memcpy(&next, target_dispatch, bytes);
    layer = next;
    layer.clGetDeviceInfo = get_device_info;
    layer.clCreateContext = create_context;
    layer.clCreateFromGLBuffer = create_from_gl_buffer;
    layer.clReleaseMemObject = release_memory;
    layer.clEnqueueAcquireGLObjects = acquire;
    layer.clEnqueueReleaseGLObjects = release;
    layer.clSetKernelArg = set_argument;
    layer.clEnqueueNDRangeKernel = launch;
    layer.clEnqueueFillBuffer = fill;
    layer.clEnqueueCopyBuffer = copy;
    layer.clEnqueueWriteBuffer = write_buffer;
    layer.clEnqueueReadBuffer = read_buffer;
    layer.clEnqueueMapBuffer = map;
    layer.clWaitForEvents = wait_for_events;
    layer.clFinish = finish;
    *layer_dispatch_ret = &layer;
    *num_entries_ret = (cl_uint)(bytes / sizeof(void *));
    return CL_SUCCESS;
}
