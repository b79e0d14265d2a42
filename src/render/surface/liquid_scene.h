/* What the two passes for 3D liquids share, surface_pass.c and height_map_pass.c. Either draws one picture in one of
 * two ways: into the HDR target, or finished, with tone mapping fused into each shader. */
#pragma once

#include "render/framebuffer.h"
#include "render/points/spray_tiles.h"
#include "render/scene3d/pass3d.h"
#include "render/surface/caustics.h"
#include "render/surface/mesh_buffers.h"
#include "render/texture_units.h"

enum { UNIT_CAUSTICS = UNIT_FIRST_OF_PASS, UNIT_RIPPLES, UNIT_OF_LIQUID };

/* The first member of either pass's state. */
typedef struct {
    Pass3d pass3d;
    MeshBuffers mesh;
    Ripples ripples;
    Caustics caustics;
    SprayTiles spray;
    ShaderVariant visitor_shader, resolve_shader;
    Framebuffer framebuffer;

    /* Of the picture being drawn. */
    RenderTarget target;
    bool is_supersampled; /* drawn at twice its size along each side */
    bool needs_fxaa;
} LiquidScene;

/* For ScenePassType.complete. While the pass finds that it gave something too little room, this repeats its update,
 * each time with a wait. That is needed in the first frame, and after a sudden change. The liquid is then shown as the
 * world has it by now. */
bool liquid_scene_make_whole(LiquidScene *liquid, RenderFrame *frame, bool (*is_whole)(const LiquidScene *liquid),
                             Error *error);

/* Binds the framebuffer for a picture. With `is_hdr` only the target's size and transparency count. `has_edges` is
 * false for a scene so smooth that it needs no FXAA. */
bool liquid_scene_begin(LiquidScene *liquid, const RenderFrame *frame, RenderTarget target, bool is_hdr, bool has_edges,
                        Error *error);

/* As pass3d_use, for a shader that shows the backdrop and the visitors' reflection. */
bool liquid_scene_use(LiquidScene *liquid, ShaderVariant *shader, const char *path, Error *error);

/* Whether `camera.reflection` has visitors to show. */
bool liquid_scene_has_visitors(const LiquidScene *liquid);

/* These two draw what blends over the opaque parts, between the calls of liquid_scene_blend(true) and (false). */
void liquid_scene_blend(bool on);
bool liquid_scene_draw_visitors(LiquidScene *liquid, Error *error);
bool liquid_scene_draw_spray(LiquidScene *liquid, Error *error);

/* Resolves a finished picture into its target, and leaves that bound. The HDR target needs no resolving. */
bool liquid_scene_end(LiquidScene *liquid, Error *error);

/* Serves as ScenePassType.describe. */
SceneImage liquid_scene_describe(const ScenePass *pass, const RenderFrame *frame, ShaderVariant *shader);
void liquid_scene_release(LiquidScene *liquid, Compute *compute);
