/* Keeps a texture for each of a scene's layers up to date with the world. */
#pragma once

#include "render/layers/layer_kind.h"

const LayerKind *layer_kind(const Layer *layer);
bool layers_update(Layers *layers, const LayerInput *input, Error *error);
bool layers_complete(Layers *layers, const LayerInput *input, Error *error);

/* Its name is 0 while there is nothing to show. */
const Texture *layers_texture(const Layers *layers, const Layer *layer, int index, bool for_bloom);
void layers_release(Layers *layers, Compute *compute);

/* Whether the layer is a flat picture: a file, or the camera's picture, outline or portrait. */
static inline bool layer_is_picture(const Layer *layer)
{
    return layer->show == SHOW_PICTURE || layer->show == SHOW_CAMERA || layer->show == SHOW_OUTLINE ||
           layer->show == SHOW_PORTRAIT;
}

static inline bool scene_shows_picture(const Scene *scene)
{
    for (int index = 0; index < scene->layer_count; index++)
        if (layer_is_picture(&scene->layers[index])) return true;
    return false;
}
