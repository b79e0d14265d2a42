#include "core/compute/sibling.h"

#include <stdlib.h>

static Compute *open_queue(const Compute *other, cl_command_queue_properties properties, Error *error)
{
    Compute *compute = calloc(1, sizeof *compute);
    if (!compute) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    compute->device = other->device;
    compute->lanes = other->lanes;
    cl_int status = clRetainContext(other->context);
    if (compute_note(compute, status, "opening the device")) {
        compute->context = other->context;
        compute->queue = clCreateCommandQueue(compute->context, compute->device.id, properties, &status);
        compute_note(compute, status, "opening a queue");
    }
    if (compute_check(compute, error)) return compute;
    compute_close(compute);
    return NULL;
}

Compute *compute_open_sibling(const Compute *other, Error *error)
{
    return open_queue(other, 0, error);
}

Compute *compute_open_twin(const Compute *other, Error *error)
{
    cl_command_queue_properties properties = 0;
    clGetCommandQueueInfo(other->queue, CL_QUEUE_PROPERTIES, sizeof properties, &properties, NULL);
    Compute *compute = open_queue(other, properties, error);
    if (compute) compute->shares_with_gl = other->shares_with_gl;
    return compute;
}

cl_event compute_mark(Compute *compute)
{
    cl_event mark = NULL;
    /* Another queue may wait only for an event whose own queue has been flushed. */
    if (!compute->failure.status &&
        compute_note(compute, clEnqueueMarkerWithWaitList(compute->queue, 0, NULL, &mark), "marking the queue"))
        compute_note(compute, clFlush(compute->queue), "marking the queue");
    return mark;
}

void compute_follow(Compute *compute, cl_event *mark)
{
    if (!*mark) return;
    compute_note(compute, clEnqueueBarrierWithWaitList(compute->queue, 1, mark, NULL), "following another queue");
    clReleaseEvent(*mark);
    *mark = NULL;
}
