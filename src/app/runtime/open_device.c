#include "app/runtime/open_device.h"

#include <stdio.h>

#include "io/devices/choice.h"
#include "render/gl/gl.h"
#include "render/interop/interop.h"

DrawingGpu current_drawing_gpu(void)
{
    DrawingGpu gpu = {0};
    const char *vendor = (const char *)glGetString(GL_VENDOR), *renderer = (const char *)glGetString(GL_RENDERER);
    if (!vendor || !renderer || is_software_renderer(renderer)) return gpu;
    snprintf(gpu.vendor, sizeof gpu.vendor, "%s", vendor);
    snprintf(gpu.renderer, sizeof gpu.renderer, "%s", renderer);
    if (GLEW_EXT_memory_object && glGetUnsignedBytei_vEXT) glGetUnsignedBytei_vEXT(GL_DEVICE_UUID_EXT, 0, gpu.uuid);
    glGetError(); /* a driver that gives no UUID is no failure */
    return gpu;
}

typedef struct {
    DrawingGpu drawing;
    int local_rank, number;
    bool is_made;
    Error *error;
} Choosing;

static void choose(void *context)
{
    Choosing *job = context;
    job->is_made = choice_make(&job->drawing, job->local_rank, &job->number, job->error);
}

Compute *open_device(DeviceRequest request, Error *error)
{
    if (request.number == DEVICE_AUTOMATIC) {
        Choosing job = {.local_rank = request.communicator ? request.communicator->local_rank : 0, .error = error};
        if (request.is_drawn) job.drawing = current_drawing_gpu();
        background_compile((Callback){choose, &job}, NULL, request.while_trying);
        if (!job.is_made) return NULL;
        request.number = job.number;
    }
    Compute *compute =
        request.is_drawn ? interop_open_compute(request.number, error) : compute_open(request.number, 0, error);
    if (compute) choice_guard(compute);
    return compute;
}
