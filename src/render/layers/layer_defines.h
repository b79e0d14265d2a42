/* Describes a scene's view and layers to the shaders. */
#pragma once

#include "render/layers/layers.h"

/* Which layers a shader gets. For the bloom it gets all, with the coarse textures of particles. */
typedef enum { LAYERS_NONE, LAYERS_PICTURES, LAYERS_ALL, LAYERS_FOR_BLOOM } LayerSet;

/* With `transparent`, the background is black. */
void view_define(ShaderVariant *shader, const ViewSettings *view, bool transparent);

/* For shaders/layers/layers.glsl. Pictures are cropped to fill a rectangle of this aspect ratio. Gives the number of
 * layers that have something to show. */
int layers_define(const Layers *layers, ShaderVariant *shader, const Scene *scene, LayerSet set, double aspect);
/* Binds their textures for the program in use. */
void layers_bind(const Layers *layers, const Scene *scene, LayerSet set);
