/* Splats a layer of particles into a texture: by OpenGL on a GPU, and by a kernel on a software renderer. */
#pragma once

#include "render/gl/device_buffer.h"
#include "render/gl/shader_variant.h"
#include "render/points/sprites.h"

/* All zeros is a valid start. Layers share it. */
typedef struct {
    ScratchBuffer sprites, bins, band_sums; /* for the kernel */
    Texture sums;                           /* the rest is for OpenGL */
    ShaderVariant sprite_shader, pack_shader;
} Splatter;

/* What belongs to one layer. Neither texture is made if the layer has no cloud. */
typedef struct {
    SharedBuffer *shared; /* the kernel's texels, or OpenGL's sprites */
    Texture *picture;
    Texture
        *coarse; /* the means of blocks of `picture`, since the bloom's few taps would hit or miss single particles */
} SplatLayer;

/* Queues the kernels, and gives the number of sprites that are left to splatter_draw. */
bool splatter_update(Splatter *splatter, const SpriteView *view, const Layer *layer, SplatLayer to, int *left,
                     Error *error);
/* Follows interop_finish. */
bool splatter_draw(Splatter *splatter, Compute *compute, const Layer *layer, SplatLayer to, int count, Error *error);
void splatter_release(Splatter *splatter, Compute *compute);
