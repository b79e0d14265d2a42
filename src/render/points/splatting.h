/* Draws a layer of particles into a texture, by OpenGL or by a kernel. */
#pragma once

#include "render/gl/gl.h"
#include "render/points/sprites.h"

/* All zeros is a valid start. Layers share it. */
typedef struct {
    Marks marks;
    Room members, band_sums, texels; /* for the kernel */
    Texture sums;                    /* the rest is for OpenGL */
    GLuint buffer, mark_shader, texel_shader;
} Sprites;

/* `glow` gets the means of blocks of `picture`: bloom's few look-ups would hit or miss single particles, and flicker.
 * Neither is made if the layer has no cloud. */
bool sprites_draw(Sprites *sprites, const World *world, const Layer *layer, int width, int height, Texture *picture,
                  Texture *glow, Error *error);
void sprites_release(Sprites *sprites, Compute *compute);
