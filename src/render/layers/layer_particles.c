/* Particles, as sprites and streaks. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    const SpriteView view = {input->view, input->scene3d, input->width, input->height};
    return splatter_draw(&layers->splatter, &view, &input->view->scene->layers[index], &layers->own[index],
                         &layers->coarse[index], error);
}

const LayerKind layer_particles = {"ADDED_SPRITES", update};
