/* The camera's picture as a texture, top row first. Its alpha is the visitors' mask. */
#pragma once

#include "render/interop/interop.h"
#include "sim/world/view.h"

/* All zeros is a valid start. */
typedef struct {
    Texture texture; /* its name is 0 until a camera has been seen */
    SharedBuffer pixels;
    int64_t pictures_seen;
} CameraTexture;

bool camera_texture_update(CameraTexture *camera, const WorldView *view, Interop *interop, Error *error);
void camera_texture_release(CameraTexture *camera);
