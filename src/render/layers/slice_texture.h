/* A plane as smooth textures: all of a 2D liquid, or the slice of a 3D scene. */
#pragma once

#include "render/gl/gl.h"
#include "sim/world/world.h"

typedef float Quad[4];

/* All zeros is a valid start. */
typedef struct {
    int axes[3];         /* along the rows, along the columns, and across the plane */
    int cells[2], plane; /* the plane counts cells from the low side */
    int times;           /* texels for each cell along a side */
    Quad *look, *values, *wide,
        *large;            /* the water's BLOCK_APPEARANCE; a quantity in cells; enlarged along rows; and fully */
    Texture outline, body; /* see shaders/layers/layers.glsl and shaders/flat/liquid.glsl */
} Slab;

/* In 3D, whether it is shown on the slice. Black-body temperature is shown as flames. */
bool is_field(const Layer *layer);
bool shows_field(const Scene *scene);

/* Takes in the water and makes `outline`, and in 2D `body`. `width` is the pixels that the plane may cover. */
bool slab_update(Slab *slab, World *world, int width, Error *error);

/* After slab_update: the place in the layer's gradient. */
bool slab_field(Slab *slab, World *world, const Layer *layer, Texture *texture, Error *error);
/* With shaders/scene3d/slice.glsl in use. Gives the plane's place, in longest sides as `sides` are. */
float slab_draw(const Slab *slab, const Scene *scene, const float sides[3]);
void slab_release(Slab *slab);
