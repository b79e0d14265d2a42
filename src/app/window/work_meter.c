#include "app/window/work_meter.h"

#include <math.h>

#include "core/base/assert.h"
#include "core/base/clock.h"

static const double longest_phase = 100; /* s; a longer time between stamps is a driver's error */

static double thread_seconds(void)
{
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + (double)used.tv_nsec * 1e-9;
}

static bool queues_kernels(PhaseKind kind)
{
    return kind == PHASE_STEPS || kind == PHASE_COMPUTE;
}

static MeteredFrame *current_frame(WorkMeter *meter)
{
    return &meter->frames[meter->ended % METERED_FRAMES];
}

static void clear_frame(WorkMeter *meter, MeteredFrame *frame)
{
    for (int i = 0; i < frame->phase_count; i++)
        if (frame->phases[i].stamp) clReleaseEvent(frame->phases[i].stamp);
    if (meter->queried == frame) meter->queried = NULL;
    *frame = (MeteredFrame){0};
}

void work_meter_release(WorkMeter *meter)
{
    for (int i = 0; i < METERED_FRAMES; i++) clear_frame(meter, &meter->frames[i]);
    if (meter->stamp_buffer) clReleaseMemObject(meter->stamp_buffer);
    if (meter->query) glDeleteQueries(1, &meter->query);
    *meter = (WorkMeter){0};
}

/* A stamp is a fill of four bytes. A marker would not do: Intel's driver times one before the work ahead of it has
 * ended. The buffer is the meter's own, since the show may move to another device and close this one. */
static cl_event queue_stamp(WorkMeter *meter, const Compute *compute)
{
    const cl_uint zero = 0;
    if (meter->context != compute->context || !meter->stamp_buffer) {
        if (meter->stamp_buffer) clReleaseMemObject(meter->stamp_buffer);
        meter->context = compute->context;
        meter->stamp_buffer = clCreateBuffer(compute->context, CL_MEM_READ_WRITE, sizeof zero, NULL, NULL);
    }
    cl_event stamp;
    if (!meter->stamp_buffer || clEnqueueFillBuffer(compute->queue, meter->stamp_buffer, &zero, sizeof zero, 0,
                                                    sizeof zero, 0, NULL, &stamp) != CL_SUCCESS)
        return NULL;
    clFlush(compute->queue);
    return stamp;
}

static void await_draws(WorkMeter *meter)
{
    if (!meter->queried) return;
    GLuint64 nanoseconds = 0;
    glGetQueryObjectui64v(meter->query, GL_QUERY_RESULT, &nanoseconds);
    meter->queried->draw_seconds = 1e-9 * (double)nanoseconds;
    meter->queried = NULL;
}

void work_meter_begin_frame(WorkMeter *meter)
{
    ASSERT(meter->ended - meter->taken < METERED_FRAMES);
    MeteredFrame *frame = current_frame(meter);
    clear_frame(meter, frame);
    frame->phases[frame->phase_count++] = (Phase){PHASE_HOST, NULL, clock_seconds(), thread_seconds()};
}

void work_meter_enter(WorkMeter *meter, Compute *compute, PhaseKind kind)
{
    MeteredFrame *frame = current_frame(meter);
    if (frame->phase_count == 0) return;
    ASSERT(frame->phase_count < MAX_PHASES);
    const PhaseKind last = frame->phases[frame->phase_count - 1].kind;
    if (last == PHASE_DRAW && !meter->is_software) glEndQuery(GL_TIME_ELAPSED);
    cl_event stamp = queues_kernels(last) || queues_kernels(kind) ? queue_stamp(meter, compute) : NULL;
    frame->phases[frame->phase_count++] = (Phase){kind, stamp, clock_seconds(), thread_seconds()};

    if (kind == PHASE_DRAW_WAIT) await_draws(meter);
    if (kind != PHASE_DRAW || meter->is_software) return;
    /* The query is the difference of two time stamps, so it would count any wait within it. */
    ASSERT(!meter->queried);
    if (!meter->query) glGenQueries(1, &meter->query);
    glBeginQuery(GL_TIME_ELAPSED, meter->query);
    meter->queried = frame;
}

void work_meter_end_frame(WorkMeter *meter, Compute *compute, FrameWork work)
{
    work_meter_enter(meter, compute, PHASE_HOST);
    current_frame(meter)->work = work;
    meter->ended++;
}

static cl_event last_stamp(const MeteredFrame *frame)
{
    for (int i = frame->phase_count - 1; i >= 0; i--)
        if (frame->phases[i].stamp) return frame->phases[i].stamp;
    return NULL;
}

static bool has_ended(cl_event event)
{
    cl_int state = CL_COMPLETE;
    if (event) clGetEventInfo(event, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof state, &state, NULL);
    return state <= CL_COMPLETE;
}

/* The device's time for a phase, or NaN if the driver gives none that can be true. */
static double device_seconds(const Phase *phase)
{
    cl_ulong ends[2] = {0, 0};
    for (int i = 0; i < 2 && phase[i].stamp; i++)
        clGetEventProfilingInfo(phase[i].stamp, CL_PROFILING_COMMAND_END, sizeof *ends, &ends[i], NULL);
    const double seconds = 1e-9 * (double)(ends[1] - ends[0]);
    return ends[0] > 0 && ends[1] >= ends[0] && seconds < longest_phase ? seconds : NAN;
}

static FrameWork sum_phases(WorkMeter *meter, const MeteredFrame *frame)
{
    const Phase *first = frame->phases, *end = first + frame->phase_count - 1;
    /* Rusticl in Mesa 22 gives every command the same times. */
    double stamped = 0;
    for (const Phase *phase = first; phase < end; phase++)
        if (queues_kernels(phase->kind)) stamped += device_seconds(phase);
    if (last_stamp(frame)) meter->lacks_stamps = !(stamped > 0);

    /* Host and device work on a phase at the same time, so it takes as long as the slower of them. Without stamps, the
     * device's work shows only in how long the host waits. */
    FrameWork work = frame->work;
    for (const Phase *phase = first; phase < end; phase++) {
        const double wall = phase[1].wall - phase->wall, host = phase[1].thread_time - phase->thread_time;
        const double queued = meter->lacks_stamps ? wall : fmax(host, device_seconds(phase));
        switch (phase->kind) {
        case PHASE_HOST: work.other_seconds += host; break;
        case PHASE_STEPS: work.stepping_seconds += queued; break;
        case PHASE_COMPUTE: work.other_seconds += queued; break;
        case PHASE_DEVICE_WAIT: work.stepping_seconds += meter->lacks_stamps ? wall : 0; break;
        case PHASE_DRAW: work.other_seconds += fmax(host, frame->draw_seconds); break;
        case PHASE_DRAW_WAIT:
        case PHASE_SWAP: break;
        }
    }
    /* A software renderer draws on threads of its own and in the swap, and waits for no display. */
    if (meter->is_software) work.other_seconds = fmax(end->wall - first->wall - work.stepping_seconds, 0);
    return work;
}

bool work_meter_take(WorkMeter *meter, FrameWork *work)
{
    if (meter->taken == meter->ended) return false;
    MeteredFrame *frame = &meter->frames[meter->taken % METERED_FRAMES];
    cl_event stamp = last_stamp(frame);
    if (meter->ended - meter->taken < METERED_FRAMES && (meter->queried == frame || !has_ended(stamp))) return false;
    if (meter->queried == frame) await_draws(meter);
    if (!has_ended(stamp)) clWaitForEvents(1, &stamp);
    *work = sum_phases(meter, frame);
    clear_frame(meter, frame);
    meter->taken++;
    return true;
}
