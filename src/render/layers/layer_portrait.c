/* The visitors' portrait. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    (void)index;
    return portrait_texture_update(&layers->portrait, input->view, input->interop, error);
}

const LayerKind layer_portrait = {"PORTRAIT", update, NULL};
