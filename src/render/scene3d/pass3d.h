/* What the 3D scene passes share: setting up a shader, drawing the obstacles and the slice, and the HDR target. */
#pragma once

#include "render/layers/layer_defines.h"
#include "render/scene_pass.h"

typedef struct Pass3d Pass3d;

/* How a pass lights what it draws. */
typedef struct {
    const char *shader;  /* the file that defines the functions of shaders/scene3d/shading.glsl */
    bool has_soft_edges; /* obstacles blend by their coverage of a pixel, so they are drawn from far to near */
    /* These two add the pass's own defines, and its uniforms and textures, to each shader. */
    void (*define)(const Pass3d *pass, ShaderVariant *shader);
    void (*bind)(const Pass3d *pass);
} Shading;

/* The first member of a 3D pass's state. */
struct Pass3d {
    ScenePass base;
    const Shading *shading;
    ShaderVariant obstacle_shaders[OBSTACLE_KINDS], slice_shader;

    /* The pass sets these before it draws a picture. */
    const RenderFrame *frame;
    int width, height; /* of the finished picture */
    bool is_upside_down;
    bool is_hdr;  /* see shaders/scene3d/output.glsl */
    bool dithers; /* false while a later stage will */
};

/* Goes on from the defines that the caller has written, and makes the shader current with all that it needs. */
bool pass3d_use(Pass3d *pass, ShaderVariant *shader, const char *path, LayerSet layers, Error *error);

/* These draw into the framebuffer that is bound, with the depth test on. Clear obstacles need blending on too. */
bool pass3d_draw_opaque_obstacles(Pass3d *pass, Error *error);
bool pass3d_draw_clear_obstacles(Pass3d *pass, Error *error);
/* `plane` becomes the slice's plane equation, which is positive on the side away from the camera. */
bool pass3d_draw_slice(Pass3d *pass, float plane[4], Error *error);

/* Whether a layer has a colour map to show on the slice. */
static inline bool pass3d_has_slice(const Pass3d *pass)
{
    return pass->frame->layers.slice.is_fresh;
}

/* See shaders/scene3d/hdr_target.glsl. Any texture may be NULL. */
typedef struct {
    const Texture *volume, *surfaces, *smoke, *scenery;
    bool is_opaque; /* the surfaces cover every pixel, so the compositor draws nothing behind them */
    bool needs_fxaa;
} HdrTarget;

SceneImage hdr_target_describe(HdrTarget target, const RenderFrame *frame, ShaderVariant *shader);

void pass3d_release(Pass3d *pass);
