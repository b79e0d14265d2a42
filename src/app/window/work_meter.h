/* Measures the work in a window's frames, without what they wait for. A frame is a run of phases. Each has the thread's
 * own processor time, and the device's time from OpenCL's profiling or from an OpenGL timer query. The results are read
 * a frame or two later, so that nothing waits for them. */
#pragma once

#include "core/compute/compute.h"
#include "render/gl/gl.h"

typedef enum {
    PHASE_HOST,        /* queues nothing worth timing */
    PHASE_STEPS,       /* queues the fluid's steps */
    PHASE_COMPUTE,     /* queues other kernels: the camera's, or those that prepare the picture */
    PHASE_DEVICE_WAIT, /* waits for OpenCL */
    PHASE_DRAW_WAIT,   /* waits for the last frame's draws; entering it does that */
    PHASE_DRAW,        /* draws with OpenGL; at most once in a frame */
    PHASE_SWAP,
} PhaseKind;

enum { MAX_PHASES = 12, METERED_FRAMES = 3 };

typedef struct {
    PhaseKind kind;
    cl_event stamp;           /* ends on the device as the phase begins there; may be NULL */
    double wall, thread_time; /* s, at its beginning */
} Phase;

/* What a frame did, and what that cost. */
typedef struct {
    int steps;
    double step_seconds; /* the wall time that one step stands for */
    double interval;     /* wall seconds since the last frame that took steps */
    bool is_typical;     /* it may decide the quality */
    double stepping_seconds, other_seconds;
} FrameWork;

typedef struct {
    FrameWork work;
    Phase phases[MAX_PHASES]; /* the last only marks the end */
    int phase_count;
    double draw_seconds;
} MeteredFrame;

/* All zeros is a valid start, but for `is_software`. */
typedef struct {
    bool is_software;                    /* OpenGL draws on the processor, and is timed by the wall clock */
    bool lacks_stamps;                   /* the device's profiling gives no usable times */
    MeteredFrame frames[METERED_FRAMES]; /* a ring */
    int64_t ended, taken;                /* frames */
    cl_context context;
    cl_mem stamp_buffer;
    GLuint query;
    MeteredFrame *queried; /* the frame whose draws the query is timing, or NULL */
} WorkMeter;

/* Needs the OpenGL context. */
void work_meter_release(WorkMeter *meter);

/* Begins a frame in PHASE_HOST. It replaces one that was begun and not ended. */
void work_meter_begin_frame(WorkMeter *meter);
/* Does nothing outside a frame. */
void work_meter_enter(WorkMeter *meter, Compute *compute, PhaseKind kind);
/* `work` is what the frame did. Follow this with work_meter_take, until that gives no more. */
void work_meter_end_frame(WorkMeter *meter, Compute *compute, FrameWork work);

/* Gives the oldest frame whose times have arrived. It waits only if the device is METERED_FRAMES behind, as when a
 * hidden window draws nothing, and so bounds the queue. */
bool work_meter_take(WorkMeter *meter, FrameWork *work);
