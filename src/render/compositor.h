/* The compositor finishes every scene pass: it blends the layers, and adds bloom, tone mapping, dither and alpha. All
 * of that is one full-size pass, shaders/composite.glsl, which is specialized to what the scene uses. */
#pragma once

#include "render/bloom.h"
#include "render/framebuffer.h"
#include "render/scene_pass.h"

/* All zeros is a valid start. */
typedef struct {
    Bloom bloom;
    ShaderVariant bright_pass, to_window, to_texture, margins;
    Framebuffer aliased; /* holds a picture that FXAA is still to smooth */
} Compositor;

/* False if the scene asks for nothing but tone mapping and dither, which a scene pass may then do by itself. */
bool compositor_is_needed(const Scene *scene, bool transparent);

/* Call it whenever the pass's image has changed. It costs nothing without `view.bloom` and `view.shafts`. */
bool compositor_update_bloom(Compositor *compositor, const RenderFrame *frame, const ScenePass *pass, Error *error);

/* Leaves the target bound. */
bool compositor_draw(Compositor *compositor, const RenderFrame *frame, const ScenePass *pass, RenderTarget target,
                     Error *error);
void compositor_release(Compositor *compositor);
