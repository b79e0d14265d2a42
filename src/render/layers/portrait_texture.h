/* The visitors' portrait as a texture, for `camera.reflection` and for layers. shaders/layers/portrait.glsl reads it.
 */
#pragma once

#include "render/gl/shader_variant.h"
#include "sim/world/world.h"

/* All zeros is a valid start. */
typedef struct {
    Texture texture; /* its name is 0 while there is nothing to show */
    int64_t changes; /* of the portrait that it holds */
    cl_mem texels;
} Reflection;

bool reflection_update(Reflection *reflection, const World *world, Error *error);

/* `aspect` is that of the rectangle which the portrait is cropped to fill. */
void define_reflection(ShaderVariant *shader, const Reflection *reflection, const Scene *scene, double aspect);

/* The control that draws a 3D liquid into the visitors' outline, or -1. Its figure then wears the portrait. */
int reflection_wearer(const Scene *scene);
/* The height in metres from which the figure wears it in full, as worn_portrait.glsl has it; infinite if none does. */
float reflection_worn_above(const Reflection *reflection, const Scene *scene);

/* For a 3D liquid, with its shader in use. `scale` leads from metres to the shader's lengths. */
void reflection_bind(const Reflection *reflection, const World *world, float scale, int unit);
void reflection_release(Reflection *reflection, Compute *compute);
