/* What the camera sees. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    (void)index;
    const WorldView *view = input->view;
    if (!view->camera_picture->rgba || view->pictures_seen == layers->pictures_seen) return true;
    layers->pictures_seen = view->pictures_seen;
    return texture_take_picture(&layers->camera, view->camera_picture, error);
}

const LayerKind layer_camera = {"CAMERA", update, NULL};
