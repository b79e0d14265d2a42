/* Tracers, as points. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    Texture *texture = &layers->own[index];
    const double size = input->view->scene->layers[index].size;
    return texture_shape(texture, input->width, input->height, GL_R16F, error) &&
           tracer_points_draw(&layers->tracers, input->view, input->scene3d, size, texture, error);
}

const LayerKind layer_tracers = {"TRACERS", update};
