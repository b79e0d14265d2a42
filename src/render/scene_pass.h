/* A scene pass draws one kind of FluidOutputs, in linear light, for the compositor. It knows no solver, so a new solver
 * whose outputs are of a known kind needs no change here. A new kind of output needs a ScenePassType, and a row in the
 * table of renderer.c. */
#pragma once

#include "render/render_frame.h"
#include "render/render_target.h"

typedef struct ScenePassType ScenePassType;

/* The first member of each pass's state. The rest of the state starts as zeros. */
typedef struct {
    const ScenePassType *type;
} ScenePass;

enum { MAX_SCENE_TEXTURES = 4 };

/* How the compositor reads what a pass has made. */
typedef struct {
    const char *shader; /* the file that defines scene_light() for shaders/composite.glsl */
    struct {
        const char *name; /* of the sampler; NULL ends the list */
        const Texture *texture;
    } textures[MAX_SCENE_TEXTURES];
    bool needs_fxaa;
    /* The shares of the frame's width, at its left and its right, in which the shader may be built with IS_MARGIN. */
    double margins[2];
} SceneImage;

struct ScenePassType {
    bool (*accepts)(const FluidOutputs *outputs, int dimensions);
    size_t size; /* of the state */
    void (*release)(ScenePass *pass, Compute *compute);

    /* Queues the kernels and transfers that turn the outputs into textures and meshes, once in each frame. It never
     * waits for the device. */
    bool (*update)(ScenePass *pass, RenderFrame *frame, Error *error);
    /* Writes the defines that the image's shader needs. */
    SceneImage (*describe)(const ScenePass *pass, const RenderFrame *frame, ShaderVariant *shader);

    /* The rest may be NULL. */

    /* Follows `update` and the frame's interop_finish, before any drawing. The layers are up to date by then, and the
     * world may have stepped on. */
    bool (*complete)(ScenePass *pass, RenderFrame *frame, Error *error);
    /* Draws the HDR target, at the frame's size. A 2D pass has none: it is shaded within the compositor's own pass. */
    bool (*draw_hdr)(ScenePass *pass, const RenderFrame *frame, bool transparent, Error *error);
    /* Draws the finished picture with tone mapping fused in, and leaves the target bound. It serves in place of the HDR
     * target and the compositor whenever compositor_is_needed is false. */
    bool (*draw_fused)(ScenePass *pass, const RenderFrame *frame, RenderTarget target, Error *error);
    /* Draws over the compositor's picture, which is bound. */
    bool (*draw_overlay)(ScenePass *pass, const RenderFrame *frame, RenderTarget target, Error *error);
};
