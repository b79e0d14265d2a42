/* The mask of the visitors: white where one is, and clear elsewhere. It is the alpha of the camera's texture. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    return layer_camera.update(layers, input, index, error);
}

const LayerKind layer_outline = {"OUTLINE", update, NULL};
