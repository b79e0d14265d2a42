/* 3D smoke and flames as lit textures, with the boxes that hold them. Lengths are in longest sides of the domain. */
#pragma once

#include "render/gl/gl.h"
#include "render/points/sprites.h"
#include "render/scene3d/environment.h"

enum { MOST_SLABS = 24 };

typedef struct {
    float low[3], high[3];
} Box;

/* All zeros is a valid start. */
typedef struct {
    GLuint body, glow; /* see kernels/render/volume/lighting.h */
    int size[3];
    Room rows, shade, texels;
    /* Of smoke or flames, then of flames alone: one for each slab of the domain that has any. */
    Box boxes[2][MOST_SLABS];
    int box_counts[2];
    float densest;
    float fire_place[3], fire_light[3], fire_softness; /* the flames as one lamp */
} SmokeLight;

/* The scene's first layer that shows flames, or NULL. */
const Layer *flame_layer(const Scene *scene);

bool smoke_light_update(SmokeLight *light, World *world, const Setting *setting, Error *error);
void smoke_light_release(SmokeLight *light, Compute *compute);
