/* What the camera sees. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    (void)index;
    return camera_texture_update(&layers->camera, input->view, input->interop, error);
}

const LayerKind layer_camera = {"CAMERA", update, NULL};
