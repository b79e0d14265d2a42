/* The visitors' portrait as a texture, for `camera.reflection` and for layers. shaders/layers/portrait.glsl reads it.
 */
#pragma once

#include "render/gl/shader_variant.h"
#include "render/interop/interop.h"
#include "sim/world/view.h"

/* All zeros is a valid start. */
typedef struct {
    Texture texture; /* its name is 0 while there is nothing to show */
    int64_t changes; /* of the portrait that it holds */
    SharedBuffer texels;
} PortraitTexture;

bool portrait_texture_update(PortraitTexture *portrait, const WorldView *view, Interop *interop, Error *error);

/* Defines REFLECTION, if there is a portrait and `strength` is above 0. The portrait is cropped to fill a rectangle of
 * this aspect ratio. */
void portrait_texture_define(const PortraitTexture *portrait, ShaderVariant *shader, double strength, double aspect);
void portrait_texture_bind(const PortraitTexture *portrait);
void portrait_texture_release(PortraitTexture *portrait);
