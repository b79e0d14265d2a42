/* Projects the particles that a layer shows into the picture, as sprites. */
#pragma once

#include "kernels/render/points/sprites.h"
#include "render/interop/interop.h"
#include "render/scene3d/scene3d.h"

/* What the particles are seen in. */
typedef struct {
    const WorldView *world;
    Interop *interop;
    const Scene3d *scene3d; /* NULL in 2D */
    int width, height;      /* pixels */
} SpriteView;

/* How many sprites the layer's clouds make, with those that pad their rows. */
int sprites_count(const WorldView *world, const Layer *layer);
/* The way of splatting that the first of them to have a wish asks for, or -1. */
int sprites_path(const WorldView *world, const Layer *layer);
void sprites_make(cl_mem sprites, const SpriteView *view, const Layer *layer);
