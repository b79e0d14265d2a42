/* The visitors' portrait. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, World *world, int index, const int pixels[2], Error *error)
{
    (void)index;
    (void)pixels;
    return reflection_update(&layers->reflection, world, error);
}

const LayerKind layer_portrait = {"PORTRAIT", update};
