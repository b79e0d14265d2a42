/* Tracers, as points. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    const WorldView *view = input->view;
    SharedBuffer *state = &layers->shared[index];
    layers->pending[index].points = view->tracers.count;
    layers->pending[index].plane = view->tracers.plane;
    if (view->tracers.count == 0) return true;
    const size_t bytes = sizeof(float) * view->tracers.plane * (view->scene->dimensions + 1);
    if (!shared_buffer_acquire(state, input->interop, bytes, error)) return false;
    compute_copy(view->compute, state->buffer, view->tracers.state, bytes);
    interop_to_buffer(state, bytes);
    return true;
}

static bool complete(Layers *layers, const LayerInput *input, int index, Error *error)
{
    Texture *texture = &layers->own[index];
    const TracerVertices vertices = {layers->shared[index].name, layers->pending[index].points,
                                     layers->pending[index].plane};
    /* On an upright screen the domain is higher than it was written, and tracers keep their size in metres. */
    const WorldView *view = input->view;
    const double size =
        layers->pending[index].layer.size * view->written->domain.size.at[1] / view->scene->domain.size.at[1];
    return texture_shape(texture, input->width, input->height, GL_R16F, error) &&
           tracer_points_draw(&layers->tracer_shader, vertices, input->scene3d, size, texture, error);
}

const LayerKind layer_tracers = {"TRACERS", update, complete};
