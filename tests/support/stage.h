/* Pictures for a camera, and pictures of a world. */
#pragma once

#include "support/fluid.h"

/* A fixed pattern, red at the left and blue at the right, with a textured square `shift` pixels right of the middle.
 * `gain` multiplies the brightness. The caller frees the pixels. */
Picture camera_picture(int width, int height, int shift, float gain);
void show_camera_picture(World *world, Picture picture, double interval);

/* Makes an OpenGL context current, which lasts until the program ends. */
void open_unseen_display(void);
/* Opens that display if need be. The caller frees the pixels. */
Picture draw_world(World *world, int width, int height, bool transparent);

static inline const uint8_t *pixel_at(const Picture *picture, double x, double y)
{
    return picture->rgba + 4 * ((size_t)(y * picture->height) * picture->width + (size_t)(x * picture->width));
}
