/* Splats a layer of particles into a texture: by OpenGL on a GPU, and by a kernel on a software renderer. */
#pragma once

#include "render/gl/gl.h"
#include "render/points/sprites.h"

/* All zeros is a valid start. Layers share it. */
typedef struct {
    SpriteList sprites;
    DeviceBuffer bins, band_sums, texels; /* for the kernel */
    Texture sums;                         /* the rest is for OpenGL */
    GLuint buffer, sprite_shader, pack_shader;
} Splatter;

/* `coarse` gets the means of blocks of `picture`, for the bloom, whose few taps would hit or miss single particles,
 * and flicker. Neither texture is made if the layer has no cloud. */
bool splatter_draw(Splatter *splatter, const SpriteView *view, const Layer *layer, Texture *picture, Texture *coarse,
                   Error *error);
void splatter_release(Splatter *splatter, Compute *compute);
