/* Projects the particles that a layer shows into the picture, as sprites. */
#pragma once

#include "kernels/render/points/sprites.h"
#include "render/gl/device_buffer.h"
#include "render/scene3d/scene3d.h"

/* What the particles are seen in. */
typedef struct {
    const WorldView *world;
    const Scene3d *scene3d; /* NULL in 2D */
    int width, height;      /* pixels */
} SpriteView;

/* All zeros is a valid start. */
typedef struct {
    DeviceBuffer storage;
    int count;
    int path; /* the way of splatting that their clouds ask for, or -1 */
} SpriteList;

bool sprite_list_make(SpriteList *sprites, const SpriteView *view, const Layer *layer, Error *error);
