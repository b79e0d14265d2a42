/* Fast approximate anti-aliasing (FXAA) of an RGBA8 picture whose colour is premultiplied by alpha. A GPU runs it as a
 * shader. Software OpenGL would spend as long on every flat pixel as on the few at an edge, so there a kernel serves.
 */
#pragma once

#include "render/gl/device_buffer.h"
#include "render/gl/shader_variant.h"

/* All zeros is a valid start. */
typedef struct {
    ShaderVariant shader;
    Compute *compute;
    ScratchBuffer aliased, smooth;
    void *mapped; /* `aliased`, which stays mapped for OpenGL to fill */
} Fxaa;

/* Draws the picture into the framebuffer that is bound, which has its size. */
bool fxaa_draw(Fxaa *fxaa, const Texture *picture, Error *error);
/* Reads the framebuffer that is bound, and fills a texture of its size, which may be its own. Waits for the device. */
bool fxaa_compute(Fxaa *fxaa, Compute *compute, const Texture *to, Error *error);
void fxaa_release(Fxaa *fxaa);
