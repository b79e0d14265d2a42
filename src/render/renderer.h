/* Draws a world. An OpenGL 3.3 context must be current in every call. */
#pragma once

#include "core/base/picture.h"
#include "render/gl/pixel_readback.h"
#include "render/rendition.h"

typedef struct World World;
typedef struct Renderer Renderer;

/* The world must outlive the renderer. */
Renderer *renderer_create(World *world, Error *error);
void renderer_destroy(Renderer *renderer);

/* Draws only this share of the pixels along each side, and upscales them. It is 1 at first. Call renderer_update after
 * a change. */
void renderer_set_pixel_scale(Renderer *renderer, double scale);

/* Likewise. It is all zeros at first. */
void renderer_set_rendition(Renderer *renderer, Rendition rendition);

/* Takes in the world as it is now, for pictures of about this size. It only queues the work: the next call that draws
 * waits for it, and the world may step in between. */
bool renderer_update(Renderer *renderer, int width, int height, Error *error);
/* Has that wait now, and gives OpenGL nothing to do. */
void renderer_wait(Renderer *renderer);

/* Draws what was last taken in, into the window's back buffer. An opaque capture of that size saves drawing it again.
 */
bool renderer_show(Renderer *renderer, int width, int height, Error *error);
/* The same into a texture of its own, with the top row first. NULL on failure. */
const Texture *renderer_texture(Renderer *renderer, int width, int height, Error *error);

/* Draws it into the caller's picture, at that picture's size. With `transparent`, the background is left out. */
bool renderer_capture(Renderer *renderer, Picture *picture, bool transparent, Error *error);
/* The same, without waiting for the pixels. */
bool renderer_start_capture(Renderer *renderer, PixelReadback *readback, int width, int height, bool transparent,
                            Error *error);

/* Draws it over the window's back buffer, and lets 1 - `opacity` of that show through. */
bool renderer_show_over(Renderer *renderer, int width, int height, double opacity, Error *error);

const World *renderer_world(const Renderer *renderer);
