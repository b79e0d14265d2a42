/* Describes a scene's view and layers to shaders/layers/layers.glsl. */
#pragma once

#include "render/gl/shader_variant.h"
#include "render/layers/layers.h"

/* The first texture unit that the layers leave free. */
enum { UNIT_AFTER_LAYERS = MAX_LAYERS + 4 };

void define_view(ShaderVariant *shader, const Scene *scene, bool transparent);

/* Goes on from the defines that the caller has written, makes the shader current and gives it the layers' textures. */
bool use_with_layers(ShaderVariant *shader, const char *path, const Scene *scene, const Layers *layers, bool for_glow,
                     Error *error);
