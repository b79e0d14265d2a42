/* The mask of the visitors: white where one is, and clear elsewhere. It is the alpha of the camera's texture. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, World *world, int index, const int pixels[2], Error *error)
{
    return layer_camera.update(layers, world, index, pixels, error);
}

const LayerKind layer_outline = {"OUTLINE", update};
