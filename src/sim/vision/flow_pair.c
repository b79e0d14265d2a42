#include "sim/vision/flow_pair.h"

#include <stdlib.h>

#include "core/base/assert.h"

bool flow_pair_open(FlowPair *pair, Compute *compute, const Picture *first, const Picture *second, Error *error)
{
    ASSERT(first->width == second->width && first->height == second->height);
    *pair = (FlowPair){.compute = compute, .width = first->width};
    pair->flow = flow_create(compute, first->width, first->height, error);
    const size_t bytes = picture_bytes(first);
    if (!pair->flow || !compute_fits(compute, 2.0 * (double)bytes, (double)bytes, "the pair of pictures", error))
        return false;
    for (int i = 0; i < 2; i++) {
        pair->pictures[i] = compute_buffer(compute, bytes);
        compute_write(compute, pair->pictures[i], 0, bytes, (i ? second : first)->rgba);
    }
    return compute_check(compute, error);
}

void flow_pair_close(FlowPair *pair)
{
    flow_destroy(pair->flow);
    pair->flow = NULL;
    for (int i = 0; i < 2; i++) compute_release(pair->compute, &pair->pictures[i]);
}

Flow *flow_pair_prepare(FlowPair *pair)
{
    for (int i = 0; i < 2; i++) flow_add_picture(pair->flow, pair->pictures[i], pair->width);
    return pair->flow;
}

float *flow_field_read(Compute *compute, FlowField field, Error *error)
{
    const float *planes = compute_map(compute, field.buffer);
    if (!compute_check(compute, error)) return NULL;
    float *motion = malloc(2 * sizeof(float) * field.width * field.height), *to = motion;
    if (!motion) OUT_OF_MEMORY(error);
    for (int y = 0; motion && y < field.height; y++) {
        for (int x = 0; x < field.width; x++) {
            *to++ = planes[y * field.pitch + x];
            *to++ = planes[y * field.pitch + x + field.plane];
        }
    }
    compute_unmap(compute, field.buffer, planes);
    return motion;
}
