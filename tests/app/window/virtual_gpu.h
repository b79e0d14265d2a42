/* A stand-in for a GPU, its drivers and a display, on a virtual clock. The functions here take the place of the
 * libraries' own in the program that includes them, and pass calls on while `gpu.is_on` is not set.
 *
 * Where drivers differ, it takes the least convenient: a wait spins, and so uses processor time; a timer query counts
 * the time for which the GPU is idle; and a marker's profiling time is that at which it was queued. */
#pragma once

#include <SDL.h>
#include <dlfcn.h>
#include <math.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "core/compute/compute.h"
#include "render/gl/gl.h"
#include "support/support.h"

/* Hidden, so that the real drivers keep the real functions. */
#define STAND_IN __attribute__((visibility("hidden")))
#define REAL(name) (__extension__(__typeof__(name) *) dlsym(RTLD_NEXT, #name))

typedef enum {
    WAITS_IN_SWAP,        /* two buffers: the swap returns when its frame is on the screen */
    WAITS_AT_BACK_BUFFER, /* three, as in Mesa's dri3_find_back: the swap returns at once */
    NEVER_WAITS,          /* no vertical sync */
    SWAP_KINDS,
} SwapKind;

enum { KEPT_EVENTS = 64, MAX_SHOWN_FRAMES = 1024 };

typedef struct {
    double ready, seen; /* when the GPU had drawn it, and when it reached the screen */
    double fluid_time;
} ShownFrame;

static struct {
    bool is_on;
    SwapKind kind;
    double hertz, draw_seconds;
    bool lacks_profiling; /* every command ends at 3 ns, as with Rusticl in Mesa 22 */
    bool is_minimised;

    double now, thread_time;
    double idle_from;             /* when the GPU will have done all that is queued */
    double last_seen, back_ready; /* when the last frame reaches the screen, and when a back buffer is free */
    bool has_drawn;
    double query_start, query_end;
    struct {
        cl_event event;
        double ends, reported;
    } events[KEPT_EVENTS];
    int event_count;
    uint32_t seed;

    double fluid_time, sent_fluid_time; /* after the last step; and in the last picture that was sent to OpenGL */
    ShownFrame frames[MAX_SHOWN_FRAMES];
    int frame_count, finishes;
    double held_seconds; /* for which the swap chain has held the program back */
} gpu = {.now = 1000, .seed = 1};

static inline void gpu_use_processor(double seconds)
{
    gpu.now += seconds;
    gpu.thread_time += seconds;
}

/* Returns when the work ends. */
static inline double gpu_queue_work(double seconds)
{
    return gpu.idle_from = fmax(gpu.idle_from, gpu.now) + seconds;
}

static double wake_up_delay(void)
{
    return random_between(&gpu.seed, 0, 8e-4F);
}

static void spin_until(double time)
{
    gpu_use_processor(fmax(time - gpu.now, 0));
}

static void wait_for_display(double time)
{
    if (time <= gpu.now) return;
    gpu.held_seconds += time - gpu.now;
    spin_until(time + wake_up_delay());
}

/* ---- The clock ---- */

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the libraries' headers have reserved names
STAND_IN int clock_gettime(clockid_t clock, struct timespec *time)
{
    if (gettid() != getpid() || !gpu.is_on) return (int)syscall(SYS_clock_gettime, clock, time);
    const double seconds = clock == CLOCK_THREAD_CPUTIME_ID ? gpu.thread_time : gpu.now;
    *time = (struct timespec){(time_t)seconds, (long)(1e9 * fmod(seconds, 1))};
    return 0;
}

STAND_IN int nanosleep(const struct timespec *length, struct timespec *left)
{
    if (gettid() != getpid() || !gpu.is_on) return REAL(nanosleep)(length, left);
    gpu.now += (double)length->tv_sec + 1e-9 * (double)length->tv_nsec + wake_up_delay();
    return 0;
}

void SDL_Delay(Uint32 milliseconds)
{
    nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000L}, NULL);
}

/* ---- The display ---- */

int SDL_GetCurrentDisplayMode(int display, SDL_DisplayMode *mode)
{
    const int status = REAL(SDL_GetCurrentDisplayMode)(display, mode);
    mode->refresh_rate = (int)gpu.hertz;
    return status;
}

Uint32 SDL_GetWindowFlags(SDL_Window *window)
{
    return REAL(SDL_GetWindowFlags)(window) | (gpu.is_minimised ? SDL_WINDOW_MINIMIZED : 0);
}

void SDL_GL_SwapWindow(SDL_Window *window)
{
    if (!gpu.is_on) {
        REAL(SDL_GL_SwapWindow)(window);
        return;
    }
    const double ready = gpu_queue_work(0), refresh = ceil(fmax(ready, gpu.last_seen + 1e-6) * gpu.hertz) / gpu.hertz;
    const double seen = gpu.kind == NEVER_WAITS ? ready : refresh;
    if (gpu.frame_count < MAX_SHOWN_FRAMES)
        gpu.frames[gpu.frame_count++] = (ShownFrame){ready, seen, gpu.sent_fluid_time};
    /* The third buffer is free once the frame before this one has replaced it. */
    gpu.back_ready = gpu.kind == WAITS_AT_BACK_BUFFER ? gpu.last_seen : 0;
    gpu.last_seen = seen;
    gpu.has_drawn = false;
    if (gpu.kind == WAITS_IN_SWAP) wait_for_display(seen);
}

/* ---- OpenGL ---- */

STAND_IN const GLubyte *glGetString(GLenum name)
{
    return name == GL_RENDERER ? (const GLubyte *)"Stand-in GPU" : REAL(glGetString)(name);
}

static void use_framebuffer(void)
{
    GLint framebuffer;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &framebuffer);
    if (framebuffer == 0) wait_for_display(gpu.back_ready);
}

STAND_IN void glClear(GLbitfield mask)
{
    use_framebuffer();
}

STAND_IN void glDrawArrays(GLenum mode, GLint first, GLsizei count)
{
    use_framebuffer();
    if (!gpu.has_drawn) gpu_queue_work(gpu.draw_seconds);
    gpu.has_drawn = true;
}

STAND_IN void glFinish(void)
{
    gpu.finishes++;
    spin_until(gpu.idle_from);
}

static void begin_query(GLenum target, GLuint query)
{
    gpu.query_start = gpu_queue_work(0);
}

static void end_query(GLenum target)
{
    gpu.query_end = gpu_queue_work(0);
}

static void read_query(GLuint query, GLenum name, GLuint64 *nanoseconds)
{
    assert_int_equal(name, GL_QUERY_RESULT);
    spin_until(gpu.query_end);
    *nanoseconds = (GLuint64)(1e9 * (gpu.query_end - gpu.query_start));
}

/* GLEW calls these through pointers, which it fills when a context is made. */
static inline void gpu_replace_queries(void)
{
    glBeginQuery = begin_query;
    glEndQuery = end_query;
    glGetQueryObjectui64v = read_query;
}

/* ---- OpenCL ---- */

/* An event is kept alive, so that no other gets its address. */
static cl_int note_event(cl_int status, const cl_event *event, bool is_marker)
{
    if (!gpu.is_on || !event || status != CL_SUCCESS) return status;
    const int slot = gpu.event_count++ % KEPT_EVENTS;
    if (gpu.events[slot].event) clReleaseEvent(gpu.events[slot].event);
    clRetainEvent(gpu.events[slot].event = *event);
    gpu.events[slot].ends = gpu_queue_work(2e-6);
    gpu.events[slot].reported = is_marker ? gpu.now : gpu.events[slot].ends;
    return status;
}

static int slot_of(cl_event event)
{
    for (int slot = 0; gpu.is_on && slot < KEPT_EVENTS; slot++)
        if (gpu.events[slot].event == event) return slot;
    return -1;
}

static inline void gpu_switch_off(void)
{
    for (int slot = 0; slot < KEPT_EVENTS; slot++) {
        if (gpu.events[slot].event) clReleaseEvent(gpu.events[slot].event);
        gpu.events[slot].event = NULL;
    }
    gpu.is_on = false;
}

STAND_IN cl_int clEnqueueFillBuffer(cl_command_queue queue, cl_mem buffer, const void *pattern, size_t pattern_size,
                                    size_t offset, size_t size, cl_uint count, const cl_event *list, cl_event *event)
{
    return note_event(REAL(clEnqueueFillBuffer)(queue, buffer, pattern, pattern_size, offset, size, count, list, event),
                      event, false);
}

/* All that is read but the picture is a few flags. */
STAND_IN cl_int clEnqueueReadBuffer(cl_command_queue queue, cl_mem buffer, cl_bool blocks, size_t offset, size_t size,
                                    void *to, cl_uint count, const cl_event *list, cl_event *event)
{
    if (size > 64) gpu.sent_fluid_time = gpu.fluid_time;
    gpu.finishes += blocks != 0;
    return note_event(REAL(clEnqueueReadBuffer)(queue, buffer, blocks, offset, size, to, count, list, event), event,
                      false);
}

STAND_IN cl_int clEnqueueMarkerWithWaitList(cl_command_queue queue, cl_uint count, const cl_event *list,
                                            cl_event *event)
{
    return note_event(REAL(clEnqueueMarkerWithWaitList)(queue, count, list, event), event, true);
}

STAND_IN cl_int clWaitForEvents(cl_uint count, const cl_event *list)
{
    const int slot = slot_of(list[count - 1]);
    if (slot >= 0) spin_until(gpu.events[slot].ends);
    return REAL(clWaitForEvents)(count, list);
}

STAND_IN cl_int clFinish(cl_command_queue queue)
{
    glFinish();
    return REAL(clFinish)(queue);
}

STAND_IN cl_int clGetEventInfo(cl_event event, cl_event_info name, size_t size, void *value, size_t *written)
{
    const int slot = name == CL_EVENT_COMMAND_EXECUTION_STATUS ? slot_of(event) : -1;
    if (slot < 0) return REAL(clGetEventInfo)(event, name, size, value, written);
    const bool has_ended = gpu.events[slot].ends <= gpu.now;
    *(cl_int *)value = has_ended ? CL_COMPLETE : CL_RUNNING;
    return has_ended ? REAL(clWaitForEvents)(1, &event) : CL_SUCCESS;
}

STAND_IN cl_int clGetEventProfilingInfo(cl_event event, cl_profiling_info name, size_t size, void *value,
                                        size_t *written)
{
    const int slot = slot_of(event);
    if (slot < 0) return REAL(clGetEventProfilingInfo)(event, name, size, value, written);
    if (gpu.events[slot].ends > gpu.now) return CL_PROFILING_INFO_NOT_AVAILABLE;
    *(cl_ulong *)value = gpu.lacks_profiling ? 3 : (cl_ulong)(1e9 * gpu.events[slot].reported);
    return CL_SUCCESS;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
