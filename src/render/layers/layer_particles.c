/* Particles, as sprites and streaks. */
#include "render/layers/layer_kind.h"

static SplatLayer target_of(Layers *layers, int index)
{
    return (SplatLayer){&layers->shared[index], &layers->own[index], &layers->coarse[index]};
}

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    const SpriteView view = {input->view, input->interop, input->scene3d, input->width, input->height};
    return splatter_update(&layers->splatter, &view, &input->view->scene->layers[index], target_of(layers, index),
                           &layers->pending[index].points, error);
}

static bool complete(Layers *layers, const LayerInput *input, int index, Error *error)
{
    return splatter_draw(&layers->splatter, input->view->compute, &layers->pending[index].layer,
                         target_of(layers, index), layers->pending[index].points, error);
}

const LayerKind layer_particles = {"ADDED_SPRITES", update, complete};
